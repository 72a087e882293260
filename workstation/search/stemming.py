"""The forms of a word that the catalogue has. The index keeps words whole; stems are found when asking."""

import tomllib
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib import import_module

from workstation.matching.vocabulary import SMALL_WORDS
from workstation.record.text import nfc, words
from workstation.resources import data_path
from workstation.store.catalogue import Catalogue

LANGUAGES = ("english", "spanish")
_SHORTEST_STEM = 3
_SPANISH_LETTERS = frozenset("áéíóúñ¿¡")
_TELLING = {"english": "the of and in for on to with", "spanish": "el la los las de del y en para por sobre"}


@cache
def _function_words(language: str) -> frozenset[str]:
    lists = tomllib.loads(data_path("stop_words.toml").read_text(encoding="utf-8"))
    return frozenset(f"{lists[language[:3]]} {_TELLING[language]}".split())


def languages_of(text: str) -> tuple[str, ...]:
    """The language that its small words and accents point to, or both."""
    typed = words(text)
    signs = {language: sum(word in _function_words(language) for word in typed) for language in LANGUAGES}
    signs["spanish"] += bool(_SPANISH_LETTERS & set(nfc(text).lower()))
    return tuple(language for language in LANGUAGES if signs[language] == max(signs.values()))


def is_function_word(word: str, languages: Sequence[str] = LANGUAGES) -> bool:
    return word in SMALL_WORDS or any(word in _function_words(language) for language in languages)


@lru_cache(maxsize=50_000)
def stem(word: str, language: str) -> str:
    if language == "spanish":
        # Folded words lack the accents by which Snowball knows these endings, and it leaves a z as it is.
        word = word.removesuffix("ces") + "z" if word.endswith(("aces", "ices", "oces", "uces")) else word
        word = word.replace("logia", "logía")
    # A stemmer keeps the word it is working on, so threads cannot share one.
    stemmer = getattr(import_module(f"snowballstemmer.{language}_stemmer"), f"{language.title()}Stemmer")()
    return str(stemmer.stemWord(word))


def forms(catalogue: Catalogue, word: str, languages: Sequence[str]) -> frozenset[str]:
    """The word itself, and those that share its stem in one of these languages."""
    found = {word}
    for language in languages:
        root = stem(word, language)
        if len(root) >= _SHORTEST_STEM and word.isalpha():
            # A stem's last letter may be none of the word's: study and studies are studi, voces is voz.
            start = root[:-1] if root[-1] in "eiyzl" else root
            while not word.startswith(start):
                start = start[:-1]
            known = catalogue.words.beginning_with(start if len(start) > 1 else word)
            found.update(form for form, _records in known if stem(form, language) == root)
    return frozenset(found)
