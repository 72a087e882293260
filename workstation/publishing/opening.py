"""A catalogue as the public has it open: with no rights, and searching only what is published."""

from typing import cast

from workstation.errors import AsientoError
from workstation.publishing.searching import SUPPRESSED, PublicWords
from workstation.store.address import Address
from workstation.store.catalogue import Catalogue
from workstation.store.engine import DamagedError, WordIndex
from workstation.store.indexes.words import CODE_MARKS, code_token
from workstation.store.time_limit import TooSlowError, time_limit

__all__ = ["TooSlowError", "is_outage", "open_to_the_public", "time_limit"]

OPERATOR = "web"


def open_to_the_public(address: Address, read_only: bool = False) -> Catalogue:
    catalogue = Catalogue.open(address, operator=OPERATOR, create=False, read_only=read_only)
    catalogue.rights = frozenset()
    words = catalogue.words

    def any_suppressed() -> bool:
        if SUPPRESSED.index not in CODE_MARKS:
            return False
        return bool(words.records_with([code_token(SUPPRESSED.index, SUPPRESSED.value)]))

    catalogue.words = cast(WordIndex, PublicWords(words, any_suppressed))
    return catalogue


def is_outage(catalogue: Catalogue, error: AsientoError) -> bool:
    """Whether the trouble is with the catalogue itself. Its message then says where that is kept."""
    return isinstance(error, DamagedError) or str(catalogue.path) in str(error)
