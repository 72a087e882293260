"""MARC-8, both ways, on pymarc's copy of the Library of Congress code tables.

pymarc cannot write MARC-8, and its reader prints what it cannot convert instead of telling its caller.
"""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

ASCII, ANSEL, EAST_ASIAN = "B", "E", "1"
_SHORT_ESCAPES = "gbp"
_ESCAPE = re.compile("\x1b([\x20-\x2f]{0,3})([\x30-\x7e]?)")
_REFERENCE = re.compile("&#x([0-9A-Fa-f]{4,6});")
# A mark that spans two letters is two halves in MARC-8 and one character in Unicode.
_HALVES = {"\u0361": "\ufe20\ufe21", "\u0360": "\ufe22\ufe23"}
_SPANNING = re.compile("\ufe20([^\ufe20\ufe21]{1,4})\ufe21|\ufe22([^\ufe22\ufe23]{1,4})\ufe23")
_SPANNED = re.compile("([\u0360\u0361])([\u0300-\u035f]*[^\u0300-\u036f])")


class Converted(NamedTuple):
    text: str
    faults: int
    """Bytes and escape sequences that MARC-8 does not define."""


@cache
def _sets() -> dict[str, dict[int, tuple[str, bool]]]:
    """Each set by its final character; codes lack the high bit, since a set may serve as G0 or G1."""
    from pymarc.marc8_mapping import CODESETS, ODD_MAP

    sets = {
        chr(final): {code & 0x7F7F7F: (chr(point), bool(mark)) for code, (point, mark) in table.items()}
        for final, table in CODESETS.items()
    }
    sets[EAST_ASIAN].update({code: (chr(point), False) for code, point in ODD_MAP.items()})
    return sets


def decode(data: bytes) -> Converted:
    """One field, or any stretch at whose start the default sets are in force. The text is composed."""
    text = data.decode("latin-1")
    faults = 0
    if not text.isascii() or "\x1b" in text:
        text, faults = _convert(text, eight_bit=True)
    return Converted(composed(_REFERENCE.sub(_referred, text)), faults)


def without_escapes(text: str) -> str:
    """Finish the work of a converter that left MARC-8 escape sequences in Unicode text."""
    return _convert(text, eight_bit=False).text


def composed(text: str) -> str:
    if text.isascii():
        return text
    joined = _SPANNING.sub(lambda span: f"\u0361{span[1]}" if span[1] else f"\u0360{span[2]}", text)
    return unicodedata.normalize("NFC", joined)


def _referred(reference: re.Match[str]) -> str:
    point = int(reference[1], 16)
    storable = point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF and not 0x1D <= point <= 0x1F
    return chr(point) if storable else reference[0]


def _convert(text: str, *, eight_bit: bool) -> Converted:
    sets = _sets()
    working = [ASCII, ANSEL]
    written: list[str] = []
    marks: list[str] = []
    faults = place = 0
    while place < len(text):
        character = text[place]
        if escape := character == "\x1b" and _ESCAPE.match(text, place):
            faults += not _designate(working, escape[1], escape[2])
            place = escape.end()
            continue
        code, width, is_mark = ord(character), 1, False
        if marks and character == "&" and (reference := _REFERENCE.match(text, place)):
            written += [reference[0], *marks]
            marks, place = [], reference.end()
            continue
        if character in "\x1e\x1f":
            width = 2 if character == "\x1f" else 1
            written += [*marks, text[place : place + width]]
            working, marks = [ASCII, ANSEL], []
            place += width
            continue
        if code > 0x20 and (eight_bit or code < 0x80):
            name = ANSEL if 0x80 <= code < 0xA0 else working[code >> 7]
            if name == EAST_ASIAN:
                triple = re.split("[\x1b\x1e\x1f]", text[place : place + 3])[0]
                code, width = int.from_bytes(triple.encode("latin-1", "replace")), len(triple)
            found = sets[name].get(code & 0x7F7F7F)
            if found is None and code < 0x80:
                found = (character, False)
                faults += 1
            character, is_mark = found or ("\ufffd", False)
            faults += found is None
        place += width
        # MARC-8 puts a mark before its letter, Unicode after it.
        if is_mark:
            marks.append(character)
        else:
            written += [character, *marks]
            marks = []
    return Converted("".join(written + marks), faults)


def _designate(working: list[str], intermediates: str, final: str) -> bool:
    name = ASCII if (intermediates, final) == ("", "s") else final
    if name not in _sets() or intermediates.strip("$(,)-!"):
        return False
    working[")" in intermediates or "-" in intermediates] = name
    return True


@cache
def _codes() -> dict[str, tuple[str, bytes, bool]]:
    """Each character with the set that holds it, its bytes there, and whether it is a mark."""
    codes: dict[str, tuple[str, bytes, bool]] = {}
    for name in "BESNQ234bp1":
        for code, (character, is_mark) in _sets()[name].items():
            if code >> 16 != 0x7F and character != "\x1b":
                data = code.to_bytes(3) if name == EAST_ASIAN else bytes([code | 0x80 * (name == ANSEL)])
                codes.setdefault(character, (name, data, is_mark))
    # These two are one vendor's additions, which other systems do not read.
    return {character: code for character, code in codes.items() if character not in "\u2026\u201c"}


def encode(text: str) -> tuple[bytes, str]:
    """A field's bytes, and the characters MARC-8 lacks, which are written as `&#xXXXX;`."""
    text = _REFERENCE.sub(lambda literal: "&#x0026;" + literal[0][1:], text)
    if text.isascii() and "\x1b" not in text:
        return text.encode(), ""
    codes = _codes()
    text = "".join(c if c in codes else _decomposed(c) for c in unicodedata.normalize("NFC", text))
    text = _SPANNED.sub(lambda span: span[2].join(_HALVES[span[1]]), text)
    units: list[tuple[str, bytes]] = []
    letter: int | None = None
    lacking = ""
    for place, character in enumerate(text):
        name, data, is_mark = codes.get(character, ("", b"", False))
        if is_mark and letter is not None:
            units.insert(letter, (name, data))
            letter += 1
        elif name and not is_mark:
            structural = character == "\x1f" or text[place - 1 : place] == "\x1f"
            letter = None if structural else len(units)
            units.append((name, data))
        else:
            lacking += character
            letter = None
            units.append((ASCII, b"&#x%04X;" % ord(character)))
    return _with_escapes(units), lacking


def _decomposed(character: str) -> str:
    """As few parts as MARC-8 has codes for: it has `ơ`, so `ớ` is that and an acute."""
    parts = unicodedata.decomposition(character).split()
    if not parts or parts[0].startswith("<"):
        return character
    first, *marks = (chr(int(part, 16)) for part in parts)
    whole = (first if first in _codes() else _decomposed(first)) + "".join(marks)
    return whole if all(part in _codes() for part in whole) else character


def _with_escapes(units: list[tuple[str, bytes]]) -> bytes:
    written = bytearray()
    working = ASCII
    for name, data in [*units, (ASCII, b"")]:
        if name == ANSEL:
            # ANSEL stays in G1 throughout, but not every reader looks there amid three-byte characters.
            name = ASCII if working == EAST_ASIAN else working
        if name != working:
            if working in _SHORT_ESCAPES:
                written += b"\x1bs"
            if name != ASCII or working not in _SHORT_ESCAPES:
                lead = "" if name in _SHORT_ESCAPES else "$" if name == EAST_ASIAN else "("
                written += f"\x1b{lead}{name}".encode()
            working = name
        written += data
    return bytes(written)
