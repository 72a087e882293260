"""Established headings held in memory, and the corrector's verdict on one heading."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel

from workstation.matching.spelling import SlipIndex, compact, could_be_slip, spelling_of
from workstation.record.authority import is_period, same_text
from workstation.record.headings import SEPARATOR
from workstation.store.authority_forms import Filed


class Term(NamedTuple):
    text: str
    authority: int


class Match(NamedTuple):
    term: Term | None
    """What the text is; None if it is unknown, or if it may be several things."""
    candidates: tuple[str, ...] = ()
    reason: str = ""
    """spelling, slip or rejected-form; empty when the text is the term."""


class Verdict(NamedTuple):
    state: Literal["validated", "corrected", "doubtful"]
    head: Term | None = None
    """The established heading that the first `span` terms are."""
    span: int = 0
    tail: tuple[str, ...] = ()
    """The other terms as they should be."""
    reason: str = ""
    candidates: tuple[str, ...] = ()
    """For a doubtful heading, what it may have meant."""
    unknown: str = ""
    """The first subdivision that is not established."""

    @property
    def text(self) -> str:
        return SEPARATOR.join([self.head.text, *self.tail]) if self.head else ""


class Terms:
    """Established texts by their compact key, and the rejected forms that lead to them."""

    def __init__(self) -> None:
        self.established: dict[str, list[Term]] = {}
        self.rejected: dict[str, list[tuple[str, Term]]] = {}

    def add(self, term: Term) -> None:
        same = self.established.setdefault(compact(term.text), [])
        if not any(same_text(term.text, other.text) for other in same):
            same.append(term)

    @cached_property
    def _index(self) -> SlipIndex:
        return SlipIndex(self.established)

    def equal(self, text: str) -> Match:
        key = compact(text)
        if same := self.established.get(key):
            if itself := [term for term in same if same_text(term.text, text)]:
                return Match(itself[0])
            same = [term for term in same if spelling_of(term.text) == spelling_of(text)] or same
            return _only(text, [*same, *self._rivals(text, key)], "spelling")
        meanings = {term for form, term in self.rejected.get(key, ()) if could_be_slip(text, form)}
        if len(meanings) == 1:
            return Match(meanings.pop(), reason="rejected-form")
        return Match(None, tuple(sorted(term.text for term in meanings)))

    def _rivals(self, text: str, key: str) -> list[Term]:
        """`ice` may be Ice, but it is also exactly what is left of Rice when one key is missed."""
        near = (term for other in self._index.near(key) for term in self.established[other])
        return [term for term in near if Indel.distance(text, term.text) == 1]

    def near(self, text: str) -> Match:
        found = [term for key in self._index.near(compact(text)) for term in self.established[key]]
        return _only(text, found, "slip")

    def find(self, text: str, slips: bool) -> Match:
        match = self.equal(text)
        return self.near(text) if slips and not (match.term or match.candidates) else match


def _only(text: str, found: Sequence[Term], reason: str) -> Match:
    if len(found) == 1 and could_be_slip(text, found[0].text):
        return Match(found[0], reason=reason)
    return Match(None, tuple(term.text for term in found))


class Vocabulary:
    """The headings that one group of headings in use is compared with."""

    def __init__(self, headings: Iterable[Filed], subdivisions: Iterable[Filed]) -> None:
        self._headings, self._subdivisions = Terms(), Terms()
        self._has_subdivisions = False
        for parts in self._enter(self._headings, headings):
            # What is established with subdivisions is established without them.
            self._headings.add(parts[0])
            self._add_subdivisions(parts[1:])
        forms = list(subdivisions)
        self._has_subdivisions |= any(form.kind != "place" for form in forms)
        for parts in self._enter(self._subdivisions, forms):
            self._add_subdivisions(parts)

    @staticmethod
    def _enter(terms: Terms, forms: Iterable[Filed]) -> list[list[Term]]:
        """Enter forms, each heading before its references. Returns the parts of the subdivided ones."""
        subdivided = []
        owners: dict[int, Term] = {}
        for form in forms:
            if form.relation in ("heading", "subdivision"):
                terms.add(
                    owners.setdefault(form.authority, Term(form.text, form.authority))._replace(
                        text=form.text
                    )
                )
                if SEPARATOR in form.text:
                    subdivided.append([Term(part, form.authority) for part in form.text.split(SEPARATOR)])
            else:
                terms.rejected.setdefault(compact(form.text), []).append((form.text, owners[form.authority]))
        return subdivided

    def _add_subdivisions(self, parts: Iterable[Term]) -> None:
        for part in parts:
            self._has_subdivisions = True
            self._subdivisions.add(part)

    def verdict(self, terms: Sequence[str]) -> Verdict:
        """Slips are looked for only in what is not known as it stands."""
        text = SEPARATOR.join(terms)
        known, complete = self._term_by_term(terms, slips=False)
        if complete or (len(terms) == 1 and known.candidates):
            return known
        if len(terms) > 1:
            whole = self._headings.near(text)
            if whole.term and self._spares_known_terms(terms, whole.term):
                return Verdict("corrected", whole.term, len(terms), (), "slip")
            if whole.candidates:
                return Verdict("doubtful", candidates=whole.candidates)
        return self._term_by_term(terms, slips=True)[0]

    def _spares_known_terms(self, terms: Sequence[str], meant: Term) -> bool:
        kept = {compact(part) for part in meant.text.split(SEPARATOR)}
        lists = [self._headings, *[self._subdivisions] * (len(terms) - 1)]
        return all(
            compact(term) in kept or compact(term) not in known.established
            for term, known in zip(terms, lists, strict=True)
        )

    def _head(self, terms: Sequence[str], slips: bool) -> tuple[Match, int]:
        for count in range(len(terms), 1, -1):
            match = self._headings.equal(SEPARATOR.join(terms[:count]))
            if match.term or match.candidates:
                return match, count
        return self._headings.find(terms[0], slips), 1

    def _term_by_term(self, terms: Sequence[str], slips: bool) -> tuple[Verdict, bool]:
        """The verdict, and whether every term was recognised."""
        head, count = self._head(terms, slips)
        if head.term is None:
            meant = tuple(SEPARATOR.join([text, *terms[count:]]) for text in head.candidates)
            return Verdict("doubtful", candidates=meant), False
        reason, tail, unknown = head.reason, [], ""
        for term in terms[count:]:
            match = self._subdivisions.find(term, slips and not is_period(term))
            tail.append(match.term.text if match.term and match.reason else term)
            reason = reason or match.reason
            unknown = unknown or ("" if match.term or is_period(term) else term)
        complete = not unknown
        if reason:
            return Verdict("corrected", head.term, count, tuple(tail), reason), complete
        if not complete and self._has_subdivisions:
            return Verdict("doubtful", head.term, count, tuple(tail), unknown=unknown), False
        return Verdict("validated", head.term, count, tuple(tail)), complete
