"""The indexes that a query can name, in English and in Spanish."""

import re

from workstation.record.text import fold
from workstation.store.query import ANYWHERE

_ALIASES = {
    ANYWHERE: "todo",
    "author": "autor au",
    "title": "titulo ti",
    "maintitle": "tituloprincipal",
    "subject": "tema materia su",
    "descriptor": "",
    "series": "serie",
    "conference": "congreso conferencia",
    "publisher": "editorial editor",
    "place": "lugar",
    "edition": "edicion",
    "journal": "revista",
    "notes": "note nota notas",
    "abstract": "resumen",
    "year": "date ano anio fecha",
    "language": "idioma lengua",
    "country": "pais",
    "type": "tipo",
    "class": "clase clasificacion",
    "shelf": "signatura",
    "isbn": "issn",
    "control": "control_number",
    "number": "numero",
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


def is_tag(index: str) -> bool:
    return index[0].isdigit()
