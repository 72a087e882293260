"""A search as a tree of conditions. `search` builds it and `store.searching` answers it.

Words are folded. A word may hold `*` (any letters), `?` (one letter) and `[s]` (optional letters).
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

ANYWHERE = "any"
CITATION = "citation"
"""Titles and authors together. The command language has no name for it."""


@dataclass(frozen=True, slots=True)
class Words:
    """These words, one after another, in one field of a word index or of a MARC tag (`245`, `260$b`)."""

    index: str
    words: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Near:
    """Two things in one field, at most `distance` words apart; 1 is side by side and None is anywhere."""

    index: str
    left: Query
    right: Query
    distance: int | None
    ordered: bool = False


@dataclass(frozen=True, slots=True)
class Name:
    """These words in one author's name, in any order. A single letter may be a forename's initial."""

    words: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Descriptor:
    """These whole terms in one subject heading, in any order; if exact, with no other term."""

    terms: tuple[str, ...]
    exact: bool = False


@dataclass(frozen=True, slots=True)
class Heading:
    """Exactly this entry of the author, subject, series, title or shelf index, as it is written."""

    index: str
    text: str


@dataclass(frozen=True, slots=True)
class Value:
    """A code or a number, as typed: a language, an ISBN, a branch. A closing `*` truncates it."""

    index: str
    value: str


@dataclass(frozen=True, slots=True)
class Range:
    """From `low` to `high`; an empty end is open. A strict range leaves its ends out."""

    index: str
    low: str
    high: str
    strict: bool = False


@dataclass(frozen=True, slots=True)
class Empty:
    index: str


@dataclass(frozen=True, slots=True)
class Among:
    """The records with these numbers."""

    numbers: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class And:
    parts: tuple[Query, ...]


@dataclass(frozen=True, slots=True)
class Or:
    parts: tuple[Query, ...]


@dataclass(frozen=True, slots=True)
class Not:
    part: Query


Query = Words | Near | Name | Descriptor | Heading | Value | Range | Empty | Among | And | Or | Not

EVERYTHING = And(())
NOTHING = Or(())


def all_of(parts: Iterable[Query]) -> Query:
    flat = dict.fromkeys(p for part in parts for p in (part.parts if isinstance(part, And) else (part,)))
    return next(iter(flat)) if len(flat) == 1 else And(tuple(flat))


def any_of(parts: Iterable[Query]) -> Query:
    flat = dict.fromkeys(p for part in parts for p in (part.parts if isinstance(part, Or) else (part,)))
    return next(iter(flat)) if len(flat) == 1 else Or(tuple(flat))


def conditions(query: Query) -> tuple[Query, ...]:
    """What must hold together."""
    return query.parts if isinstance(query, And) else (query,)


def sought(query: Query) -> Iterator[Query]:
    """The simple conditions that a hit may meet; what is negated is left out."""
    match query:
        case And(parts) | Or(parts):
            for part in parts:
                yield from sought(part)
        case Near(_, left, right):
            yield from sought(left)
            yield from sought(right)
        case Not():
            pass
        case _:
            yield query
