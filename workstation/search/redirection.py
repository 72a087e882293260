"""A search under one form of a heading also finds its other forms, and on request its narrower terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from workstation.authority import references
from workstation.language import _
from workstation.record.headings import SEPARATOR
from workstation.record.text import signed_words
from workstation.search.stemming import is_function_word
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
_LONGEST_RUN = 5
_MOST_WORDS = 30


@dataclass(frozen=True, slots=True)
class Redirected:
    query: Query
    notes: tuple[str, ...]
    """What was added and why, for the person who asked."""


@dataclass(frozen=True, slots=True)
class RejectedRun:
    """Neighbouring words that are a rejected form."""

    words: tuple[str, ...]
    headings: tuple[Query, ...]
    notes: tuple[str, ...]


def rejected_runs(
    catalogue: Catalogue, typed: Sequence[str], roles: Sequence[str], narrower: bool = False
) -> Iterator[RejectedRun]:
    """The longest are taken first, and no word is in two."""
    count = min(len(typed), _MOST_WORDS)
    sizes = sorted({count, *range(1, min(count, _LONGEST_RUN) + 1)}, reverse=True)
    runs = [range(start, start + size) for size in sizes for start in range(count - size + 1) if size]
    texts = {run: " ".join(typed[run.start : run.stop]) for run in runs}
    worth_asking = references.maybe_rejected(catalogue, filter(is_literal, texts.values()))
    taken: set[int] = set()
    for run, text in texts.items():
        is_whole = len(run) == count
        is_small = not is_whole and is_function_word(text)
        if (text in worth_asking or (narrower and is_whole)) and taken.isdisjoint(run) and not is_small:
            redirection = _Redirection(catalogue, narrower)
            if others := [o for role in roles for o in redirection.other_forms(text, role, rejected=False)]:
                taken.update(run)
                yield RejectedRun(tuple(text.split()), tuple(others), tuple(redirection.notes))


def with_references(catalogue: Catalogue, query: Query, narrower: bool = False) -> Redirected:
    redirection = _Redirection(catalogue, narrower)
    return Redirected(redirection.of_whole(query), tuple(dict.fromkeys(redirection.notes)))


class _Redirection:
    def __init__(self, catalogue: Catalogue, narrower: bool) -> None:
        self._catalogue = catalogue
        self._narrower = narrower
        self.notes: list[str] = []

    def of_whole(self, query: Query) -> Query:
        """The loose words asked of one index may, all or some of them together, be a rejected form."""
        parts = list(conditions(self._of(query)))
        for index, roles in _ROLES_OF_WORDS.items():
            loose = [part for part in parts if isinstance(part, Words) and part.index == index]
            typed = [word for part in loose for word in part.words]
            for run in rejected_runs(self._catalogue, typed, roles, self._narrower) if typed else ():
                # A phrase is redirected whole or not at all.
                own = [part for part in loose if set(part.words) <= set(run.words) and part in parts]
                if {word for part in own for word in part.words} == set(run.words):
                    self.notes += run.notes
                    parts = [any_of([all_of(own), *run.headings]), *(p for p in parts if p not in own)]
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
                return any_of([query, *self.other_forms(" ".join(typed), "author")])
            case Descriptor(terms, exact) if all(map(is_literal, terms)):
                # Terms come in any order, so any of them may be the main heading.
                texts = (SEPARATOR.join(terms[lead:] + terms[:lead]) for lead in range(len(terms)))
                others = (other for text in texts for other in self.other_forms(text, "subject", exact=exact))
                return any_of([query, *others])
        return query

    def other_forms(
        self, text: str, role: str, exact: bool = False, rejected: bool = True
    ) -> Iterator[Query]:
        catalogue = self._catalogue
        if not references.is_filed(catalogue, text, role):
            return
        established = references.redirect(catalogue, text, role)
        if established:
            note = _("Redirected from “{typed}” to {headings}.")
            self.notes.append(note.format(typed=text, headings=_listed(established)))
        below = references.narrower(catalogue, text) if self._narrower and role == "subject" else []
        if below:
            self.notes.append(_("Narrower terms included: {headings}.").format(headings=_listed(below)))
        for heading in established + below:
            yield _condition(heading, role, exact)
        for form in references.rejected_forms(catalogue, (established or [text] * rejected) + below, role):
            # A rejected name is often a short one, which as words would find other people.
            yield _condition(form, role, exact) if role == "subject" else Heading(role, form)


def _condition(heading: str, role: str, exact: bool) -> Query:
    if role == "subject":
        return Descriptor(subject_terms(heading), exact)
    if role == "author":
        return Name(
            tuple([word for word in signed_words(heading) if not word.isdigit()] or signed_words(heading))
        )
    return Words(role, tuple(signed_words(heading)))


def _listed(headings: list[str]) -> str:
    return "; ".join(headings[:_NAMED_IN_A_NOTE]) + "…" * (len(headings) > _NAMED_IN_A_NOTE)
