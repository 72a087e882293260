"""Roles: those that a library starts with, and changing their rights."""

from collections.abc import Iterable
from typing import NamedTuple

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import M_, N_, Message, _
from workstation.record.text import fold, nfc, printable
from workstation.store.access import accounts
from workstation.store.access.passes import EVERY_RIGHT
from workstation.store.catalogue import Catalogue

ADMINISTRATOR = N_("administrator")
_FIRST = {
    ADMINISTRATOR: EVERY_RIGHT,
    N_("cataloguer"): "key copies delete authorities import change revise",
    N_("clerk"): "key copies",
    N_("desk"): "lend readers",
    N_("acquisitions"): "key copies order funds serials",
}
_LONGEST_NAME = 60


class Role(NamedTuple):
    name: str
    rights: tuple[Right, ...]


def wording(name: str) -> Message:
    """The first roles are stored in English, and read in the person's language."""
    return Message(name) if name in _FIRST else Message("{role}", (("role", name),))


def title(name: str) -> str:
    return str(wording(name))


def tidy_name(text: str) -> str:
    name = " ".join(printable(nfc(text)).split())
    if not fold(name) or len(name) > _LONGEST_NAME:
        words = _("A name needs a letter or a digit, and has at most {count} characters.")
        raise AsientoError(words.format(count=_LONGEST_NAME))
    return name


def rights_named(names: Iterable[str]) -> set[Right]:
    """Each may be several, with commas between."""
    typed = [name for several in names for name in several.lower().replace(",", " ").split()]
    if unknown := [name for name in typed if name not in Right]:
        words = _("There is no right '{name}'. Rights: {known}.")
        raise AsientoError(words.format(name=unknown[0], known=", ".join(Right)))
    return set(map(Right, typed))


@needs()
def every(catalogue: Catalogue) -> list[Role]:
    """Before the first account, those that it will bring."""
    stored = accounts.roles(catalogue) or {name: rights.split() for name, rights in _FIRST.items()}
    return [
        Role(name, tuple(right for right in Right if {right, EVERY_RIGHT} & set(stored[name])))
        for name in dict.fromkeys([*_FIRST, *sorted(stored, key=fold)])
        if name in stored
    ]


def find(catalogue: Catalogue, name: str) -> Role | None:
    known = every(catalogue)
    by_name = {fold(title(role.name)): role for role in known} | {fold(role.name): role for role in known}
    return by_name.get(fold(name))


def named(catalogue: Catalogue, name: str) -> Role:
    if found := find(catalogue, name):
        return found
    known = ", ".join(title(role.name) for role in every(catalogue))
    raise AsientoError(_("There is no role '{name}'. Roles: {known}.").format(name=name, known=known))


def store_first(catalogue: Catalogue) -> None:
    for name, rights in _FIRST.items():
        accounts.put_role(catalogue, name, rights.split())


def _require_changeable(catalogue: Catalogue, name: str) -> None:
    if not accounts.exist(catalogue):
        raise AsientoError(_("Roles can be changed once there is a first account."))
    if name == ADMINISTRATOR:
        raise AsientoError(_("An administrator always has every right. Make another role."))


@needs(Right.STAFF)
def change(
    catalogue: Catalogue, name: str, grant: Iterable[Right] = (), revoke: Iterable[Right] = ()
) -> Role:
    """One that does not exist is made. Its people obey from their next action."""
    with catalogue.transaction():
        known = find(catalogue, name)
        name, before = known or Role(tidy_name(name), ())
        _require_changeable(catalogue, name)
        wanted = {*before, *grant} - {*revoke}
        after = tuple(right for right in Right if right in wanted)
        if not known or after != before:
            accounts.put_role(catalogue, name, list(after))
            signs = {(True, False): "+", (False, True): "-"}
            moved = [signs[held] + r for r in Right if (held := (r in after, r in before)) in signs]
            words = M_("Role {role}: {rights}", role=wording(name), rights=" ".join(moved) or "—")
            accounts.log(catalogue, "rights", words)
    catalogue.read_rights()
    return Role(name, after)


@needs(Right.STAFF)
def remove(catalogue: Catalogue, name: str) -> None:
    with catalogue.transaction():
        name = named(catalogue, name).name
        _require_changeable(catalogue, name)
        if held := [account.name for account in accounts.every(catalogue) if account.role == name]:
            words = _("These have that role: {names}. Give them another first.")
            raise AsientoError(words.format(names=", ".join(held)))
        accounts.remove_role(catalogue, name)
        accounts.log(catalogue, "rights", M_("Role {role} was removed.", role=wording(name)))
