"""The condition that `index = value` stands for: names, descriptors, ranges, codes and statuses."""

import re

from workstation.errors import AsientoError
from workstation.holdings.whereabouts import SEARCHED_STATUSES
from workstation.language import LANGUAGES, _, translations
from workstation.record.summary import DOCUMENT_TYPES
from workstation.record.text import fold
from workstation.search.tokens import patterns
from workstation.store.query import Descriptor, Heading, Name, Query, Range, Value, any_of

ON_SHELF = "available"
_NUMERIC = ("year", "number")
_BETWEEN = re.compile(r"\s*\.\.\s*|\s+TO\s+")
_BETWEEN_NUMBERS = re.compile(r"\s*(?:\.\.|[-–]|\bto\b|\ba\b)\s*", re.IGNORECASE)
_JOINED_INITIALS = re.compile(r"\b[A-Z]{2,3}(?=\.?$)|^[A-Z]{2,3}\b")
_DOUBTED_DATE = re.compile(r"(?<=[0-9]{4})\?")
_TRUNCATED_YEAR = re.compile(r"([0-9]{1,3})(?:\*|\?+)")
_COUNTRIES_IN_PARTS = {"us": "u", "xxu": "u", "xxc": "c", "xxk": "k", "uk": "k", "at": "a"}
"""MARC codes the states and provinces of these countries by three letters with this last one."""


def condition(index: str, text: str) -> Query:
    """`index = text`, for an index that is not searched word by word."""
    text = text.strip()
    if index == "author":
        return name(text)
    if index == "descriptor":
        return descriptor(text)
    if index in _NUMERIC:
        return _numbers(index, text)
    if index in ("inventory", "shelf", "class") and len(ends := _BETWEEN.split(text)) == 2:
        return between(index, ends[0], ends[1])
    if index == "shelf":
        return Value("class", text) if text.endswith("*") else Heading(index, text)
    if index == "type":
        return Value(index, _document_type(text))
    if index == "language":
        return any_of(Value(index, code) for code in _codes("languages", text))
    if index == "country":
        return any_of(Value(index, part) for code in _codes("countries", text) for part in _with_parts(code))
    if index == "status":
        return Value(index, _status(text))
    return Value(index, text)


def name(text: str) -> Query:
    text = _DOUBTED_DATE.sub("", text)
    typed = [Name(_words(text))]
    if not text.isupper() and _JOINED_INITIALS.search(text):
        typed.append(Name(_words(_JOINED_INITIALS.sub(lambda joined: " ".join(joined[0]), text))))
    return any_of(typed)


def descriptor(text: str, exact: bool = False) -> Descriptor:
    text = _DOUBTED_DATE.sub("", text)
    _words(text)
    terms = (" ".join(patterns(term)) for term in re.split("--|—", text))
    return Descriptor(tuple(dict.fromkeys(filter(None, terms))), exact)


def between(index: str, low: str, high: str, strict: bool = False) -> Range:
    low, high = low.strip(), high.strip()
    if index in _NUMERIC:
        for end in filter(None, (low, high)):
            if not (end.isascii() and end.isdigit() and len(end) <= 18):
                raise AsientoError(
                    _(
                        "{value} is not a number. Write one, such as 1990, or a range, such as 1990..1999."
                    ).format(value=end)
                )
        if low and high and int(low) > int(high):
            raise AsientoError(
                _("The range runs backwards, from {low} to {high}.").format(low=low, high=high)
            )
    return Range("shelf" if index == "class" else index, low, high, strict)


def _words(text: str) -> tuple[str, ...]:
    if words := patterns(text):
        return words
    raise AsientoError(_("There is no word to look for in “{text}”.").format(text=text))


def _numbers(index: str, text: str) -> Range:
    if index == "year" and (start := _TRUNCATED_YEAR.fullmatch(text)):
        return between(index, start[1].ljust(4, "0"), start[1].ljust(4, "9"))
    ends = _BETWEEN_NUMBERS.split(text, maxsplit=1)
    return between(index, ends[0], ends[-1])


def _names(english: str) -> set[str]:
    return {fold(translations(code).get(english, english)) for code in LANGUAGES if code != "en"} | {
        fold(english)
    }


def _document_type(text: str) -> str:
    for code in DOCUMENT_TYPES:
        if fold(text) == fold(code):
            return code
    for code, label in DOCUMENT_TYPES.items():
        if fold(text) in _names(label):
            return code
    raise AsientoError(_("The types are {types}.").format(types=", ".join(DOCUMENT_TYPES)))


def _status(text: str) -> str:
    """Statuses are stored in English, and may be asked for as they are shown."""
    if fold(text) in (ON_SHELF, "disponible"):
        return ""
    return next((status for status, label in SEARCHED_STATUSES.items() if fold(text) in _names(label)), text)


def _codes(table: str, text: str) -> list[str]:
    """A code stands for itself; anything longer is a name in English, Spanish or French."""
    typed = fold(text)
    if len(typed) <= 3:
        return [typed + "*" * text.endswith("*")]
    from workstation.profile.codes import code_list

    codes = [
        code.code for code in code_list(table).values() if typed in map(fold, (code.en, code.es, code.fr))
    ]
    if not codes:
        raise AsientoError(_("No language or country is called {name}. Try its MARC code.").format(name=text))
    return codes


def _with_parts(code: str) -> list[str]:
    if (last := _COUNTRIES_IN_PARTS.get(code)) is None:
        return [code]
    from workstation.profile.codes import code_list

    return [code, *(part for part in code_list("countries") if part[2:] == last)]
