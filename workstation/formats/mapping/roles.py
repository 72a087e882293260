"""The roles a value can have outside MARC: what a column, a citation's tag or a CDS/ISIS tag is read as."""

import re
import tomllib
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.text import words
from workstation.resources import data_path

LOCAL, IGNORE = "local", "ignore"
ROLES = {
    "id": N_("Control number"), "type": N_("Document type"), "title": N_("Title"), "subtitle": N_("Subtitle"),
    "responsibility": N_("Statement of responsibility"), "other_title": N_("Other title"),
    "author": N_("Authors"), "surname": N_("Author's surname"), "forename": N_("Author's given name"),
    "editor": N_("Edited by"), "translator": N_("Translator"), "body": N_("Corporate author"),
    "meeting": N_("Conference"), "year": N_("Year"), "place": N_("Place"), "publisher": N_("Publisher"),
    "country": N_("Country"), "edition": N_("Edition"), "extent": N_("Physical description"),
    "series": N_("Series"), "isbn": "ISBN", "issn": "ISSN", "doi": "DOI", "url": "URL",
    "language": N_("Language"), "descriptor": N_("Descriptors"), "keyword": N_("Keywords"),
    "place_subject": N_("Geographic descriptors"), "abstract": N_("Abstract"), "note": N_("Notes"),
    "thesis": N_("Thesis"), "institution": N_("Awarding institution"), "report_number": N_("Report number"),
    "journal": N_("Journal"), "host": N_("Host title"), "host_author": N_("Host author"),
    "source": N_("Journal or host, by type"), "volume": N_("Volume"), "issue": N_("Issue number"),
    "pages": N_("Pages"), "first_page": N_("First page"), "last_page": N_("Last page"),
    "series_number": N_("Number in the series"),
    "call_number": N_("Call number"), "inventory": N_("Inventory number"), "barcode": N_("Barcode"),
    "branch": N_("Branch"), "copies": N_("Number of copies"), "copy_status": N_("Status of the copy"),
    "copy_material": N_("Kind of material of the copy"),
    "copy_note": N_("Note on the copy"), LOCAL: N_("Keep in a local note (590)"), IGNORE: N_("Leave out"),
}  # fmt: skip
NAME_ROLES = ("author", "editor", "translator")
COPY_ROLES = (
    "inventory",
    "barcode",
    "branch",
    "call_number",
    "copies",
    "copy_status",
    "copy_material",
    "copy_note",
)

_MARC_PLACE = re.compile(
    r"(?:marc|tag|campo|field)?[ =_]*(?P<tag>\d{3}|ldr)(?:[ ._]*(?P<indicators>[\d#\\_]{2})(?![a-z\d]))?"
    r"(?:[ ._-]*(?P<codes>(?:[$‡|^] ?[a-z\d] ?)+|[a-z]{1,3}\b))?(?:\s+[-:(]?\s*[^\W\d].*)?",
    re.IGNORECASE,
)
_SMALL_WORDS = {"de", "del", "la", "el", "do", "da", "of", "the", "s", "es", "as"}
_NUMBER_WORDS = {"n", "no", "nº", "nro", "num", "nr"}


class Statement(NamedTuple):
    """One value as the file gave it."""

    role: str
    text: str
    label: str = ""
    """What the file called it, for the local note that keeps it if it has no better place."""
    style: str = ""
    """How its names are written, where the file shows that: see `names`."""
    relator: str = ""
    """What its names did for the work."""


class MarcPlace(NamedTuple):
    tag: str
    indicators: str
    codes: str

    def __str__(self) -> str:
        codes = "".join(f"${code}" for code in self.codes)
        return " ".join(filter(None, (self.tag, self.indicators.replace(" ", "#"), codes)))


@cache
def marc_place(written: str) -> MarcPlace | None:
    """`245`, `245a`, `245 $a$b`, `856 40 $u` or `LDR`."""
    found = _MARC_PLACE.fullmatch("LDR" if written.lower() in ("leader", "000") else written.strip())
    if not found:
        return None
    codes = re.sub(r"[\W_]", "", found["codes"] or "").lower()
    return MarcPlace(found["tag"].upper(), re.sub(r"\D", " ", found["indicators"] or ""), codes)


def role_title(role: str) -> str:
    return _(ROLES[role]) if role in ROLES else role


def role_named(name: str) -> str:
    """The role that a person names, by its own name, by a usual heading or as a MARC field."""
    if role := (name.lower() if name.lower() in ROLES else role_of_heading(name)):
        return role
    raise AsientoError(
        _("“{name}” is not a role. Use a MARC tag such as 245$a, or one of: {roles}.").format(
            name=name, roles=", ".join(ROLES)
        )
    )


def role_of_heading(heading: str) -> str | None:
    if len(heading) > 80:
        return None
    if place := marc_place(heading):
        return str(place)
    if role := _meanings("headings").get(_key(heading)):
        return role
    # `Título (245 $a)`, `Autor (apellido, nombre)`, `Título / Title`, `dc.title`
    parts = re.split(r"\((?!e?s\))|[/\[]|^dc[.:]", heading.rstrip(")] "))
    return next(
        filter(None, (_meanings("headings").get(_key(part)) for part in parts[: 1 if parts[0] else 2])), None
    )


def roles_of_headings(headings: Sequence[str]) -> list[str | None]:
    """A whole row, in which a vague heading such as `Nombre` takes a role that no other has."""
    roles = [role_of_heading(heading) for heading in headings]
    if sum(bool(role and marc_place(role)) for role in roles) > 1:
        # A spreadsheet takes the heading 020 for the number 20.
        roles = [
            h.zfill(3) if re.fullmatch("[1-9][0-9]?", h) else r for h, r in zip(headings, roles, strict=True)
        ]
    keys = [_key(heading) for heading in headings]
    for role in ("forename", "title", "issue", "id", "copy_status"):
        if (
            role in roles
            or (role == "issue" and not {"journal", "source"}.intersection(roles))
            or (role == "copy_status" and not {"inventory", "barcode"}.intersection(roles))
            or (role == "forename" and "surname" not in roles)
            or (role == "title" and has_title(roles))
        ):
            continue
        vague = _keys(_vocabulary()["fallbacks"][role])
        for place, key in enumerate(keys):
            free = roles[place] is None or (role, roles[place]) == ("forename", "author")
            if free and (key in vague or (role == "title" and re.search(r"\b(titulo|titl)\b", key))):
                roles[place] = role
                break
    return roles


def has_title(roles: Sequence[str | None]) -> bool:
    return any(role == "title" or (role or "").startswith("245") for role in roles)


def document_type_named(text: str) -> str | None:
    return _meanings("types").get(_key(text))


def copy_status_named(text: str) -> str | None:
    status = _meanings("statuses").get(_key(text))
    return "" if status == "available" else status


def hints(kind: str, heading: str) -> bool:
    """Whether a heading that is not understood whole has a word of this kind."""
    return not _keys(_vocabulary()["hints"][kind]).isdisjoint(_key(heading).split())


def _key(heading: str) -> str:
    kept = [
        "numero" if word in _NUMBER_WORDS else word
        for word in words(re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading[:200]))
        if word not in _SMALL_WORDS
    ]
    stems = [re.sub(r"(?<=\w{3})\d+$|(?<=\w{3})(?:es|s|e)$", "", word) for word in kept if not word.isdigit()]
    return " ".join(stems)


def _keys(listed: str) -> set[str]:
    return {_key(heading) for heading in listed.split(";")}


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads(data_path("maps", "columns.toml").read_text(encoding="utf-8"))


@cache
def _meanings(table: str) -> dict[str, str]:
    return {key: name for name, listed in _vocabulary()[table].items() for key in _keys(listed)}
