"""Whether two records name the same authors, publisher or journal."""

from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA, Indel

from workstation.matching.particulars import Particulars, each
from workstation.matching.vocabulary import HOST_WORDS, MEETING_WORDS, PERIODICAL_WORDS


class Authorship(NamedTuple):
    shared: float
    """How many authors both name. A name that may be the same counts as half."""
    fewer: int
    """How many the shorter list has."""
    more: int


def authorship(a: Particulars, b: Particulars) -> Authorship | None:
    """None when there is nothing to compare."""
    if a.people and b.people:
        few, many = sorted((set(each(a.people)), set(each(b.people))), key=lambda n: (len(n), sorted(n)))
        shared = sum(1 if one in many else max(_same_person(one, other) for other in many) for one in few)
        return Authorship(shared, len(few), len(many))
    few, many = sorted((_all_names(a), _all_names(b)), key=lambda n: (len(n), sorted(n)))
    shared = sum(max(_same_body(one, other) for other in many) for one in few)
    # One record may be entered under the writer and the other under the institution.
    if not shared and not (a.bodies and b.bodies):
        return None
    return Authorship(shared, len(few), len(many))


def _all_names(found: Particulars) -> set[str]:
    return {*each(found.bodies), *(" ".join(reversed(name.split(","))) for name in each(found.people))}


def _alike(ours: str, theirs: str) -> bool:
    return ours == theirs or (len(ours) + len(theirs) > 7 and OSA.distance(ours, theirs, score_cutoff=1) < 2)


@lru_cache(maxsize=20_000)
def _same_person(ours: str, theirs: str) -> float:
    """1 if one name can be a shorter or reordered form of the other; a half if it is doubtful."""
    left, right = sorted((ours.replace(",", " ").split(), theirs.replace(",", " ").split()), key=len)
    surnames = {*ours.partition(",")[0].split(), *theirs.partition(",")[0].split()}
    surname_shared = False
    unmatched = []
    for word in left:
        other = next((other for other in right if _alike(word, other)), None)
        if other is None:
            unmatched.append(word)
        else:
            right.remove(other)
            surname_shared |= len(word) > 1 and (word in surnames or other in surnames)
    if not surname_shared:
        return 0.5 if _garbled(ours, theirs) else 0
    return 1 if all(any(_shortens(word, other, surnames) for other in right) for word in unmatched) else 0.5


def _garbled(ours: str, theirs: str) -> bool:
    """Whether the surnames are much alike, or one name took the forename for the surname."""
    (surname, forename), (other, its_forename) = (name.replace(" ", "").split(",") for name in (ours, theirs))
    if Indel.normalized_similarity(surname, other) >= 0.7:
        return True
    if min(len(surname), len(other)) > 3 and (surname in other or other in surname):
        return True
    abbreviated = 0 < len(forename) < 3 and 0 < len(its_forename) < 3
    return abbreviated and surname[0] in its_forename and other[0] in forename


def _shortens(ours: str, theirs: str, surnames: set[str]) -> bool:
    short, long = sorted((ours, theirs), key=len)
    # Three letters may be run-together initials, but the surname Gil is not short for González.
    initials = len(short) < 3 or (len(short) == 3 and short not in surnames)
    return long.startswith(short) or (initials and short[0] == long[0])


def _same_body(ours: str, theirs: str) -> float:
    """1 for one body; a half if one name is within the other, as a ministry's is within its library's."""
    left, right = sorted((ours.split(), theirs.split()), key=len)
    if len(left) == len(right) and all(map(_alike, left, right, strict=False)):
        return 1
    if "".join(left) == "".join(right) or sorted(left) == sorted(right) or _initials_of(left, right):
        return 1
    return 0.5 if len(left) > 1 and set(left) < set(right) else 0


def _initials_of(short: list[str], long: list[str]) -> bool:
    return len(short) == 1 and len(long) > 1 and short[0] == "".join(word[0] for word in long)


@lru_cache(maxsize=20_000)
def name_overlap(ours: str, theirs: str) -> float | None:
    """The share of one name's words that the other has whole, abbreviated or as initials, at best.

    None if one says only `Proceedings` or the like.
    """
    left, right = (name.replace("|", " ").split() for name in (ours, theirs))
    telling = [[w for w in words if w not in HOST_WORDS and not w[0].isdigit()] for words in (left, right)]
    if not all(telling):
        return None
    if _is_acronym(*telling) or _is_acronym(*reversed(telling)):
        return 1
    return max(_share_in(telling[0], right), _share_in(telling[1], left))


def _is_acronym(short: list[str], long: list[str]) -> bool:
    """Whether a short name has the initials of the other in order, whatever lies between."""
    if len(short) > 2 or len(long) < 2 or len(short[-1]) > 8:
        return False
    letters = iter(short[-1])
    return all(word[0] in letters for word in long)


def _share_in(words: list[str], others: list[str]) -> float:
    initials = "".join(other[0] for other in others)
    found = sum(
        (len(word) > 1 and (word in initials or (len(word) > 3 and word[:-1] in initials)))
        or any(other.startswith(word) or _alike(word, other) for other in others)
        for word in words
    )
    return found / len(words)


def kind_of_host(host: str) -> str:
    words = set(host.split())
    return "meeting" if words & MEETING_WORDS else "periodical" if words & PERIODICAL_WORDS else ""
