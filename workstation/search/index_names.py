"""The indexes that a query can name, in English and in Spanish."""

import re

from workstation.language import language
from workstation.record.text import fold
from workstation.store.query import ANYWHERE

# The first of each is its name in Spanish.
_ALIASES = {
    ANYWHERE: "todo",
    "author": "autor au",
    "title": "título ti",
    "maintitle": "tituloprincipal",
    "subject": "tema materia su",
    "descriptor": "descriptor",
    "series": "serie",
    "conference": "congreso conferencia",
    "publisher": "editorial editor",
    "place": "lugar",
    "edition": "edición",
    "journal": "revista",
    "notes": "notas note nota",
    "abstract": "resumen",
    "year": "año date anio fecha",
    "language": "idioma lengua",
    "country": "país",
    "type": "tipo",
    "class": "clase clasificacion",
    "shelf": "signatura",
    "callnumber": "topográfica",
    "isbn": "isbn issn",
    "control": "control control_number",
    "number": "número",
    "inventory": "inventario",
    "barcode": "barras",
    "branch": "sucursal",
    "status": "estado",
}
INDEXES = {fold(name): index for index, aliases in _ALIASES.items() for name in (index, *aliases.split())}

ORDERED = ("year", "number", "inventory", "shelf", "class", "title", "author")
"""The indexes that have a before and an after."""

_TAG = re.compile(r"([0-9]{3})(?:\$?([a-z0-9]+))?")


def index_named(name: str) -> str | None:
    """The index with this name; a MARC tag, with or without subfield codes, names itself."""
    if (tag := _TAG.fullmatch(name.lower())) and not name[3:4].isdigit():
        return f"{tag[1]}${tag[2]}" if tag[2] else tag[1]
    return INDEXES.get(fold(name))


def name_of(index: str) -> str:
    """As the person's language calls it."""
    return _ALIASES.get(index, index).split()[0] if language() == "es" else index


def is_tag(index: str) -> bool:
    return index[0].isdigit()
