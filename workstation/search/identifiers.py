"""A number typed by itself, as it is displayed: a call number, an ISBN, an inventory number or a barcode."""

import re

from workstation.record.text import words
from workstation.store.catalogue import Catalogue
from workstation.store.query import NOTHING, Query, Value, any_of
from workstation.store.searching.hits import Hits

_NUMBERED = re.compile(r"(?:IS[BS]N(?:-1[03])?:?\s*)?(\S*\d[\dXx -]*|\S*\d\S*)", re.IGNORECASE)
_LONGEST_CALL_NUMBER = 60


def as_number(text: str) -> Query:
    number = _NUMBERED.fullmatch(text.strip())
    return any_of(Value(index, number[1]) for index in ("isbn", "inventory", "control", "barcode") if number)


def as_call_number(text: str) -> Query:
    fits = len(text) <= _LONGEST_CALL_NUMBER and "*" not in text and words(text)
    return Value("callnumber", text.strip()) if fits else NOTHING


def may_be_call_number(text: str) -> bool:
    """`863 RUL` or `N RUL`, rather than `1984` or `history`."""
    return len(words(text)) > 1 and (text.isupper() or any(map(str.isdigit, text)))


def identified_by(catalogue: Catalogue, text: str) -> Query:
    """The kinds of number that this text is in some record."""
    is_shelved = may_be_call_number(text) or any(map(str.isdigit, text))
    kinds = [as_number(text), as_call_number(text) if is_shelved else NOTHING]
    return any_of(kind for kind in kinds if kind != NOTHING and Hits(catalogue, kind).exist())
