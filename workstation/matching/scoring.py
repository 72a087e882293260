"""The verdict on two records."""

from math import exp
from typing import Literal, NamedTuple

from workstation.language import M_, Message
from workstation.matching import differences
from workstation.matching.evidence import TELLING_WORDS, evidence
from workstation.matching.names import Authorship, authorship
from workstation.matching.particulars import Particulars, each
from workstation.matching.titles import Likeness, Relation, likeness
from workstation.matching.vocabulary import COMPANION_WORDS, numerals

Verdict = Literal["duplicate", "possible"]

_ENOUGH = 4.0
_FOR_IDENTIFIER = 6.0
_MOST_DOUBTS = 2
_ONE_TITLE = (Relation.SAME, Relation.MISTYPED, Relation.SUBTITLE)


class Judgement(NamedTuple):
    score: float
    """From 0.5 to 0.9 for `possible` and on to 1 for `duplicate`. It orders pairs; it is no probability."""
    verdict: Verdict
    reasons: tuple[Message, ...]


def judge(a: Particulars, b: Particulars) -> Judgement | None:
    """None for records of different publications. The order of the two does not matter."""
    if a > b:
        a, b = b, a
    if differences.part_of(a, b) or differences.part_of(b, a):
        return None
    if a.identifiers and b.identifiers and (schemes := _shared_schemes(a, b)):
        return _by_identifier(a, b, schemes)
    if not (a.title and b.title) or differences.decisive(a, b):
        return None
    title = likeness(a, b)
    if title.relation is Relation.OTHER_PART or title.shorter < 0.5:
        return None
    authors = authorship(a, b)
    weights, reasons = zip(*evidence(a, b, title, authors), strict=True)
    doubts = list(differences.doubts(a, b))
    points = sum(weights) - len(doubts)
    if title.relation in _ONE_TITLE and (_title_alone(a) or _title_alone(b)):
        points = max(points, _ENOUGH)
    if points < _ENOUGH or len(doubts) > (_MOST_DOUBTS if title.relation in _ONE_TITLE else 0):
        return None
    certain = not doubts and min(weights) >= 0 and _conclusive(a, b, title, authors)
    return _judgement(points, certain, [*reasons, *doubts])


def by_other_authors(a: Particulars, b: Particulars) -> bool:
    """Whether both name authors, none of them surely the same, and no standard number joins them."""
    authors = authorship(a, b)
    return bool(authors and authors.shared < 1 and not _shared_schemes(a, b))


def against_merging(a: Particulars, b: Particulars) -> list[Message]:
    """What says that two records are different publications; nothing if they may well be one."""
    paired = judge(a, b) is not None
    reasons = []
    if a.title and b.title:
        title = likeness(a, b)
        unlike = title.relation is Relation.OTHER_PART or title.shorter < 0.5
        if unlike or (not paired and title.relation not in _ONE_TITLE and title.shorter < 1):
            reasons.append(M_("different titles"))
    if (authors := authorship(a, b)) and not authors.shared:
        reasons.append(M_("different authors"))
    if not paired and (difference := differences.decisive(a, b)):
        reasons.append(difference)
    return reasons


def may_be_duplicate(a: Particulars, b: Particulars) -> bool:
    """A quick test that every pair with the verdict `duplicate` passes."""
    return not (differences.decisive(a, b) or any(differences.doubts(a, b)))


def _shared_schemes(a: Particulars, b: Particulars) -> list[str]:
    """The kinds of standard number that agree, but for those that name a host or a series."""
    schemes = {number.partition(":")[0] for number in set(each(a.identifiers)) & set(each(b.identifiers))}
    if a.title and b.title and (a.host or b.host):
        schemes.discard("ISBN")
    if not (a.kind.endswith("s") and b.kind.endswith("s")):
        schemes.discard("ISSN")
    return sorted(schemes)


def _by_identifier(a: Particulars, b: Particulars, schemes: list[str]) -> Judgement | None:
    """A standard number is not proof: the volumes of a set share one, and publishers reuse them."""
    shared = [M_("same {scheme}", scheme=scheme) for scheme in schemes]
    if not (a.title and b.title):
        return _judgement(_FOR_IDENTIFIER, False, shared)
    title = likeness(a, b)
    # A book is often reprinted under its ISBN in a later year, so the year only raises a doubt.
    redated = a.year != b.year and bool(a.year and b.year)
    if title.relation is Relation.OTHER_PART or differences.decisive(a._replace(year=""), b):
        return None
    if title.shorter < 0.5:
        return _judgement(_ENOUGH, False, [*shared, M_("different titles")])
    authors = authorship(a, b)
    weights, reasons = zip(*evidence(a, b, title, authors), strict=True)
    doubts = [*[M_("different years")] * redated, *differences.doubts(a, b)]
    one_work = title.relation in _ONE_TITLE or (title.shorter == 1 and _same_numbers(a, b))
    certain = one_work and not doubts and not (authors and not authors.shared)
    points = _FOR_IDENTIFIER + max(0, sum(weights) - len(doubts))
    return _judgement(points, certain, [*shared, *reasons, *doubts])


def _judgement(points: float, certain: bool, reasons: list[Message]) -> Judgement:
    strength = 1 - exp((_ENOUGH - points) / 4)
    if certain:
        return Judgement(round(0.9 + 0.1 * strength, 3), "duplicate", tuple(reasons))
    return Judgement(round(0.5 + 0.39 * strength, 3), "possible", tuple(reasons))


def _conclusive(a: Particulars, b: Particulars, title: Likeness, authors: Authorship | None) -> bool:
    """Whether the pair may be called a duplicate, which keeps an imported record out of the catalogue."""
    telling = title.shared_words >= TELLING_WORDS
    same_year = bool(a.year) and a.year == b.year
    same_pages = bool(a.pages) and a.pages == b.pages
    if authors is None:
        alike = title.relation in (Relation.SAME, Relation.MISTYPED)
        return alike and telling and (same_year or _title_alone(a) == _title_alone(b))
    if authors.shared < (authors.fewer if telling else authors.more):
        return False
    match title.relation:
        case Relation.SAME | Relation.MISTYPED:
            return same_year or telling or (bool(a.people) and not title.stock)
        case Relation.SUBTITLE:
            # A subtitle may be all that tells a volume or a summary from the whole.
            telling_subtitle = title.stock or _companion(a, b) or not _same_numbers(a, b)
            return (same_year or telling) and (same_pages or not telling_subtitle)
        case Relation.ONE_LETTER:
            return same_year and same_pages and _same_numbers(a, b)
    return False


def _title_alone(found: Particulars) -> bool:
    return not (found.people or found.bodies or found.year or found.host or found.publisher)


def _companion(a: Particulars, b: Particulars) -> bool:
    return bool(COMPANION_WORDS & (set(a.title.split()) ^ set(b.title.split())))


def _same_numbers(a: Particulars, b: Particulars) -> bool:
    return numerals(a.title.split()) == numerals(b.title.split())
