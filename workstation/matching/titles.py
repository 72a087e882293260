"""How two titles are related."""

from enum import Enum, auto
from typing import NamedTuple

from rapidfuzz.distance import OSA, Indel

from workstation.matching.particulars import Particulars
from workstation.matching.vocabulary import SUPPLEMENT_WORDS, numerals, significant


class Relation(Enum):
    SAME = auto()
    MISTYPED = auto()
    SUBTITLE = auto()
    """The same, but only one has a subtitle."""
    ONE_LETTER = auto()
    """They differ in a letter that may change the sense: Iran and Iraq, niños and niñas."""
    CONTAINED = auto()
    """Every word of one is in the other."""
    REWORDED = auto()
    OTHER_PART = auto()
    """They carry different numbers, dates or letters, or one is a supplement to the other."""


class Likeness(NamedTuple):
    relation: Relation
    shorter: float = 1.0
    """The share of the shorter title that the longer has too."""
    longer: float = 1.0
    shared_words: int = 0


def likeness(a: Particulars, b: Particulars) -> Likeness:
    left, right = a.title.split(), b.title.split()
    fewest = min(len(significant(left)), len(significant(right)))
    if a.title.replace(" ", "") == b.title.replace(" ", ""):
        return Likeness(Relation.SAME, shared_words=fewest)
    if _numbered_apart(left, right) or (a.part and b.part and not _respelt(a.part.split(), b.part.split())):
        return Likeness(Relation.OTHER_PART)
    if relation := _respelt(left, right):
        return Likeness(relation, shared_words=fewest)
    if SUPPLEMENT_WORDS.intersection(left[:2] + left[-2:]) - set(right) or (
        SUPPLEMENT_WORDS.intersection(right[:2] + right[-2:]) - set(left)
    ):
        return Likeness(Relation.OTHER_PART)
    for bare, full in ((a, b), (b, a)):
        if bare.title == bare.proper and full.title != full.proper:
            if _respelt(bare.title.split(), full.proper.split()) in (Relation.SAME, Relation.MISTYPED):
                return Likeness(Relation.SUBTITLE, 1.0, len(bare.title) / len(full.title), fewest)
    return _overlap(significant(left), significant(right))


def _numbered_apart(left: list[str], right: list[str]) -> bool:
    ours, theirs = _marks(left), _marks(right)
    return bool(ours and theirs) and not (_within(ours, theirs) or _within(theirs, ours))


def _marks(words: list[str]) -> list[str]:
    """Numbers, and a closing letter as in `Vitamin A` or `Appendix B`."""
    marks = numerals(words)
    return [*marks, words[-1]] if len(words[-1]) == 1 and not numerals(words[-1:]) else marks


def _within(few: list[str], many: list[str]) -> bool:
    remaining = iter(many)
    return all(mark in remaining for mark in few)


def _respelt(left: list[str], right: list[str]) -> Relation | None:
    """The relation of titles that have the same words in the same order, however spelt."""
    letters = [{word for word in words[1:] if len(word) == 1} for words in (left, right)]
    lettered = bool(letters[0] - letters[1] and letters[1] - letters[0])
    left, right = significant(left), significant(right)
    if "".join(left) == "".join(right):
        return Relation.ONE_LETTER if lettered else Relation.SAME
    if len(left) != len(right):
        joined = OSA.distance("".join(left), "".join(right), score_cutoff=1) == 1
        return Relation.ONE_LETTER if joined else None
    relation = Relation.MISTYPED
    slips = 0
    for ours, theirs in zip(left, right, strict=True):
        if ours == theirs or numerals([ours]) == numerals([theirs]) != []:
            continue
        if OSA.distance(ours, theirs, score_cutoff=1) > 1:
            return None
        slips += 1
        if lettered or _may_be_another_word(ours, theirs):
            relation = Relation.ONE_LETTER
    return relation if slips <= 1 + len(left) // 4 else None


def _may_be_another_word(ours: str, theirs: str) -> bool:
    if not (ours + theirs).isalpha() or numerals([ours]) or numerals([theirs]):
        return True
    if len(ours) != len(theirs) or sorted(ours) == sorted(theirs):
        return max(len(ours), len(theirs)) < 4 or "a" + ours == theirs or "a" + theirs == ours
    genders = {ours.removesuffix("s")[-1:], theirs.removesuffix("s")[-1:]} == {"a", "o"}
    return len(ours) < 5 or genders or ours[0] != theirs[0] or {ours[:5], theirs[:5]} == {"micro", "macro"}


def _overlap(left: list[str], right: list[str]) -> Likeness:
    if len("".join(left)) > len("".join(right)):
        left, right = right, left
    kept, kept_of_longer = _found_in(left, right), _found_in(right, left)
    shorter = len("".join(kept)) / len("".join(left))
    longer = len("".join(kept_of_longer)) / len("".join(right))
    contained = shorter == 1 or longer == 1
    return Likeness(Relation.CONTAINED if contained else Relation.REWORDED, shorter, longer, len(kept))


def _found_in(words: list[str], others: list[str]) -> list[str]:
    """The words that the other title has too, even if misspelt, inflected or run together."""
    known, joined = set(others), "".join(others)
    spare = known.difference(words)
    return [
        word
        for word in words
        if word in known
        or (len(word) > 2 and word in joined)
        or any(Indel.normalized_similarity(word, other) >= 0.78 for other in spare)
    ]
