"""`asiento staff`."""

import os
from dataclasses import asdict

import typer

from workstation.access import log, roles, signing_in, staff, tables
from workstation.access.rights import MEANINGS
from workstation.access.signing_in import PASSWORD_VARIABLE
from workstation.commands.console import (
    ask_password,
    json_option,
    open_catalogue,
    operator_password,
    say,
    say_json,
    say_table,
    tell,
)
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Column

app = typer.Typer(help=_("Staff accounts and roles."), no_args_is_help=True)

NEW_PASSWORD_VARIABLE = "ASIENTO_NEW_PASSWORD"
_ROLE_HELP = _("administrator, cataloguer, clerk, desk, acquisitions, or one of the library's own.")
_BRANCH_HELP = _("Their default for copies, orders and the desk.")
_LIMITED_HELP = _("Whether they work only on their own branch.")


def _new_password(name: str, *, own: bool = False) -> str:
    if given := os.environ.get(NEW_PASSWORD_VARIABLE):
        return given
    if not own and (given := os.environ.get(PASSWORD_VARIABLE)):
        tell(_("The password for {name} is taken from ASIENTO_PASSWORD.").format(name=name))
        return given
    refusal = _("There is no terminal to ask for the new password. Give it in ASIENTO_NEW_PASSWORD.")
    typed = ask_password(_("New password for {name}: ").format(name=name), refusal)
    return signing_in.repeated(typed, ask_password(_("The same again: "), refusal))


def _say(table: tables.Table) -> None:
    say_table((list(map(Column, table[0])), table[1]))


def _as_json(account: staff.Account) -> dict[str, object]:
    shown = asdict(account) | {"limited": bool(account.limited), "enabled": bool(account.enabled)}
    del shown["name_key"]
    return shown


@app.command(help=_("Make an account. The password is asked for, or read from the environment."))
def add(
    context: typer.Context,
    name: str,
    role: str = typer.Option(..., "--role", metavar="R", help=_ROLE_HELP),
    branch: str = typer.Option("", "--branch", metavar="B", help=_BRANCH_HELP),
    limited: bool = typer.Option(False, "--limited", help=_LIMITED_HELP),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, create=True)
    name, is_first = staff.proposed(catalogue, name, role, branch, limited).name, not catalogue.member
    account = staff.add(catalogue, name, role, _new_password(name), branch, limited)
    if as_json:
        say_json(_as_json(account))
    tell(_("Account {name} is saved.").format(name=name))
    if is_first:
        tell(_("From now on, everything but consultation needs a sign-in: --operator NAME."))


@app.command(help=_("Change an account's role or branch, or disable it."))
def edit(
    context: typer.Context,
    name: str,
    role: str | None = typer.Option(None, "--role", metavar="R", help=_ROLE_HELP),
    branch: str | None = typer.Option(None, "--branch", metavar="B", help=_BRANCH_HELP),
    limited: bool | None = typer.Option(None, "--limited/--not-limited", help=_LIMITED_HELP),
    enabled: bool | None = typer.Option(None, "--enable/--disable"),
) -> None:
    catalogue = open_catalogue(context)
    saved = staff.change(catalogue, name, role=role, branch=branch, limited=limited, enabled=enabled)
    tell(_("Account {name} is saved.").format(name=saved.name))


@app.command(help=_("Remove an account. Its work keeps its name."))
def remove(context: typer.Context, name: str) -> None:
    staff.remove(open_catalogue(context), name)
    tell(_("Removed {name}.").format(name=name))


@app.command("list", help=_("List the accounts."))
def list_accounts(context: typer.Context, as_json: bool = json_option()) -> None:
    listed = staff.every(open_catalogue(context))
    if as_json:
        say_json({"staff": list(map(_as_json, listed))})
    else:
        _say(tables.of_accounts(listed))


@app.command(help=_("Change your password, or set somebody else's."))
def password(context: typer.Context, name: str = typer.Argument("")) -> None:
    catalogue = open_catalogue(context, signed=False)
    if not signing_in.is_needed(catalogue):
        raise AsientoError(_("This library has no staff accounts."))
    signing_in.sign_in(catalogue, catalogue.operator, present := operator_password(catalogue))
    if name and signing_in.key_of(name) != signing_in.key_of(catalogue.operator):
        name = staff.named(catalogue, name).name
        staff.set_password(catalogue, name, _new_password(name))
    else:
        staff.change_own_password(catalogue, present, _new_password(catalogue.operator, own=True))
    tell(_("The password is changed."))


@app.command(help=_("Give an administrator a new password when none can sign in. It is logged."))
def recover(context: typer.Context, name: str) -> None:
    catalogue = open_catalogue(context, signed=False)
    staff.recover(catalogue, name, _new_password(staff.require_recoverable(catalogue, name).name))
    tell(_("The password is changed."))


@app.command("roles", help=_("List the roles and their rights."))
def list_roles(context: typer.Context, as_json: bool = json_option()) -> None:
    listed = roles.every(open_catalogue(context))
    if as_json:
        say_json({"roles": [role._asdict() for role in listed]})
        return
    _say(tables.of_roles(listed))
    say()
    _say(([_("Right"), _("Allows")], [[right, _(meaning)] for right, meaning in MEANINGS.items()]))


@app.command(help=_("Make a role, change its rights, or remove it."))
def role(
    context: typer.Context,
    name: str,
    grant: list[str] | None = typer.Option(None, "--grant", metavar="RIGHT,…"),
    revoke: list[str] | None = typer.Option(None, "--revoke", metavar="RIGHT,…"),
    removing: bool = typer.Option(False, "--remove"),
) -> None:
    granted, revoked = roles.rights_named(grant or ()), roles.rights_named(revoke or ())
    catalogue = open_catalogue(context)
    if removing:
        roles.remove(catalogue, name)
        tell(_("Removed {name}.").format(name=name))
    else:
        shown = roles.change(catalogue, name, granted, revoked) if granted else roles.named(catalogue, name)
        _say(tables.of_roles([roles.change(catalogue, name, revoke=revoked) if revoked else shown]))


@app.command("log", help=_("List overrulings, changes of rights and exports of readers' data."))
def show_log(
    context: typer.Context,
    limit: int = typer.Option(200, "--limit", metavar="N", min=0, help=_("How many to print; 0 prints all.")),
    as_json: bool = json_option(),
) -> None:
    entries = log.entries(open_catalogue(context), limit)
    if as_json:
        parts = ("at", "operator", "kind", "text", "card")
        lines = [{part: getattr(one, part) for part in parts} | {"copy": one.code} for one in entries]
        say_json({"log": lines})
    else:
        _say(tables.of_log(entries))
