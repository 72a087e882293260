"""Making, changing and removing accounts, and setting their passwords."""

import os
from dataclasses import replace
from pathlib import Path

from workstation.access import roles, signing_in
from workstation.access.door import NotAllowedError, needs, open_to_anyone
from workstation.access.rights import Right
from workstation.access.roles import ADMINISTRATOR
from workstation.access.signing_in import key_of
from workstation.errors import AsientoError
from workstation.language import M_, Message, _
from workstation.store.access import accounts
from workstation.store.access.accounts import Account, Secret
from workstation.store.catalogue import Catalogue, login_name
from workstation.store.documents import directory

__all__ = ["Account"]


@needs(Right.STAFF)
def every(catalogue: Catalogue) -> list[Account]:
    return accounts.every(catalogue)


def _named(catalogue: Catalogue, name: str) -> Account:
    for account in accounts.every(catalogue):
        if account.name_key == key_of(name):
            return account
    raise AsientoError(_("There is no account '{name}'.").format(name=name))


@needs(Right.STAFF)
def named(catalogue: Catalogue, name: str) -> Account:
    return _named(catalogue, name)


def _checked(catalogue: Catalogue, account: Account) -> Account:
    branch, known = account.branch.strip(), directory.branches(catalogue)
    if branch and known:
        branch = directory.named(known, branch, _("There is no branch '{name}'. Branches: {known}.")).code
    if account.limited and not branch:
        raise AsientoError(_("An account that is limited to its branch needs a branch."))
    return replace(account, role=roles.named(catalogue, account.role).name, branch=branch)


def _require_an_administrator(catalogue: Catalogue) -> None:
    if not any(one.enabled and one.role == ADMINISTRATOR for one in accounts.every(catalogue)):
        raise AsientoError(_("That would leave the library with no administrator. Make another one first."))


def _terms(account: Account) -> Message:
    terms = roles.wording(account.role)
    if account.limited:
        terms = M_("{terms}, only at {branch}", terms=terms, branch=account.branch)
    elif account.branch:
        terms = M_("{terms}, at {branch}", terms=terms, branch=account.branch)
    return terms if account.enabled else M_("{terms}, disabled", terms=terms)


@needs(Right.STAFF)
def proposed(catalogue: Catalogue, name: str, role: str, branch: str = "", limited: bool = False) -> Account:
    """The account that `add` would make, so that a fault is told before a password is asked for."""
    name, known = roles.tidy_name(name), accounts.every(catalogue)
    if any(other.name_key == key_of(name) for other in known):
        raise AsientoError(_("There is already an account '{name}'.").format(name=name))
    account = _checked(catalogue, Account(key_of(name), name, role, branch, int(limited)))
    if not known and account.role != ADMINISTRATOR:
        raise AsientoError(_("The first account must have the role administrator, to manage the others."))
    return account


@needs(Right.STAFF, in_transaction=True)
def add(
    catalogue: Catalogue, name: str, role: str, password: str, branch: str = "", limited: bool = False
) -> Account:
    """Whoever makes the first account is signed in with it."""
    secret = signing_in.new_secret(password)
    with catalogue.transaction():
        account = proposed(catalogue, name, role, branch, limited)
        if is_first := not accounts.exist(catalogue):
            roles.store_first(catalogue)
        accounts.add(catalogue, account, secret)
        signing_in.forgive(catalogue, account.name)
        accounts.log(
            catalogue, "rights", M_("New account {name}: {terms}.", name=account.name, terms=_terms(account))
        )
    if is_first:
        catalogue.read_rights(secret.stamp)
    return account


@needs(Right.STAFF, in_transaction=True)
def change(
    catalogue: Catalogue,
    name: str,
    *,
    role: str | None = None,
    branch: str | None = None,
    limited: bool | None = None,
    enabled: bool | None = None,
) -> Account:
    """None leaves a thing as it is. The person obeys from their next action."""
    given = {"role": role, "branch": branch, "limited": limited, "enabled": enabled}
    edits = {part: int(v) if isinstance(v, bool) else v for part, v in given.items() if v is not None}
    with catalogue.transaction():
        before = _named(catalogue, name)
        after = _checked(catalogue, replace(before, **edits))  # type: ignore[arg-type]
        if after != before:
            accounts.change(catalogue, after)
            _require_an_administrator(catalogue)
            words = M_(
                "Account {name}: {before} → {after}.",
                name=after.name,
                before=_terms(before),
                after=_terms(after),
            )
            accounts.log(catalogue, "rights", words)
    catalogue.read_rights()
    return after


@needs(Right.STAFF, in_transaction=True)
def remove(catalogue: Catalogue, name: str) -> None:
    """Their work keeps their name."""
    with catalogue.transaction():
        account = _named(catalogue, name)
        accounts.remove(catalogue, account.name_key)
        _require_an_administrator(catalogue)
        accounts.log(catalogue, "rights", M_("Account {name} was removed.", name=account.name))
    catalogue.read_rights()


def _set_secret(catalogue: Catalogue, name: str, secret: Secret) -> None:
    """Every other terminal where they are signed in asks again."""
    with catalogue.transaction():
        account = _named(catalogue, name)
        accounts.set_secret(catalogue, account.name_key, secret)
        signing_in.forgive(catalogue, name)
        accounts.log(catalogue, "password", M_("New password for {name}.", name=account.name))
    if account.name == catalogue.operator:
        catalogue.read_rights(secret.stamp)


@needs(Right.STAFF, in_transaction=True)
def set_password(catalogue: Catalogue, name: str, password: str) -> None:
    _set_secret(catalogue, name, signing_in.new_secret(password))


@needs()
def change_own_password(catalogue: Catalogue, present: str, password: str) -> None:
    """The present one is asked for, since a terminal may have been left signed in."""
    if not catalogue.member:
        raise AsientoError(_("This library has no staff accounts."))
    secret = signing_in.new_secret(password)
    signing_in.sign_in(catalogue, catalogue.operator, present)
    _set_secret(catalogue, catalogue.operator, secret)


def require_recoverable(catalogue: Catalogue, name: str) -> Account:
    owner = catalogue.path.stat().st_uid if isinstance(catalogue.path, Path) else None
    if owner is not None and hasattr(os, "geteuid") and os.geteuid() not in (0, owner):
        raise NotAllowedError(_("Only the owner of the catalogue's file can do this."))
    found = {one.name_key: one for one in accounts.every(catalogue) if one.role == ADMINISTRATOR}
    if not found:
        raise AsientoError(_("This library has no staff accounts."))
    if key_of(name) not in found:
        words = _("This is only for an administrator, who can then set any password: {names}.")
        raise AsientoError(words.format(names=", ".join(one.name for one in found.values())))
    return found[key_of(name)]


@open_to_anyone
def recover(catalogue: Catalogue, name: str, password: str) -> None:
    """The remedy when no administrator can sign in. Whoever may use it could alter the tables anyway."""
    secret = signing_in.new_secret(password)
    with catalogue.transaction():
        account = require_recoverable(catalogue, name)
        accounts.change(catalogue, replace(account, enabled=1))
        accounts.set_secret(catalogue, account.name_key, secret)
        signing_in.forgive(catalogue, name)
        words = M_("The account {name} was recovered, without a sign-in.", name=account.name)
        accounts.log(catalogue, "password", words, login_name())
