"""A personal name as people type it: its parts, whether it is a person's at all, and its inverted form."""

import re
from functools import cache
from typing import NamedTuple

from workstation.record.text import fold, words
from workstation.resources import data_path

_DATE = r"(?:(?:[a-z]+\.? )*-?\d{3,4}[^()]*?)"
_DATES = re.compile(rf"(?:, ?({_DATE})|,? \(({_DATE})\)|,? (\d{{4}}\??-(?:\d{{4}}\??)?))\.?$")
_FULLER = re.compile(r" (\([^()]+\))(?=,|$)")
_SUFFIX = re.compile(r"(?:, ?| )([Jj]n?r\b\.?|Sr\b\.?|2nd|3rd|4th)(?=[ ,]|$)|, (II|III|IV)$")
_NUMERAL = re.compile(r"(.+) ([IVX]+)")
# Yu. and Th. are each one letter of another alphabet.
_INITIALS = re.compile(
    r"(?:(?:[^\W\d_]|Y[aeou]|[CKPSTZ]h)\.[ -]?)+[^\W\d_]?|[^\W\d_](?:-[^\W\d_]\.?)?|[A-ZÀ-Þ]{2,3}"
)


class Name(NamedTuple):
    text: str
    kind: str
    """surname (it comes first), forename (no surname comes first) or body."""
    numeral: str = ""
    fuller: str = ""
    title: str = ""
    dates: str = ""
    guessed: bool = False
    """It was in direct order, and its surname could begin at more than one word."""

    @property
    def indicator(self) -> str:
        return {"forename": "0", "surname": "1", "body": "2"}[self.kind]

    @property
    def subfields(self) -> list[tuple[str, str]]:
        """With the commas between them, and no closing mark."""
        parts = [part for part in zip("abqcd", (self.text, *self[2:6]), strict=True) if part[1]]
        commas = ["," * (code in "cd") for code, _text in parts[1:]]
        return [(code, text + comma) for (code, text), comma in zip(parts, [*commas, ""], strict=False)]

    def __str__(self) -> str:
        return " ".join(text for _code, text in self.subfields)


@cache
def listed(kind: str) -> frozenset[str]:
    import tomllib

    found = tomllib.loads(data_path("maps", "names.toml").read_text(encoding="utf-8"))[kind]
    return frozenset(found.split() if isinstance(found, str) else found)


def is_initials(word: str) -> bool:
    return bool(_INITIALS.fullmatch(word))


def is_given(word: str) -> bool:
    return fold(word) in listed("given") or is_initials(word)


def parse_name(text: str) -> Name:
    """The parts of a person's name. Its words stay in the order in which they were typed."""
    text, dates, fuller, title, numeral = " ".join(text.split()), "", "", "", ""
    if (found := _DATES.search(text)) and found.start():
        text, dates = text[: found.start()], found[found.lastindex or 0]
    parts = re.split(", ?", text)
    # After a single comma, King and Earl are forenames unless they are of somewhere.
    ranked = (at for at, part in enumerate(parts) if at and _is_title(words(part), at > 1 or " " in part))
    if at := next(ranked, 0):
        text, title = ", ".join(parts[:at]), ", ".join(parts[at:])
    elif found := _SUFFIX.search(text):
        text, title = text[: found.start()] + text[found.end() :], found[1] or found[2]
    if found := _FULLER.search(text[-80:]) if text.endswith(")") else None:
        text, fuller = text.removesuffix(found[0]).rstrip(","), found[1]
    if at and "," not in text and (found := _NUMERAL.fullmatch(text)):
        text, numeral = found.groups()
    return Name(text, "surname" if "," in text else "forename", numeral, fuller, title, dates)


def _is_title(keys: list[str], ranks: bool) -> bool:
    first, *rest = keys or [""]
    if rest and rest[0] not in ("de", "del", "of", "da", "do", "consorte", "consort"):
        return False
    return first in listed("titles") or (ranks and first in listed("ranks"))


def is_body(text: str) -> bool:
    """`Bank of Mexico`, but not `Bank, Melissa` or `Bank M.`"""
    personal = re.fullmatch(r"[^\s,]+(?:, ?([^\s,]+)(?: \w\.)*| ((?:\w\.)+))", text)
    if personal and (is_given(personal[1] or personal[2]) or listed("bodies").isdisjoint(words(text)[1:])):
        return False
    return not listed("bodies").isdisjoint(words(text))


def is_person(text: str) -> bool:
    """Whether a heading that could be of any kind is surely a person's."""
    name = parse_name(text)
    forenames = name.text.partition(",")[2].split()
    # Guerra is a surname too, so only what follows the comma can name an event.
    if is_body(name.text) or not listed("events").isdisjoint(map(fold, forenames)):
        return False
    known = forenames and (fold(forenames[0]) in listed("given") or (name.dates and forenames[0].istitle()))
    return bool(known or name.title)


def inverted(text: str) -> Name:
    """The name as a heading: `Octavio Paz` and `Paz O.` get their surname first, and a comma."""
    name = parse_name(text)
    surname, _comma, given = (part.strip() for part in _with_its_comma(name.text).partition(","))
    parts = re.sub(r"\.(?=[^\W\d_]{3})", ". ", surname).split()
    if given:
        return name._replace(text=f"{surname}, {given}", kind="surname")
    if len(parts) < 2 or name.numeral or _is_title(words(name.title), True):
        return name._replace(text=surname, kind="forename")
    if len(parts) > 2 and fold(parts[0]) in ("sor", "fray") and not name.title:
        titled = f"{' '.join(parts[1:])}, {parts[0]}"
        return inverted(titled)._replace(dates=name.dates)
    if len(parts) > 2 and parts[-1] in ("II", "III", "IV"):
        if all(fold(part) in listed("given") for part in parts[:-1]):
            return name._replace(text=" ".join(parts[:-1]), numeral=parts[-1])
        name = name._replace(title=parts.pop())
    surnames, forenames, guessed = _divided(parts)
    return name._replace(text=f"{' '.join(surnames)}, {' '.join(forenames)}", kind="surname", guessed=guessed)


def _with_its_comma(text: str) -> str:
    """The point is the key beside the comma: `Paz. Octavio`. But `Fco. Martín` is in direct order."""
    found = re.fullmatch(r"([^,.]*?([^\W\d_]{2,}))\. ?([^\W\d_][^,]*)", text)
    if (
        not found
        or is_initials(f"{found[2]}.")
        or fold(found[2]) in listed("shortened") | listed("addresses")
    ):
        return text
    forenames = all(is_given(word) or fold(word) in listed("particles") for word in found[3].split())
    whole_word = len(found[2]) > 4 or fold(found[2]) in listed("surnames")
    return f"{found[1]}, {found[3]}" if forenames or whole_word else text


def _divided(parts: list[str]) -> tuple[list[str], list[str], bool]:
    keys = [fold(part) for part in parts]
    initials = [is_initials(part) for part in parts]
    in_capitals = parts[0].isupper() and parts[-1].isalpha() and parts[-1][1:]
    if initials[-1] and not initials[0] and not in_capitals:
        start = len(parts) - initials[::-1].index(False)
        return parts[:start], parts[start:], False
    # Capitals among small letters mark the surname: Elena PRADO RUIZ.
    capitals = [part.isupper() and len(part) > 3 and part.isalpha() for part in parts]
    if capitals[-1] and parts[0].istitle() and all(capitals[(start := capitals.index(True)) :]):
        return parts[start:], parts[:start], False
    if capitals[0] and parts[-1].istitle() and not any(capitals[(start := capitals.index(False)) :]):
        return parts[:start], parts[start:], False
    given = [key in listed("given") for key in keys]
    if given[-1] and keys[-1] not in listed("also_surnames") and not (given[0] or any(initials)):
        return parts[: given.index(True)], parts[given.index(True) :], True
    start = _surname_start(parts, keys)
    return parts[start:], parts[:start], initials.count(False) > 2


def _surname_start(parts: list[str], keys: list[str]) -> int:
    last = len(parts) - 1
    if last < 2:
        return last
    if keys[last] in listed("kinship"):
        return last - 1
    if keys[last - 1] in ("y", "i") and parts[last - 1].islower() and last > 2:
        return last - 2
    before = last - 1
    while before > 0 and keys[before] in listed("particles"):
        before -= 1
    portuguese = not listed("portuguese").isdisjoint(keys) or any(c in "ãõç" for c in "".join(parts).lower())
    spanish = keys[0] in listed("given") or keys[before] in listed("surnames") or keys[before].endswith("ez")
    if before and spanish and not (portuguese or is_given(parts[before])):
        return before
    # An article belongs to the surname (Le Guin); a preposition stays behind (Assis, Machado de), and
    # takes a Spanish article with it (Torre, Guillermo de la).
    with_de = parts[last - 2 : last] == ["de", "la"]
    capitalised = before + 1 < last and parts[before + 1].istitle()
    return before + 1 if capitalised else last - (keys[last - 1] in ("la", "le") and not with_de)
