"""The words of the catalogue that a typed word may stand for: another number, a slip, two words in one."""

import re
from itertools import combinations

from workstation.store.catalogue import Catalogue
from workstation.store.indexes import spellings
from workstation.store.indexes.spellings import Counts

_LETTERS_FOR_A_SLIP = 3
_LETTERS_FOR_TWO_SLIPS = 7
_SHORTEST_SINGULAR = 3
_LONGEST_RUN = 40
_LETTERS_A_WORD = 3
# The end of a singular, and of its plural, in English and in Spanish.
_NUMBERS = (
    ("", "s"), ("y", "ies"), ("z", "ces"), ("f", "ves"), ("fe", "ves"), ("sis", "ses"), ("man", "men"),
    ("child", "children"), ("person", "people"), ("tooth", "teeth"), ("foot", "feet"), ("mouse", "mice"),
    ("goose", "geese"), ("ium", "ia"), ("ulum", "ula"), ("enon", "ena"), ("erion", "eria"), ("dex", "dices"),
    ("ix", "ices"), *((end, end + "es") for end in ("ch", "sh", *"dijlnorsuxy")),
)  # fmt: skip
_ENDINGS = (*_NUMBERS, *((plural, singular) for singular, plural in _NUMBERS))
_LETTERS_OR_DIGITS = re.compile(r"\d+|\D+")


def other_numbers(word: str) -> list[str]:
    """What its plural or its singular might be. The catalogue will say which of these are words."""
    if len(word) < _SHORTEST_SINGULAR or not word.isalpha():
        return []
    others = (word.removesuffix(own) + other for own, other in _ENDINGS if word.endswith(own))
    return [other for other in others if len(other) >= _SHORTEST_SINGULAR]


def slips(catalogue: Catalogue, word: str) -> Counts:
    """The words one slip away: a letter left out, added, changed or swapped with the next."""
    if len(word) < _LETTERS_FOR_A_SLIP or not word.isalpha():
        return {}
    # One slip leaves a half of the word as it was, unless it swaps the two letters in the middle.
    half = len(word) // 2
    swapped = word[: half - 1] + word[half] + word[half - 1] + word[half + 1 :]
    candidates = spellings.sharing_an_end(catalogue, word, word[:half], word[half:], 1)
    return _within(word, candidates | spellings.counts(catalogue, [swapped]), 1)


def two_slips(catalogue: Catalogue, word: str) -> Counts:
    """For a long word that has its first two letters, or its last three, right."""
    if len(word) < _LETTERS_FOR_TWO_SLIPS or not word.isalpha():
        return {}
    return _within(word, spellings.sharing_an_end(catalogue, word, word[:2], word[-3:], 2), 2)


def _within(word: str, candidates: Counts, most: int) -> Counts:
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    near = process.extract(word, list(candidates), scorer=OSA.distance, score_cutoff=most, limit=None)
    return {spelling: candidates[spelling] for spelling, distance, _place in near if distance}


def halves(word: str) -> list[tuple[str, str]]:
    return [(word[:cut], word[cut:]) for cut in range(1, len(word) - 1)] if len(word) <= _LONGEST_RUN else []


def letters_and_digits(word: str) -> tuple[str, ...]:
    return tuple(_LETTERS_OR_DIGITS.findall(word))


def fewest_words(catalogue: Catalogue, run: str) -> tuple[str, ...]:
    """`cienanosdesoledad` as the words it is made of, or nothing."""
    if len(run) > _LONGEST_RUN:
        return ()
    cuts = list(combinations(range(len(run) + 1), 2))
    known = spellings.counts(catalogue, {run[start:end] for start, end in cuts})
    best: dict[int, tuple[str, ...]] = {0: ()}
    for start, end in cuts:
        if start in best and run[start:end] in known:
            ways = [(*best[start], run[start:end]), *([best[end]] if end in best else [])]
            best[end] = min(ways, key=lambda way: (len(way), -min(map(known.__getitem__, way))))
    # A large catalogue has so many short words that anything is made of them: `as te ro id`.
    found = best.get(len(run), ())
    return found if len(run) >= _LETTERS_A_WORD * len(found) else ()
