"""The log of overrulings, changes of rights and exports of readers' data."""

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.language import N_, Message
from workstation.store.access import accounts
from workstation.store.access.accounts import Entry
from workstation.store.catalogue import Catalogue
from workstation.store.engine import NO_LIMIT

__all__ = ["Entry"]

KINDS = {
    "overruled": N_("Overruled"),
    "waiver": N_("Waiver"),
    "export": N_("Export"),
    "erasure": N_("Erasure"),
    "rights": N_("Rights"),
    "password": N_("Password"),
    "sign-in": N_("Sign-in"),
    "restore": N_("Restore"),
}


def note(catalogue: Catalogue, kind: str, words: Message) -> None:
    """Inside an action. The words must name no reader. A library without accounts keeps no such log."""
    if catalogue.member:
        with catalogue.transaction():
            accounts.log(catalogue, kind, words)


@needs(Right.STAFF)
def entries(catalogue: Catalogue, limit: int = 2000) -> list[Entry]:
    """Newest first. With a limit of 0, all of them."""
    return accounts.logged(catalogue, min(limit or NO_LIMIT, NO_LIMIT))
