"""How two titles are related."""

import re
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from rapidfuzz.distance import OSA, Indel
from rapidfuzz.fuzz import partial_ratio_alignment

from workstation.matching.particulars import Particulars
from workstation.matching.vocabulary import (
    PREPOSITIONS,
    SMALL_WORDS,
    STOCK_WORDS,
    SUPPLEMENT_WORDS,
    numerals,
    significant,
)


class Relation(Enum):
    SAME = auto()
    MISTYPED = auto()
    SUBTITLE = auto()
    """The same, but only one has a subtitle."""
    ONE_LETTER = auto()
    """They differ in a letter that may change the sense: Iran and Iraq, niños and niñas."""
    EXTENDED = auto()
    """One is the other with words before or after it."""
    CONTAINED = auto()
    """Every word of one is somewhere in the other."""
    REWORDED = auto()
    OTHER_PART = auto()
    """They carry different numbers, dates or letters, or one is a supplement to the other."""


class Likeness(NamedTuple):
    relation: Relation
    shorter: float = 1.0
    """The share of the shorter title that the longer has too."""
    longer: float = 1.0
    shared_words: int = 0
    stock: bool = False
    """One is a title such as `Annual report`, whose words count for nothing."""


def likeness(a: Particulars, b: Particulars) -> Likeness:
    found = _likeness(_uncaptioned(a), _uncaptioned(b)) if a.part and b.part else _likeness(a, b)
    if found.relation is not Relation.OTHER_PART and (_is_stock(a.title) or _is_stock(b.title)):
        return found._replace(shared_words=0, stock=True)
    return found


def _uncaptioned(one: Particulars) -> Particulars:
    """`Tomo 2`, `t. 2` and `Vol. 2` name one volume."""
    part = re.sub(r"^(?:tomo|t|volumen|volume|vol|v) (?=\S)", "volume ", one.part)
    title, proper = (re.sub(f"{re.escape(one.part)}$", part, text) for text in (one.title, one.proper))
    return one._replace(title=title, proper=proper, part=part)


def _is_stock(title: str) -> bool:
    return all(word in STOCK_WORDS or word in SMALL_WORDS or word == "s" for word in title.split())


def _likeness(a: Particulars, b: Particulars) -> Likeness:
    left, right = a.title.split(), b.title.split()
    fewest = min(len(significant(left)), len(significant(right)))
    if a.title.replace(" ", "") == b.title.replace(" ", ""):
        return Likeness(Relation.SAME, shared_words=fewest)
    if _numbered_apart(left, right) or _other_part(a, b) or _other_part(b, a):
        return Likeness(Relation.OTHER_PART)
    if relation := _respelt(left, right):
        return Likeness(relation, shared_words=fewest)
    if _accompanies(left, right) or _accompanies(right, left):
        return Likeness(Relation.OTHER_PART)
    if _lacks_subtitle(a, b) or _lacks_subtitle(b, a):
        return Likeness(Relation.SUBTITLE, shared_words=fewest)
    names = set(re.split("[|, ]", f"{a.people}|{b.people}"))
    return _overlap(_own_words(left, right, names), _own_words(right, left, names))


def _own_words(words: list[str], others: list[str], names: set[str]) -> list[str]:
    """Without the authors' names and initials, which citations often run into the title."""
    return [word for word in words if word in others or (len(word) > 1 and word not in names)] or words


def _lacks_subtitle(bare: Particulars, full: Particulars) -> bool:
    if bare.title != bare.proper or full.title == full.proper:
        return False
    return _respelt(bare.title.split(), full.proper.split()) in (Relation.SAME, Relation.MISTYPED)


def _accompanies(words: list[str], others: list[str]) -> bool:
    return bool(SUPPLEMENT_WORDS.intersection(words[:2] + words[-2:]).difference(others))


def _other_part(a: Particulars, b: Particulars) -> bool:
    if not a.part:
        return False
    if b.part:
        return not _respelt(a.part.split(), b.part.split())
    return not set(a.part.split()).issubset(b.title.split())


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
    # `Vitamin A` against `Vitamin E`, `exports to` against `exports from`: small words that carry the sense.
    small = [sorted(w for w in words[1:] if len(w) == 1 or w in PREPOSITIONS) for words in (left, right)]
    lettered = not (_within(*small) or _within(*reversed(small)))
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
    short, long = significant(left), significant(right)
    kept = _found_in(short, long)
    shorter = len("".join(kept)) / len("".join(short))
    longer = len("".join(_found_in(long, short))) / len("".join(long))
    if _extends(right, left):
        return Likeness(Relation.EXTENDED, 1.0, longer, len(short))
    contained = shorter == 1 or longer == 1
    return Likeness(Relation.CONTAINED if contained else Relation.REWORDED, shorter, longer, len(kept))


def _extends(long: list[str], short: list[str]) -> bool:
    """Whether the short title stands whole in the long one, and not as the object of `Review of`."""
    found = partial_ratio_alignment("".join(short), "".join(long), score_cutoff=93)
    if found is None:
        return False
    ends = accumulate(map(len, long))
    before = [word for word, end in zip(long, ends, strict=True) if end <= found.dest_start]
    return len(before) < 2 or before[-1] not in PREPOSITIONS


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
