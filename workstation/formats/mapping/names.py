"""Authors as people type them: several to a cell, in direct or inverted order, with dates and roles."""

import re
import tomllib
from functools import cache
from typing import NamedTuple

from workstation.record.text import fold, words
from workstation.resources import data_path

_AND = re.compile(r"(,? (?:and|&|y|e|Y|AND) )")
_OTHERS = re.compile(r"[\s,;.]{0,3}\[?\b(?:et\.? al|and others|y otros|e outros)\b\.?\]?\.?", re.IGNORECASE)
_DATES = re.compile(r"[\s,]{0,3}\(?(?<![\w-])(\d{4}\??-(?:\d{4}\??)?)\)?\.?$")
_ROLE = re.compile(
    r"(?:\s*[(\[]|,\s*)((?:eds?|comps?|coords?|orgs?|trad|dir|il|editor\w*|compil\w+|coordina\w+)\.?)[)\]]?\.?$"
)
_MIDDLE_INITIAL = re.compile(r"\w\w [A-Z]\. [A-Z]\w+$")
_INITIALS = re.compile(r"(?:[^\W\d_]\.[ -]?)+[^\W\d_]?|[^\W\d_]|[A-Z]{2,3}")


class Name(NamedTuple):
    text: str
    kind: str
    """surname (it comes first), forename (there is no surname) or body."""
    dates: str = ""
    role: str = ""
    guessed: bool = False
    """It was in direct order, and its surname could begin at more than one word."""


@cache
def _listed(kind: str) -> frozenset[str]:
    listed = tomllib.loads(data_path("maps", "names.toml").read_text(encoding="utf-8"))[kind]
    return frozenset(listed.split() if isinstance(listed, str) else listed)


def names_in(cell: str) -> list[Name]:
    parts = [part.strip(" ,") for part in re.split(r"[;|\n]| / ", _OTHERS.sub("", cell))]
    named = (part for part in parts if words(part) and fold(part) not in _listed("anonymous"))
    return [name_of(one) for part in named for one in _joined_names(part) if words(one)]


def _is_body(text: str) -> bool:
    return not _listed("bodies").isdisjoint(words(text))


def _joined_names(text: str) -> list[str]:
    """`Ortega y Gasset, José` is one name; `Juan Rulfo y Octavio Paz` is two."""
    if _is_body(text):
        return [text]
    first, *rest = _AND.split(text)
    names = [first]
    for joint, following in zip(rest[::2], rest[1::2], strict=True):
        surely = joint.strip(" ,").lower() in ("and", "&")
        inverted = "," in names[-1] and "," in following
        direct = " " in names[-1] and " " in following and "," not in following
        if surely or inverted or (direct and fold(following).partition(" ")[0] not in _listed("particles")):
            names.append(following)
        else:
            names[-1] += joint + following
    return [name for listed in names for name in _comma_separated(listed)]


def _comma_separated(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) < 2 or _DATES.search(text) or _ROLE.search(text):
        return [text]
    if len(parts) % 2 == 0 and len(parts) > 2 and all(map(_only_given, parts[1::2])):
        return [f"{surname}, {given}" for surname, given in zip(parts[::2], parts[1::2], strict=True)]
    if all(" " in part and not _only_given(part) for part in parts):
        direct = all(_is_given(part.split()[0]) for part in parts) or _MIDDLE_INITIAL.search(parts[-1])
        initials_last = all(re.search(r" [A-Z]{1,3}$", part) for part in parts)
        ends_in_particle = fold(parts[-1].split()[-1]) in _listed("particles")
        if initials_last or ((direct or len(parts) > 2) and not ends_in_particle):
            return parts
    return [text]


def _is_given(word: str) -> bool:
    return fold(word) in _listed("given") or bool(_INITIALS.fullmatch(word))


def _only_given(text: str) -> bool:
    return all(map(_is_given, text.split()))


def name_of(text: str) -> Name:
    text = " ".join(text.split())
    if _is_body(text):
        return Name(text, "body")
    role = dates = ""
    if found := _ROLE.search(text):
        text, role = text[: found.start()], found[1]
    if (found := _DATES.search(text)) and found.start():
        text, dates = text[: found.start()], found[1]
    surname, _comma, given = (part.strip() for part in text.partition(","))
    guessed = False
    if fold(given) in _listed("suffixes") and " " in surname:
        suffix = given
        surname, given, guessed = _inverted(surname.split())
        given += f", {suffix}"
    elif not given:
        surname, given, guessed = _inverted(re.sub(r"\.(?=[^\W\d_]{3})", ". ", surname).split())
    if not given:
        return Name(surname, "forename", dates, role)
    return Name(f"{surname}, {given}", "surname", dates, role, guessed)


def _inverted(parts: list[str]) -> tuple[str, str, bool]:
    keys = [fold(part) for part in parts]
    if len(parts) < 2:
        return " ".join(parts), "", False
    if len(parts) > 2 and keys[-1] in _listed("suffixes"):
        surname, forenames, guessed = _inverted(parts[:-1])
        return surname, f"{forenames}, {parts[-1]}", guessed
    initials = [bool(_INITIALS.fullmatch(part)) for part in parts]
    if (
        initials[-1]
        and not initials[0]
        and not (parts[0].isupper() and parts[-1].isalpha() and parts[-1][1:])
    ):
        start = initials.index(True)
        return " ".join(parts[:start]), " ".join(parts[start:]), False
    given = [key in _listed("given") for key in keys]
    if given[-1] and keys[-1] not in _listed("also_surnames") and not (given[0] or any(initials)):
        start = given.index(True)
        return " ".join(parts[:start]), " ".join(parts[start:]), True
    start = _surname_start(parts, keys, initials)
    full_words = sum(not initial for initial in initials)
    return " ".join(parts[start:]), " ".join(parts[:start]), full_words > 2


def _surname_start(parts: list[str], keys: list[str], initials: list[bool]) -> int:
    last = len(parts) - 1
    if last < 2:
        return last
    if keys[last] in _listed("kinship"):
        return last - 1
    if keys[last - 1] in ("y", "i") and parts[last - 1].islower() and last > 2:
        return last - 2
    before = last - 1
    while before > 0 and keys[before] in _listed("particles"):
        before -= 1
    portuguese = not _listed("portuguese").isdisjoint(keys) or any(c in "ãõç" for c in "".join(parts).lower())
    spanish = (
        keys[0] in _listed("given") or keys[before] in _listed("surnames") or keys[before].endswith("ez")
    )
    if (
        before
        and spanish
        and not portuguese
        and not initials[before]
        and keys[before] not in _listed("given")
    ):
        return before
    # An article belongs to the surname (Le Guin); a preposition stays behind (Assis, Machado de).
    capitalised = before + 1 < last and parts[before + 1].istitle()
    return before + 1 if capitalised else last - (keys[last - 1] in ("la", "le"))
