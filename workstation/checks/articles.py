"""Initial articles, which a title does not file under."""

import re
from functools import cache, lru_cache

from workstation.automaton.rules import pattern_file
from workstation.record.text import fold, nfc, words

# Marks, then a word, then what parts it from the first filing character.
_BEGINNING = re.compile(r"[\W_]*?('?[^\W\d_][^\W\d_]{0,4}[\u0300-\u036f]*)(['’ʼ-]|(?=\s))[\W_]*(?=\w)")
_MOST_SKIPPED = 9


def nonfiling_count(title: str, language_code: str = "") -> int:
    """How many characters the initial article takes, with the marks and spaces around it."""
    word, count = _first_word(title)
    if word not in _all_articles():
        return 0
    known = _articles(language_code)
    if word not in known and not (word == "a" and known is _articles("") and _seems_english(title)):
        return 0
    return 0 if f"{fold(title[:40])} ".startswith(_exceptions()) else count


def possible_count(title: str, language_code: str | None = None) -> int:
    """The count if the title is in another language than the record's, or in any language at all."""
    word, count = _first_word(title)
    if language_code and word in pattern_file("words")["filing"]["doubtful"].split():
        return count if word in _articles("eng") and _seems_english(title) else 0
    return count if word in _all_articles() else 0


def _first_word(title: str) -> tuple[str, int]:
    found = _BEGINNING.match(title)
    if not found or found.end() > _MOST_SKIPPED:
        return "", 0
    word = nfc(found[1]).lower() + found[2].replace("’", "'").replace("ʼ", "'")
    return word if word in _all_articles() else word.lstrip("'"), found.end()


@lru_cache(maxsize=600)
def _articles(language_code: str) -> frozenset[str]:
    given = pattern_file("words")
    if not language_code:
        return frozenset(given["filing"]["likely"].split())
    if language_code in ("und", "mul", "zxx") or not language_code.isalpha():
        return _articles("")
    return frozenset(given["articles"].get(language_code, "").split() + given["filing"]["always"].split())


@cache
def _all_articles() -> frozenset[str]:
    return frozenset(" ".join(pattern_file("words")["articles"].values()).split())


@cache
def _exceptions() -> tuple[str, ...]:
    return tuple(f"{fold(beginning)} " for beginning in pattern_file("words")["filing"]["exceptions"])


def _seems_english(title: str) -> bool:
    return not set(pattern_file("words")["filing"]["english"].split()).isdisjoint(words(title))
