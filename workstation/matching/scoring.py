"""The verdict on two records: points for what they share, points off for what they do not."""

from collections.abc import Iterator
from math import exp
from typing import Literal, NamedTuple

from workstation.language import M_, Message
from workstation.matching import differences
from workstation.matching.names import Authorship, authorship, kind_of_host, name_overlap
from workstation.matching.particulars import Particulars, each
from workstation.matching.titles import Likeness, Relation, likeness
from workstation.matching.vocabulary import numerals

Verdict = Literal["duplicate", "possible"]
Evidence = Iterator[tuple[float, Message]]

_POSSIBLE = 4.0
_DUPLICATE = 6.0
_DOUBT = -1.0
_TELLING_WORDS = 4
"""A title with this many significant words is unlikely to have been chosen twice."""
_ONE_TITLE = (Relation.SAME, Relation.MISTYPED, Relation.SUBTITLE)


class Judgement(NamedTuple):
    score: float
    """From 0.5 to 1, for putting pairs in order. It is not a probability."""
    verdict: Verdict
    reasons: tuple[Message, ...]


def judge(a: Particulars, b: Particulars) -> Judgement | None:
    """None for records of different publications. The order of the two does not matter."""
    shared = _shared_schemes(a, b)
    decisive = differences.decisive(a, b)
    if decisive and not shared:
        return None
    if a > b:
        a, b = b, a
    title = likeness(a, b) if a.title and b.title else None
    if shared:
        return _by_identifier(a, b, shared, title, decisive)
    if title is None or title.relation is Relation.OTHER_PART or title.shorter < 0.5:
        return None
    authors = authorship(a, b)
    evidence = [*_title_evidence(title), *_author_evidence(authors), *_other_evidence(a, b)]
    doubts = list(differences.doubts(a, b))
    points = sum(weight for weight, _reason in evidence) + _DOUBT * len(doubts)
    if title.relation in _ONE_TITLE and (_title_alone(a) or _title_alone(b)):
        points = max(points, _POSSIBLE)
    if points < _POSSIBLE or (doubts and title.relation is Relation.REWORDED):
        return None
    doubted = bool(doubts) or any(weight < 0 for weight, _reason in evidence)
    certain = points >= _DUPLICATE and not doubted and _conclusive(a, b, title, authors)
    return _judgement(points, certain, [*(reason for _weight, reason in evidence), *doubts])


def _judgement(points: float, certain: bool, reasons: list[Message]) -> Judgement:
    strength = 1 - exp((_POSSIBLE - points) / 4)
    if certain:
        return Judgement(round(0.9 + 0.1 * strength, 3), "duplicate", tuple(reasons))
    return Judgement(round(0.5 + 0.4 * strength, 3), "possible", tuple(reasons))


def _shared_schemes(a: Particulars, b: Particulars) -> list[str]:
    if not (a.identifiers and b.identifiers):
        return []
    shared = set(each(a.identifiers)).intersection(each(b.identifiers))
    return sorted({identifier.partition(":")[0] for identifier in shared})


def _by_identifier(
    a: Particulars, b: Particulars, shared: list[str], title: Likeness | None, decisive: Message | None
) -> Judgement | None:
    """A standard number is not proof: a set's volumes, a book's chapters and careless reprints share one."""
    reasons = [M_("same {scheme}", scheme=scheme) for scheme in shared]
    if title is None:
        return _judgement(_DUPLICATE, False, reasons)
    one_title = title.relation in (*_ONE_TITLE, Relation.ONE_LETTER)
    parts = bool(a.host or b.host) and "DOI" not in shared
    if title.relation is Relation.OTHER_PART or (not one_title and (parts or decisive)):
        return None
    if decisive and (a.year == b.year or not (a.year and b.year) or shared == ["ISSN"]):
        return None
    if not one_title and title.shorter < 0.5:
        return _judgement(_POSSIBLE, False, [*reasons, M_("different titles")])
    authors = authorship(a, b)
    evidence = [*_title_evidence(title), *_author_evidence(authors), *_other_evidence(a, b)]
    doubts = [*([decisive] if decisive else []), *differences.doubts(a, b)]
    points = _DUPLICATE + max(0, sum(weight for weight, _reason in evidence) + _DOUBT * len(doubts))
    same_work = one_title or (title.relation is Relation.CONTAINED and _same_numbers(a, b))
    certain = same_work and not doubts and a.part == b.part and not (authors and not authors.shared)
    return _judgement(points, certain, [*reasons, *(reason for _weight, reason in evidence), *doubts])


def _title_evidence(title: Likeness) -> Evidence:
    length = min(title.shared_words, _TELLING_WORDS + 1) - _TELLING_WORDS
    match title.relation:
        case Relation.SAME:
            yield 6 + length, M_("same title")
        case Relation.MISTYPED:
            yield 6 + length, M_("same title but for spelling")
        case Relation.ONE_LETTER:
            yield 5 + length, M_("titles differ by a letter")
        case Relation.SUBTITLE:
            yield 4 + length, M_("same title, one without subtitle")
        case Relation.CONTAINED:
            yield 1.5 + 2 * title.longer + length, M_("one title contains the other")
        case _:
            yield -7 + 7 * title.shorter + 2 * title.longer + length, M_("similar titles")


def _author_evidence(authors: Authorship | None) -> Evidence:
    if authors is None:
        return
    if authors.shared == authors.fewer:
        several = min(authors.shared - 1, 2) / 2
        if authors.fewer == authors.more:
            yield 2.5 + several, M_("same authors")
        else:
            yield 1.5 + several, M_("the authors of one are among the other's")
    elif authors.shared:
        yield 3 * authors.shared / authors.fewer - 1, M_("some authors in common")
    else:
        yield -5, M_("different authors")


def _other_evidence(a: Particulars, b: Particulars) -> Evidence:
    if a.year and a.year == b.year:
        yield 1.5, M_("same year")
    if a.host and b.host:
        if {kind_of_host(a.host), kind_of_host(b.host)} == {"meeting", "periodical"}:
            yield -5, M_("one is in a journal, the other in proceedings")
        elif (overlap := name_overlap(a.host, b.host)) > 0.5:
            yield 1, M_("same journal or host")
        else:
            yield -1.5 + 2 * overlap, M_("journal or host named differently")
    if a.pages and a.pages == b.pages:
        yield 0.5, M_("same number of pages")
    if (a.reports and a.reports == b.reports) or (a.series and a.series == b.series):
        yield 1, M_("same report or series number")


def _title_alone(found: Particulars) -> bool:
    return not (found.people or found.bodies or found.year or found.host or found.publisher)


def _same_numbers(a: Particulars, b: Particulars) -> bool:
    return numerals(a.title.split()) == numerals(b.title.split())


def _conclusive(a: Particulars, b: Particulars, title: Likeness, authors: Authorship | None) -> bool:
    """Whether the pair may be called a duplicate, which keeps an imported record out of the catalogue."""
    if authors and authors.shared < authors.fewer:
        return False
    same_year = bool(a.year) and a.year == b.year
    if title.relation is Relation.ONE_LETTER:
        return bool(authors and same_year and a.pages) and a.pages == b.pages and _same_numbers(a, b)
    if title.relation is Relation.SUBTITLE:
        return bool(authors) and (same_year or title.shared_words >= _TELLING_WORDS)
    if title.relation not in _ONE_TITLE:
        return False
    if authors:
        return same_year or bool(a.people) or title.shared_words >= _TELLING_WORDS
    return title.shared_words >= _TELLING_WORDS and (same_year or _title_alone(a) == _title_alone(b))
