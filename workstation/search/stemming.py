"""The forms of a word that the catalogue has. The index keeps words whole; stems are found when asking."""

import tomllib
from collections.abc import Sequence
from functools import cache

from workstation.matching.vocabulary import SMALL_WORDS
from workstation.record.text import nfc, words
from workstation.resources import data_path
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import spellings

LANGUAGES = ("english", "spanish")
# Small in French and Portuguese, but not in `Polo Sur` or `Historia de dos ciudades`.
_SMALL = SMALL_WORDS - {"sur", "dos"}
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
    return word in _SMALL or any(word in _function_words(language) for language in languages)


def stems(typed: Sequence[str], language: str) -> list[str]:
    from Stemmer import Stemmer

    if language == "spanish":
        # Folded words lack the accents by which Snowball knows these endings, and it leaves a z as it is.
        typed = [
            word[:-3] + "z" if word.endswith(("aces", "ices", "oces", "uces")) else word for word in typed
        ]
        typed = [word.replace("logia", "logía") for word in typed]
    # A stemmer keeps the word it is working on, so threads cannot share one.
    return list(Stemmer(language, 0).stemWords(typed))


def forms(catalogue: Catalogue, word: str, languages: Sequence[str]) -> spellings.Counts:
    """The words of the catalogue that share this one's stem in one of these languages; itself too."""
    roots = {language: stems([word], language)[0] for language in languages if word.isalpha()}
    roots = {language: root for language, root in roots.items() if len(root) >= _SHORTEST_STEM}
    if not roots:
        return spellings.counts(catalogue, [word])
    # A stem's last letter may be none of the word's: study and studies are studi, voces is voz.
    start = min((root[:-1] if root[-1] in "eiyzl" else root for root in roots.values()), key=len)
    while not word.startswith(start):
        start = start[:-1]
    known = spellings.beginning_with(catalogue, start if len(start) > 1 else word)
    return {
        form: known[form]
        for language, root in roots.items()
        for form, own in zip(known, stems(list(known), language), strict=True)
        if own == root
    }
