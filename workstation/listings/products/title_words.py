"""The words of a title that say something of its subject."""

import re
import tomllib
from functools import cache, lru_cache

from workstation.matching.vocabulary import SMALL_WORDS
from workstation.record.filing import filing_key
from workstation.resources import data_path

# \w leaves out combining marks, which belong to the word.
_LETTER = r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0963\u0e31-\u0e4e\ufe20-\ufe2f])"
_WORD = re.compile(rf"{_LETTER}+(?:['’]{_LETTER}+)*")
_ELIDED = re.compile(r"\b(?:[dl]|qu|dell|all|nell)['’]", re.IGNORECASE)

_word_key = lru_cache(maxsize=20_000)(filing_key)


@cache
def _stop_words(language_code: str) -> frozenset[str]:
    """When the language is not known, those of English and Spanish."""
    lists = tomllib.loads(data_path("stop_words.toml").read_text(encoding="utf-8"))
    return SMALL_WORDS.union((lists.get(language_code) or f"{lists['eng']} {lists['spa']}").split())


def is_significant(key: str, language_code: str) -> bool:
    """Of a word's filing key. Single letters and numbers are not."""
    return len(key) > 1 and key[0].isalpha() and key not in _stop_words(language_code)


def keywords(title: str, language_code: str) -> dict[str, re.Match[str]]:
    """Each significant word by filing key, where it first stands; all the words of `1984` or `Who we are`."""
    every: dict[str, re.Match[str]] = {}
    for word in _WORD.finditer(_ELIDED.sub(lambda elided: " " * len(elided[0]), title)):
        if key := _word_key(word[0]):
            every.setdefault(key, word)
    return {key: word for key, word in every.items() if is_significant(key, language_code)} or every
