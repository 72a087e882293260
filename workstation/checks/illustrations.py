"""The illustration codes of 008/18-21 that a collation calls for."""

from functools import cache, lru_cache

from workstation.automaton.rules import pattern_file
from workstation.record.text import words

GENERAL = "a"


@lru_cache(maxsize=2000)
def illustration_codes(details: str) -> str:
    """In alphabetical order, from the text of 300 $b: `il., mapas` gives `ab`."""
    found = words(details)
    return "".join(
        code
        for code, (whole, beginnings) in _terms().items()
        if any(word in whole or word.startswith(beginnings) for word in found)
    )


@cache
def _terms() -> dict[str, tuple[list[str], tuple[str, ...]]]:
    listed = {code: terms.split() for code, terms in sorted(pattern_file("words")["illustrations"].items())}
    return {code: (terms, tuple(t[:-1] for t in terms if t.endswith("*"))) for code, terms in listed.items()}
