from dataclasses import asdict

import typer

from workstation.acquisitions import parties
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, tell
from workstation.language import _

app = typer.Typer(help=_("The library's branches."), no_args_is_help=True)


@app.command(help=_("Add a branch."))
def add(
    context: typer.Context,
    code: str,
    name: str = typer.Argument(""),
    address: str = typer.Option("", help=_("For letters.")),
) -> None:
    saved = parties.save_branch(open_catalogue(context, create=True), parties.Branch(code, name, address))
    tell(_("Branch {code} is saved.").format(code=saved.code))


@app.command(help=_("Change a branch's name or address."))
def edit(context: typer.Context, code: str, name: str | None = None, address: str | None = None) -> None:
    catalogue = open_catalogue(context)
    branch = amended(parties.branch(catalogue, code), name=name, address=address)
    saved = parties.save_branch(catalogue, branch, replaces=branch.code)
    tell(_("Branch {code} is saved.").format(code=saved.code))


@app.command("list", help=_("List the branches."))
def list_branches(context: typer.Context, as_json: bool = json_option()) -> None:
    branches = parties.branches(open_catalogue(context))
    if as_json:
        say_json({"branches": [asdict(branch) for branch in branches]})
        return
    for branch in branches:
        say(f"{branch.code:8} {branch.name}")
