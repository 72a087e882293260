"""What the subfields of one CDS/ISIS field say, once the field's role is known."""

import re
from collections.abc import Iterator

from workstation.formats.isis import brackets
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement, marc_place

Parts = list[tuple[str, str]]
"""Subfields with their codes; the text before the first has none."""

_NAMES = ("author", "editor", "translator", "host_author")
_SUBJECTS = ("descriptor", "keyword", "place_subject")
_JOINED = {"call_number": " ", "note": " ", "extent": " ", "series": " ; ", "body": ". "}
_EXTENT_MARKS = {"b": " :", "c": " ;", "e": " +"}
_RELATORS = ((r"ed|comp?\b|compil|coord|dir", "editor"), (r"tr", "translator"))
_ADDRESS = re.compile(r"\s*(?:\w+://|www\.)")


def statements_of(role: str, parts: Parts, label: str) -> Iterator[Statement]:
    if role in _SUBJECTS and len(parts) == 1 and (found := brackets.terms(parts[0][1]))[0]:
        marked, more = found
        yield from (Statement(role.replace("keyword", "descriptor"), term, label) for term in marked)
        if more:
            yield Statement(LOCAL, brackets.plain(parts[0][1]), label)
        return
    parts = [(code, brackets.plain(text).strip()) for code, text in parts]
    role, text, left = _read(role, parts)
    if text:
        yield Statement(role, text, label)
    if left:
        yield Statement(LOCAL, as_typed(left), label)


def _read(role: str, parts: Parts) -> tuple[str, str, Parts]:
    """The role, the value, and the subfields that only say something about it, such as its language."""
    codes = "".join(code for code, _text in parts)
    texts = [text for _code, text in parts]
    if role in (LOCAL, IGNORE):
        return role, as_typed(parts), []
    if (place := marc_place(role)) and not place.codes and codes:
        return role, "".join(f"${code or 'a'}{text}" for code, text in parts), []
    if role in _SUBJECTS:
        terms = [text for code, text in parts if code != "i"]
        return role, " -- ".join(terms), []
    if role in _NAMES:
        return _name(role, parts)
    if role == "meeting" and parts[1:]:
        details = sorted(parts[1:], key=lambda part: "ndp".find(part[0]))
        return role, f"{texts[0]} ({' : '.join(text for _code, text in details)})", []
    if role == "extent" and parts[1:] and all(code in _EXTENT_MARKS for code in codes[-len(parts[1:]) :]):
        return "300", f"$a{texts[0]}" + "".join(f"{_EXTENT_MARKS[c]}${c}{text}" for c, text in parts[1:]), []
    if role in ("body", "series"):
        said = [part for part in parts[1:] if part[0] in "riz"]
        return role, _JOINED[role].join(part[1] for part in parts if part not in said), said
    if role in _JOINED:
        return role, _JOINED[role].join(texts), []
    if role == "pages" and codes == "fl":
        return role, "-".join(texts), []
    if role == "url":
        # Which subfield of LILACS's 8 holds the address changed from one edition of the manual to the next.
        address = next(filter(_ADDRESS.match, texts), "")
        return role, address, [part for part in parts if part[1] not in (address, "Internet")]
    if role == "country" and re.fullmatch("[A-Z]{2}", texts[0]):
        from babel import Locale

        # These formats prescribe ISO 3166, whose codes are not MARC's.
        return role, Locale("en").territories.get(texts[0], texts[0]), parts[1:]
    return role, texts[0], parts[1:]


def _name(role: str, parts: Parts) -> tuple[str, str, Parts]:
    name, rest = parts[0][1], dict(parts[1:])
    if "b" in rest:
        name = f"{name.rstrip(',')}, {rest.pop('b')}"
    if re.fullmatch(r"\d{4}", rest.get("f", "")):
        name += f", {rest.pop('f')}-{rest.pop('h', '')}"
    if role == "author":
        relator = rest.get("r", "").lower()
        role = next((other for pattern, other in _RELATORS if re.match(pattern, relator)), role)
    # An affiliation is worth keeping only with the name it belongs to.
    return role, name, parts if rest else []


def as_typed(parts: Parts) -> str:
    return "".join(f"^{code}{text}" if code else text for code, text in parts)
