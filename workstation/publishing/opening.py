"""A catalogue as the public has it open: with no rights, and searching only what is published."""

from typing import cast

from workstation.errors import AsientoError
from workstation.language import _
from workstation.publishing.searching import PublicWords
from workstation.store.address import Address
from workstation.store.catalogue import Catalogue
from workstation.store.engine import DamagedError, WordIndex
from workstation.store.time_limit import TooSlowError, time_limit

__all__ = ["TooSlowError", "is_outage", "open_to_the_public", "require_in_place", "time_limit"]

OPERATOR = "web"


def open_to_the_public(address: Address, read_only: bool = False) -> Catalogue:
    catalogue = Catalogue.open(address, operator=OPERATOR, create=False, read_only=read_only)
    catalogue.rights, catalogue.is_public = frozenset(), True
    catalogue.words = cast(WordIndex, PublicWords(catalogue.words))
    return catalogue


def require_in_place(catalogue: Catalogue) -> None:
    """A thread that connected while the file is away would make an empty one in its place."""
    if not catalogue.path.exists():
        raise AsientoError(_("The catalogue {path} is no longer there.").format(path=catalogue.path))


def is_outage(catalogue: Catalogue, error: AsientoError) -> bool:
    """Whether the trouble is with the catalogue itself. Its message then says where that is kept."""
    return isinstance(error, DamagedError) or str(catalogue.path) in str(error)
