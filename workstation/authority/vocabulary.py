"""Established headings held in memory, and the corrector's verdict on one heading."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, NamedTuple

from rapidfuzz.distance import Indel

from workstation.matching.spelling import SlipIndex, compact, could_be_slip, spelling_of
from workstation.record.authority import is_period, same_text
from workstation.record.headings import SEPARATOR
from workstation.store.authority.authority_forms import Filed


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
        meanings = {term for form, term in self.rejected.get(key, ()) if could_be_slip(text, form)}
        same = self.established.get(key, [])
        # Pena may be established while Peña is a rejected form of something else.
        if same and (not meanings or any(could_be_slip(text, term.text) for term in same)):
            if itself := [term for term in same if same_text(term.text, text)]:
                return Match(itself[0])
            same = [term for term in same if spelling_of(term.text) == spelling_of(text)] or same
            return _only(text, [*same, *self._rivals(text, key)], "spelling")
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


def _only(text: str, found: Sequence[Term], reason: str) -> Match:
    if len(found) == 1 and could_be_slip(text, found[0].text):
        return Match(found[0], reason=reason)
    return Match(None, tuple(term.text for term in found))


def _terms_of(forms: Iterable[Filed]) -> Terms:
    """Each heading comes before its references, as the store keeps them."""
    terms, owners = Terms(), dict[int, Term]()
    for form in forms:
        if form.relation in ("heading", "subdivision"):
            owners[form.authority] = Term(form.text, form.authority)
            terms.add(owners[form.authority])
        else:
            terms.rejected.setdefault(compact(form.text), []).append((form.text, owners[form.authority]))
    return terms


class Vocabulary:
    """The headings that one group of headings in use is compared with."""

    def __init__(self, headings: Sequence[Filed], subdivisions: Sequence[Filed]) -> None:
        self._headings, self._subdivisions = _terms_of(headings), _terms_of(subdivisions)
        self._keeps_subdivisions = any(
            form.kind != "place" or form.relation == "subdivision" for form in subdivisions
        )
        # The parts of an established heading are known words, but a subdivision of one heading is no model
        # for the slips under another: Railroads -- Cars says nothing of Infants -- Care.
        self._parts = Terms()
        self._subdivided: set[str] = set()
        for form in headings:
            if form.relation == "heading" and SEPARATOR in form.text:
                main, *others = form.text.split(SEPARATOR)
                self._headings.add(Term(main, form.authority))
                self._subdivided.add(compact(main))
                for other in others:
                    self._parts.add(Term(other, form.authority))

    def verdict(self, terms: Sequence[str]) -> Verdict:
        """Slips are looked for only in what is not known as it stands."""
        head, span = self._equal_head(terms)
        known = self._with_tail(terms, head, span, slips=False)
        if head.term and not known.unknown:
            return self._unless_misdated(terms, known)
        if head.candidates and span == len(terms):
            return known
        for count in range(len(terms), span, -1):
            near = self._headings.near(SEPARATOR.join(terms[:count]))
            if self._spares_known_terms(terms[:count], near.term) if near.term else near.candidates:
                return self._with_tail(terms, near, count, slips=True)
        if not (head.term or head.candidates):
            head = self._headings.near(terms[0])
        return self._with_tail(terms, head, span, slips=True)

    def _unless_misdated(self, terms: Sequence[str], verdict: Verdict) -> Verdict:
        """Any period may follow a heading, but a new one a digit away from an established one is suspect."""
        for place, term in enumerate(verdict.tail, verdict.span):
            if verdict.state == "validated" and not self._is_known_subdivision(compact(term)):
                near = self._headings.near(SEPARATOR.join(terms[: place + 1]))
                if near.candidates:
                    return verdict._replace(state="doubtful", candidates=near.candidates, unknown=term)
        return verdict

    def _is_known_subdivision(self, key: str) -> bool:
        return key in self._subdivisions.established or key in self._parts.established

    def _spares_known_terms(self, terms: Sequence[str], meant: Term) -> bool:
        kept = {compact(part) for part in meant.text.split(SEPARATOR)}
        main, *others = map(compact, terms)
        return (main in kept or main not in self._headings.established) and all(
            key in kept or not self._is_known_subdivision(key) for key in others
        )

    def _equal_head(self, terms: Sequence[str]) -> tuple[Match, int]:
        """The longest beginning that is on file."""
        for count in range(len(terms), 1, -1):
            match = self._headings.equal(SEPARATOR.join(terms[:count]))
            respelt = match.term if match.reason == "spelling" else None
            if respelt and not self._spares_known_terms(terms[:count], respelt):
                continue
            if match.term or match.candidates:
                return match, count
        return self._headings.equal(terms[0]), 1

    def _subdivision(self, term: str, slips: bool) -> Match:
        for known in (self._subdivisions, self._parts):
            if (match := known.equal(term)).term or match.candidates:
                return match
        if is_period(term):
            return Match(Term(term, 0))
        return self._subdivisions.near(term) if slips else match

    def _with_tail(self, terms: Sequence[str], head: Match, span: int, slips: bool) -> Verdict:
        if head.term is None:
            meant = tuple(SEPARATOR.join([text, *terms[span:]]) for text in head.candidates)
            return Verdict("doubtful", candidates=meant)
        reason, tail, unknown = head.reason, [], ""
        for term in terms[span:]:
            match = self._subdivision(term, slips)
            tail.append(match.term.text if match.term and match.reason else term)
            reason = reason or match.reason
            unknown = unknown or ("" if match.term else term)
        verdict = Verdict(
            "corrected" if reason else "validated", head.term, span, tuple(tail), reason, (), unknown
        )
        # A list of main headings alone has no opinion on subdivisions.
        if unknown and not reason and (self._keeps_subdivisions or compact(terms[0]) in self._subdivided):
            return verdict._replace(state="doubtful")
        return verdict
