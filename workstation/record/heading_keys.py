"""What makes two headings one. Case, accents and punctuation do not count; `ñ`, `+` and `#` do."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from workstation.record.text import fold, nfc

_SIGNS = re.compile("([+#]+)")
_PLAIN = str.maketrans("ñ", "n", "+#")
_APOSTROPHES = re.compile("['’ʻʼʹʺ]")
_WORD = re.compile(r"[^\W_]+")


def key_of(terms: Iterable[str]) -> str:
    """Each term followed by `|`: a heading's key starts with the keys of its broader forms."""
    return "".join([term_key(term) + "|" for term in terms])


@lru_cache(maxsize=5_000)
def term_key(term: str) -> str:
    return with_signs(term, _folded_but_for_enye)


def as_spelt(text: str) -> str:
    """Like a term's key, with the accents too."""
    return with_signs(text, lambda part: " ".join(_WORD.findall(_APOSTROPHES.sub("", nfc(part).casefold()))))


def accents_of(text: str) -> str:
    """Tells apart the spellings that share a key, Papa and Papá. Empty for one without accents."""
    return "" if text.isascii() or (spelt := as_spelt(text)).isascii() else spelt


def begun_key(typed: str) -> str:
    """How the keys of the headings that go on from this text begin."""
    return "|".join(map(term_key, typed.split("--")))


def plain_key(key: str) -> str:
    """The key as somebody who types no `ñ` and no signs would ask for it."""
    return key.translate(_PLAIN)


def _folded_but_for_enye(text: str) -> str:
    if text.isascii() or "ñ" not in (lower := nfc(text).lower()):
        return fold(text)
    return "ñ".join(fold(f"x{part}x")[1:-1] for part in lower.split("ñ")).strip()


def with_signs(text: str, folded: Callable[[str], str]) -> str:
    """A sign joins the word before it, or else the first word: `#MeToo` is still found under M."""
    if "+" not in text and "#" not in text and "♯" not in text:
        return folded(text)
    found: list[str] = []
    leading = ""
    for place, piece in enumerate(_SIGNS.split(text.replace("♯", "#"))):
        if place % 2 == 0:
            found += folded(piece).split()
        elif found:
            found[-1] += piece
        else:
            leading += piece
    return " ".join([found[0] + leading, *found[1:]]) if found else ""
