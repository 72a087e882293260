"""Misspelt headings: keys one slip apart, found without comparing all pairs."""

import re
from collections.abc import Iterable, Iterator

from rapidfuzz.distance import OSA

from workstation.record.heading_keys import as_spelt, term_key
from workstation.record.text import fold, nfc, words

_FEW = 12
_WORD = re.compile(r"[^\W_]+")
_ACRONYM = re.compile("[A-Z]{2,4}")
_DESIGNATION = re.compile(r"[A-Z]|[IVXL]+")
# Spanish words that are another noun, or a name, with an accent: Papa and Papá, Ingles and Inglés.
_TWO_WORDS = {
    "bebe", "bebes", "carne", "carnes", "cartel", "carteles", "colon", "comisaria", "comisarias", "cortes",
    "dominico", "gales", "ingles", "leones", "mama", "mamas", "marques", "notaria", "notarias", "papa",
    "papas", "plato", "platos", "sabana", "sabanas", "secretaria", "secretarias", "valido", "validos",
}  # fmt: skip


def compact(text: str) -> str:
    """Equal for texts that differ only in spacing, punctuation, case or accents."""
    return "".join(words(text))


def compact_key(text: str) -> str:
    """As `compact`, but it keeps what tells headings apart: `ñ`, `+` and `#`."""
    return term_key(text).replace(" ", "")


def spelling_of(text: str) -> str:
    """Equal for texts that are one form. Accents count, since Papa is not Papá; so do the signs of C++."""
    return " ".join(re.findall(r"[^\W_]+|[+#]", nfc(text).casefold()))


def could_be_slip(typed: str, meant: str) -> bool:
    """False when the difference between two close texts is what tells two things apart.

    That is a digit or a sign (C, C++), an initial or a numeral (Vitamin A, Felipe II), ñ for n,
    the accent that makes another word, a qualifier that only one has, or an acronym beside a word
    (DBMS, Dams).
    """
    typed, meant = nfc(typed), nfc(meant)
    if re.findall(r"[\d+#]", typed) != re.findall(r"[\d+#]", meant):
        return False
    if not (typed.isascii() and meant.isascii()) and _folding_hides_a_word(typed, meant):
        return False
    if compact(typed) == compact(meant):
        return True
    if ("(" in typed) != ("(" in meant) or (_ACRONYM.fullmatch(typed) and not meant.isupper()):
        return False
    ours, theirs = _WORD.findall(typed), _WORD.findall(meant)
    for end in (0, -1):
        while ours and theirs and compact(ours[end]) == compact(theirs[end]):
            del ours[end], theirs[end]
    return not all(map(_DESIGNATION.fullmatch, ours + theirs))


def _folding_hides_a_word(typed: str, meant: str) -> bool:
    if OSA.distance(compact_key(typed), compact_key(meant)) > OSA.distance(compact(typed), compact(meant)):
        return True
    ours, theirs = set(as_spelt(typed).split()), set(as_spelt(meant).split())
    return bool(_TWO_WORDS & set(map(fold, ours - theirs)) & set(map(fold, theirs - ours)))


class SlipIndex:
    """Finds the keys that are one omission, insertion, substitution or transposition from a given one.

    Set aside the middle letter of a key: one slip leaves either all before it or all after it untouched.
    So keys are filed under both halves, and a crowded half is divided again in the same way.
    """

    def __init__(self, keys: Iterable[str]) -> None:
        by_length: dict[int, list[str]] = {}
        for key in keys:
            by_length.setdefault(len(key), []).append(key)
        self._shelves = {length: _Shelf(same, 0, length) for length, same in by_length.items()}

    def candidates(self, key: str) -> set[str]:
        """The few keys that have to be compared with this one."""
        shelves = (self._shelves.get(len(key) + more) for more in (-1, 0, 1))
        return {found for shelf in shelves if shelf for found in shelf.candidates(key)}

    def near(self, key: str) -> list[str]:
        return sorted(
            other for other in self.candidates(key) if OSA.distance(key, other, score_cutoff=1) == 1
        )


class _Shelf:
    """Keys of one length that differ only between `start` and `end`."""

    __slots__ = ("_end", "_halves", "_keys", "_start")

    def __init__(self, keys: list[str], start: int, end: int) -> None:
        self._keys, self._start, self._end = keys, start, end
        self._halves: tuple[dict[str, _Shelf], dict[str, _Shelf]] | None = None

    def candidates(self, key: str) -> Iterator[str]:
        start, end = self._start, self._end
        if len(self._keys) <= _FEW or end - start < 3:
            yield from self._keys
            return
        middle = (start + end) // 2
        by_first, by_last = self._halves or self._divide(middle)
        shift = len(key) - len(self._keys[0])
        for shelf in (by_first.get(key[start:middle]), by_last.get(key[middle + 1 + shift : end + shift])):
            if shelf:
                yield from shelf.candidates(key)

    def _divide(self, middle: int) -> tuple[dict[str, _Shelf], dict[str, _Shelf]]:
        def filed(shared: slice, start: int, end: int) -> dict[str, _Shelf]:
            groups: dict[str, list[str]] = {}
            for key in self._keys:
                groups.setdefault(key[shared], []).append(key)
            return {half: _Shelf(keys, start, end) for half, keys in groups.items()}

        self._halves = (
            filed(slice(self._start, middle), middle, self._end),
            filed(slice(middle + 1, self._end), self._start, middle + 1),
        )
        return self._halves


def _in_any_order(text: str) -> str:
    return " ".join(sorted(term_key(text).split()))


def variant_groups(texts: Iterable[str]) -> list[list[str]]:
    """Texts that look like one another: equal keys, one slip apart, or the same words in another order."""
    by_key: dict[str, list[str]] = {}
    by_words: dict[str, list[str]] = {}
    ordered = list(dict.fromkeys(texts))
    for text in ordered:
        by_key.setdefault(compact(text), []).append(text)
        by_words.setdefault(_in_any_order(text), []).append(text)
    index = SlipIndex(by_key)
    grouped: set[str] = set()
    groups = []
    # Each group forms around one text. Chaining would join Cats to Dogs by way of Cots and Cogs.
    for text in ordered:
        if text in grouped:
            continue
        key = compact(text)
        close = [other for near in (key, *index.near(key)) for other in by_key[near]]
        alike = [other for other in close if could_be_slip(other, text)]
        alike += by_words[_in_any_order(text)]
        group = [other for other in dict.fromkeys([text, *alike]) if other not in grouped]
        if len(group) > 1:
            grouped.update(group)
            groups.append(group)
    return groups
