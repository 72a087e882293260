"""Several authors in one cell, told apart."""

import re

from workstation.record.names import Name, inverted, is_body, is_given, listed, parse_name
from workstation.record.text import fold, words

_AND = re.compile(r"(,? (?:and|&|y|e|Y|AND) )")
_OTHERS = re.compile(r"[\s,;.]{0,3}\[?\b(?:et\.? al|and others|y otros|e outros)\b\.?\]?\.?", re.IGNORECASE)
_ROLE = re.compile(
    r"(?:\s*[(\[]|,\s*)((?:eds?|comps?|coords?|orgs?|trad|dir|il|editor\w*|compil\w+|coordina\w+)\.?)[)\]]?\.?$"
)
_MIDDLE_INITIAL = re.compile(r"\w\w [A-Z]\. [A-Z]\w+$")


def names_in(cell: str) -> list[tuple[Name, str]]:
    """Each name with its role, if one is written beside it."""
    parts = [part.strip(" ,") for part in re.split(r"[;|\n]| / ", _OTHERS.sub("", cell))]
    named = (part for part in parts if words(part) and fold(part) not in listed("anonymous"))
    return [_with_role(one) for part in named for one in _joined_names(part) if words(one)]


def _with_role(text: str) -> tuple[Name, str]:
    if is_body(text):
        return Name(" ".join(text.split()), "body"), ""
    role = _ROLE.search(text)
    return (inverted(text[: role.start()]), role[1]) if role else (inverted(text), "")


def _joined_names(text: str) -> list[str]:
    """`Ortega y Gasset, José` is one name; `Juan Rulfo y Octavio Paz` is two."""
    if is_body(text):
        return [text]
    first, *rest = _AND.split(text)
    names = [first]
    for joint, following in zip(rest[::2], rest[1::2], strict=True):
        surely = joint.strip(" ,").lower() in ("and", "&")
        inverted = "," in names[-1] and "," in following
        direct = " " in names[-1] and " " in following and "," not in following
        if surely or inverted or (direct and fold(following).partition(" ")[0] not in listed("particles")):
            names.append(following)
        else:
            names[-1] += joint + following
    return [name for several in names for name in _comma_separated(several)]


def _comma_separated(text: str) -> list[str]:
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) < 2 or parse_name(text).dates or _ROLE.search(text):
        return [text]
    if len(parts) % 2 == 0 and len(parts) > 2 and all(map(_only_given, parts[1::2])):
        return [f"{surname}, {given}" for surname, given in zip(parts[::2], parts[1::2], strict=True)]
    if all(" " in part and not _only_given(part) for part in parts):
        direct = all(is_given(part.split()[0]) for part in parts) or _MIDDLE_INITIAL.search(parts[-1])
        initials_last = all(re.search(r" [A-Z]{1,3}$", part) for part in parts)
        ends_in_particle = fold(parts[-1].split()[-1]) in listed("particles")
        if initials_last or ((direct or len(parts) > 2) and not ends_in_particle):
            return parts
    return [text]


def _only_given(text: str) -> bool:
    return all(map(is_given, text.split()))
