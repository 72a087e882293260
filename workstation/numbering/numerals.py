"""The numbers of volumes and issues: Arabic, Roman or letters, alone or combined as 7/8."""

import re

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.pattern import Level

_ROMAN = (
    ("M", 1000), ("CM", 900), ("D", 500), ("CD", 400), ("C", 100), ("XC", 90), ("L", 50), ("XL", 40),
    ("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1),
)  # fmt: skip
_WITH_DIGITS = re.compile(r"(\D*)([0-9]{1,9})(\D*)")


def roman(number: int) -> str:
    text = ""
    for letters, worth in _ROMAN:
        times, number = divmod(number, worth)
        text += letters * times
    return text


def _from_roman(level: Level, text: str) -> int:
    """0 if it is not one. A lone C or D is a letter, unless the pattern or its being a volume says not."""
    if level.scheme.startswith("b") or (
        len(text) == 1 and text.upper() not in "IVX" and "rn" not in level.scheme and level.code != "a"
    ):
        return 0
    number, rest = 0, text.upper()
    for letters, worth in _ROMAN:
        while rest.startswith(letters):
            number, rest = number + worth, rest[len(letters) :]
    return number if roman(number) == text.upper() else 0


def numbers_in(level: Level, text: str) -> tuple[int, int]:
    """The first and the last, which differ in a combined issue."""
    parts = text.split("/")
    return _number(level, parts[0].strip()), _number(level, parts[-1].strip())


def _number(level: Level, text: str) -> int:
    if found := _WITH_DIGITS.fullmatch(text):
        return int(found[2])
    if number := _from_roman(level, text):
        return number
    if re.fullmatch(r"([A-Za-z])\1*", text):
        return ord(text[0].upper()) - ord("A") + 1 + 26 * (len(text) - 1)
    raise AsientoError(_("'{text}' is not a number for {caption}").format(text=text, caption=level.caption))


def written(level: Level, number: int, like: str) -> str:
    """In the manner of an earlier number."""
    like = like.split("/")[-1].strip()
    if found := _WITH_DIGITS.fullmatch(like):
        return f"{found[1]}{number:0{len(found[2]) if found[2].startswith('0') else 1}d}"
    times, letter = divmod(number - 1, 26)
    text = roman(number) if _from_roman(level, like) else chr(ord("A") + letter) * (times + 1)
    return text.lower() if like.islower() else text
