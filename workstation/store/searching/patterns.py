"""Truncated words, and the conditions that only the text of a record can settle."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from workstation.record.marc import Record
from workstation.record.text import has_ideographs, signed_words, spaced
from workstation.store.indexes.words import STAFF_NOTES, WORD_INDEXES, indexed, passages, staff_passages
from workstation.store.query import Empty, Near, Or, Query, Words

Span = tuple[int, int]
"""The places of the first and the last word."""

_WILDCARD = re.compile(r"[*?\[]")


def is_literal(word: str) -> bool:
    return not _WILDCARD.search(word)


def literal_start(word: str) -> str:
    return _WILDCARD.split(word, maxsplit=1)[0]


def apart(words: Sequence[str]) -> Sequence[str]:
    """Words as the index has them: an ideograph is one, and needs no wildcard beside it."""
    text = " ".join(words)
    return [word for word in spaced(text).split() if word.strip("*?[]")] if has_ideographs(text) else words


@lru_cache(maxsize=512)
def word_pattern(word: str) -> re.Pattern[str]:
    """For `fullmatch`."""
    first, *rest = (
        part.replace("+", r"\+").replace("?", ".").replace("[", "(?:").replace("]", ")?")
        for part in re.split(r"\*+", word)
    )
    # An atomic group takes the earliest place for each middle part, so many stars cannot make it explode.
    middle = "".join(f".*{part}" if "(" in part else f"(?>.*?{part})" for part in rest[:-1])
    return re.compile(first + middle + (f".*{rest[-1]}" if rest else ""))


def fits(pattern: str, word: str) -> bool:
    return word_pattern(pattern).fullmatch(word) is not None


def name_fits(typed: tuple[str, ...], name: str) -> bool:
    """Whether a name has every typed word. A letter that is no word of it must begin another forename."""
    surname, comma, forenames = name.partition(",")
    unused = [(word, not comma) for word in signed_words(surname)] + [
        (word, True) for word in signed_words(forenames)
    ]
    initials = []
    for pattern in sorted(typed, key=lambda pattern: len(pattern) == 1):
        if used := next((entry for entry in unused if fits(pattern, entry[0])), None):
            unused.remove(used)
        elif len(pattern) == 1:
            initials.append(pattern)
        else:
            return False
    letters = iter([word[0] for word, is_forename in unused if is_forename])
    return all(initial in letters for initial in initials)


def holds(query: Words | Near | Empty, record: Record) -> bool:
    texts = _texts(query.index, record)
    if isinstance(query, Empty):
        return not any(texts)
    return any(_spans(query, text) for text in texts)


def _texts(index: str, record: Record) -> Iterator[list[str]]:
    if columns := WORD_INDEXES.get(index):
        for field in record.fields:
            yield from (text.split() for column, text in passages(field) if column in columns)
        return
    if index == STAFF_NOTES:
        yield from (text.split() for field in record.fields for text in staff_passages(field))
        return
    tag, _, codes = index.partition("$")
    for field in record.all(tag):
        values = [value for code, value in field.subfields if not codes or code in codes]
        yield indexed(field.content if field.is_control else " ".join(values)).split()


def _spans(query: Query, text: list[str]) -> set[Span]:
    match query:
        case Words(_, typed):
            wanted = apart(typed)
            size = len(wanted)
            first = word_pattern(wanted[0]).fullmatch
            return {
                (start, start + size - 1)
                for start in range(len(text) - size + 1)
                if first(text[start]) and all(map(fits, wanted, text[start : start + size], strict=False))
            }
        case Or(parts):
            return {span for part in parts for span in _spans(part, text)}
        case Near(_, left, right):
            lefts = _spans(left, text)
            rights = _spans(right, text) if lefts else ()
            return {(min(a[0], b[0]), max(a[1], b[1])) for a in lefts for b in rights if _close(query, a, b)}
    raise TypeError(query)


def _close(query: Near, left: Span, right: Span) -> bool:
    if query.distance is None:
        return True
    apart = right[0] - left[1] if query.ordered else max(right[0] - left[1], left[0] - right[1])
    return 1 <= apart <= query.distance
