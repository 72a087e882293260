"""A search under one form of a heading also finds its other forms, and on request its narrower terms."""

from collections.abc import Iterator
from dataclasses import dataclass

from workstation.authority import references
from workstation.language import _
from workstation.record.headings import SEPARATOR
from workstation.record.text import words
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.words import subject_terms
from workstation.store.query import (
    ANYWHERE,
    And,
    Descriptor,
    Heading,
    Name,
    Not,
    Or,
    Query,
    Words,
    all_of,
    any_of,
    conditions,
)
from workstation.store.searching.patterns import is_literal

_ROLES_OF_WORDS = {ANYWHERE: ("subject", "author"), "subject": ("subject",), "series": ("series",)}
_NAMED_IN_A_NOTE = 5


@dataclass(frozen=True, slots=True)
class Redirected:
    query: Query
    notes: tuple[str, ...]
    """What was added and why, for the person who asked."""


def with_references(catalogue: Catalogue, query: Query, narrower: bool = False) -> Redirected:
    redirection = _Redirection(catalogue, narrower)
    return Redirected(redirection.of_whole(query), tuple(dict.fromkeys(redirection.notes)))


class _Redirection:
    def __init__(self, catalogue: Catalogue, narrower: bool) -> None:
        self._catalogue = catalogue
        self._narrower = narrower
        self.notes: list[str] = []

    def of_whole(self, query: Query) -> Query:
        """The loose words asked of one index may, taken together, be a rejected form."""
        parts = list(conditions(self._of(query)))
        for index, roles in _ROLES_OF_WORDS.items():
            loose = [part for part in parts if isinstance(part, Words) and part.index == index]
            text = " ".join(word for part in loose for word in part.words)
            if not text or not is_literal(text):
                continue
            if others := [other for role in roles for other in self._other_forms(text, role, rejected=False)]:
                parts = [any_of([all_of(loose), *others]), *(part for part in parts if part not in loose)]
        return all_of(parts)

    def _of(self, query: Query) -> Query:
        match query:
            case And(parts):
                return all_of(map(self._of, parts))
            case Or(parts):
                return any_of(map(self._of, parts))
            case Not(part):
                return Not(self._of(part))
            case Name(typed) if all(map(is_literal, typed)):
                return any_of([query, *self._other_forms(" ".join(typed), "author")])
            case Descriptor(terms, exact) if all(map(is_literal, terms)):
                # Terms come in any order, so any of them may be the main heading.
                texts = (SEPARATOR.join(terms[lead:] + terms[:lead]) for lead in range(len(terms)))
                others = (
                    other for text in texts for other in self._other_forms(text, "subject", exact=exact)
                )
                return any_of([query, *others])
        return query

    def _other_forms(
        self, text: str, role: str, exact: bool = False, rejected: bool = True
    ) -> Iterator[Query]:
        catalogue = self._catalogue
        established = references.redirect(catalogue, text, role)
        if established:
            note = _("Redirected from “{typed}” to {headings}.")
            self.notes.append(note.format(typed=text, headings=_listed(established)))
        below = references.narrower(catalogue, text) if self._narrower and role == "subject" else []
        if below:
            self.notes.append(_("Narrower terms included: {headings}.").format(headings=_listed(below)))
        for heading in established + below:
            yield _condition(heading, role, exact)
        for heading in (established or [text] * rejected) + below:
            for form in references.rejected_forms(catalogue, heading, role):
                # A rejected name is often a short one, which as words would find other people.
                yield _condition(form, role, exact) if role == "subject" else Heading(role, form)


def _condition(heading: str, role: str, exact: bool) -> Query:
    if role == "subject":
        return Descriptor(subject_terms(heading), exact)
    if role == "author":
        return Name(tuple([word for word in words(heading) if not word.isdigit()] or words(heading)))
    return Words(role, tuple(words(heading)))


def _listed(headings: list[str]) -> str:
    return "; ".join(headings[:_NAMED_IN_A_NOTE]) + "…" * (len(headings) > _NAMED_IN_A_NOTE)
