"""The keys that a profile's files may have, and the kind of value that each takes."""

import re
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from typing import Any

from workstation.errors import AsientoError
from workstation.language import LANGUAGES, _
from workstation.profile.codes import CODE_LISTS
from workstation.profile.library import AUTHOR_MARKS, FORMAT, LIBRARY_FILE, RULES, Document
from workstation.profile.lookups import ACTIONS
from workstation.profile.worksheet import CANONICAL_FORMS, TYPES
from workstation.record.text import nfc, printable

Where = tuple[str | int, ...]
"""A file's name, then the keys that lead to a value in it."""
Shape = Callable[[Where, Any], None]

_NAME = re.compile(r"[^\W_][\w-]*")
_LARGEST = 99_999


class ProfileError(AsientoError):
    def __init__(self, where: Where, reason: str) -> None:
        super().__init__(reason)
        self.where = where


def unknown(where: Where, given: object, known: Collection[str]) -> ProfileError:
    near = get_close_matches(str(given), known, 1)
    if near:
        reason = _("“{given}” is not known here. Is it “{near}”?").format(given=given, near=near[0])
    else:
        listed = ", ".join(filter(None, known))
        reason = _("“{given}” is not known here. Choose among: {known}.").format(given=given, known=listed)
    return ProfileError(where, reason)


def _text(where: Where, value: Any) -> None:
    if not isinstance(value, str) or printable(value) != nfc(value):
        raise ProfileError(where, _("One line of text in quotation marks is expected."))


def _flag(where: Where, value: Any) -> None:
    if not isinstance(value, bool):
        raise ProfileError(where, _("Either true or false is expected."))


def _count(least: int, most: int = _LARGEST) -> Shape:
    def check(where: Where, value: Any) -> None:
        if type(value) is not int or not least <= value <= most:
            reason = _("A whole number from {least} to {most} is expected.")
            raise ProfileError(where, reason.format(least=least, most=most))

    return check


def _limit(where: Where, value: Any) -> None:
    if type(value) not in (int, float):
        _text(where, value)


def _format(where: Where, value: Any) -> None:
    _count(1)(where, value)
    if value > FORMAT:
        raise ProfileError(where, _("This profile was written by a newer version of Asiento."))


def _one_of(known: Collection[str]) -> Shape:
    def check(where: Where, value: Any) -> None:
        _text(where, value)
        if value not in known:
            raise unknown(where, value, known)

    return check


def _list(item: Shape) -> Shape:
    def check(where: Where, value: Any) -> None:
        if not isinstance(value, list):
            raise ProfileError(where, _("A list in square brackets is expected."))
        for index, one in enumerate(value):
            item((*where, index), one)

    return check


def _items(where: Where, value: Any) -> list[tuple[str, Any]]:
    if not isinstance(value, dict):
        raise ProfileError(where, _("A table of keys and values is expected."))
    return list(value.items())


def _table(keys: Mapping[str, Shape], *required: str) -> Shape:
    def check(where: Where, value: Any) -> None:
        for key, one in _items(where, value):
            if key not in keys:
                raise unknown((*where, key), key, keys)
            keys[key]((*where, key), one)
        for key in required:
            if not value.get(key):
                raise ProfileError(where, _("“{key}” is missing.").format(key=key))

    return check


def _each(item: Shape, *, named: bool = True) -> Shape:
    def check(where: Where, value: Any) -> None:
        for key, one in _items(where, value):
            _text((*where, key), key)
            if named and not _NAME.fullmatch(key):
                raise ProfileError((*where, key), _("A name is made of letters, digits, - and _."))
            item((*where, key), one)

    return check


def _wording(where: Where, value: Any) -> None:
    (_table(dict.fromkeys(LANGUAGES, _text)) if isinstance(value, dict) else _text)(where, value)


_FIELD = _table(
    {
        **dict.fromkeys(("label", "hint"), _wording),
        **dict.fromkeys(("required", "hidden", "literal"), _flag),
        **dict.fromkeys(("occurrences", "length", "shortest"), _count(0)),
        **dict.fromkeys(("minimum", "maximum"), _limit),
        **dict.fromkeys(("needs", "reads"), _list(_text)),
        **dict.fromkeys(("help", "pattern", "lookup", "subfields", "default"), _text),
        **dict.fromkeys(("complete", "choices", "heading", "marc", "form", "role", "indicators"), _text),
        "lines": _count(1, 20),
        "type": _one_of(TYPES),
        "canonical": _one_of(("", *CANONICAL_FORMS)),
    }
)
_WORKSHEET = _table(
    {
        **dict.fromkeys(("title", "about"), _wording),
        **dict.fromkeys(("kind", "leader"), _text),
        **dict.fromkeys(("fields", "constants"), _list(_text)),
        "fixed": _each(_text),
        "field": _each(_FIELD),
    },
    "fields",
)
_ENTRY = _table(
    {
        **dict.fromkeys(("name", "message", "translation"), _wording),
        "values": _list(_text),
        "action": _one_of(ACTIONS),
    },
    "values",
)
_LOOKUP = _table(
    {
        **dict.fromkeys(("title", "message"), _wording),
        "codes": _one_of(CODE_LISTS),
        "otherwise": _one_of(ACTIONS),
        "entries": _list(_ENTRY),
    }
)
_ANY_FILE = {"profile": _table({"format": _format}), "file": _each(lambda where, value: None)}
_LIBRARY = _table(
    {
        **_ANY_FILE,
        "library": _table(
            {
                "agency": _text,
                "language": _one_of(("", *LANGUAGES)),
                "rules": _one_of(RULES),
                "author_mark": _one_of(AUTHOR_MARKS),
            }
        ),
        "defaults": _each(_text),
        "shortcuts": _each(_each(_text, named=False), named=False),
    }
)
_DEFINITIONS = _table(
    {**_ANY_FILE, "field": _each(_FIELD), "worksheet": _each(_WORKSHEET), "lookup": _each(_LOOKUP)}
)


def check_shape(file: str, document: Document) -> None:
    """Raise a ProfileError at the first key or value that a TOML file of the profile cannot have."""
    # A newer format may have keys that this version does not know, so the version is looked at first.
    _ANY_FILE["profile"]((file, "profile"), document.get("profile", {}))
    (_LIBRARY if file == LIBRARY_FILE else _DEFINITIONS)((file,), document)
