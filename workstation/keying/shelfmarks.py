"""A call number made of a class number, an author mark and a mark for the title."""

from workstation.checks.articles import nonfiling_count
from workstation.record.text import words

# The Library of Congress Cutter table: the letters at which the digits 2, 3, 4… begin.
_AFTER_VOWEL = "adlnprsu"
_AFTER_S = ("a", "ch", "e", "h", "m", "t", "u", "w")
_AFTER_QU = "aaeiorty"
_AFTER_CONSONANT = "aaeioruy"
_FURTHER = "aaeimptw"


def cutter(word: str) -> str:
    start = 2 if word.startswith("qu") else 1
    row = _AFTER_VOWEL if word[0] in "aeiou" else _AFTER_S if word[0] == "s" else _AFTER_CONSONANT
    rows = (_AFTER_QU if start == 2 else row, _FURTHER)
    rests = filter(None, (word[start:], word[start + 1 :]))
    digits = (max(1 + sum(first <= rest for first in row), 2) for row, rest in zip(rows, rests, strict=False))
    return word[0].upper() + "".join(map(str, digits))


def call_number(style: str, class_number: str, author: str, title: str, language: str) -> str:
    """A work with no author is marked by its title."""
    work = "".join(words(title[nonfiling_count(title, language) :]))
    name = "".join(words(author.partition(",")[0]))
    name, work = (name, work) if name else (work, "")
    if not name:
        return class_number
    if style == "letters" or not (name.isascii() and name[0].isalpha()):
        return f"{class_number} {name[:3].upper()} {work[:3]}".strip()
    return f"{class_number} {cutter(name)}{work[:1] if work[:1].isalpha() else ''}"
