"""The field definition table (.fdt) beside a CDS/ISIS database: what its tags are called."""

import re

from workstation.formats.decoding import encodings
from workstation.formats.mapping.roles import marc_place, role_of_heading
from workstation.formats.source import Source
from workstation.record.text import fold, printable

# CDS/ISIS: a name in 30 columns, subfields in 20, then tag, length, type and whether it repeats.
_CLASSIC = re.compile(r"(?P<name>.{30}).*?(?P<tag>\d+) +\d+ +\d +\d\s*")
_ABCD = re.compile(r"(?!S\||H\||L\|)\w+\|(?P<tag>\d+)\|(?P<name>[^|]*)\|.*")
# Names that cataloguers give to fields and nobody to a spreadsheet's columns. The first that fits holds.
_WORDINGS = (
    (r"imprint|pie de imprenta|imprenta", "260"),
    (r"collation|colacion|colacao", "extent"),
    (r"(autor|author|entrada|entry).* (inst|corp|colec|colet)|^corporate|^entidad", "body"),
    (r"^(autor|author|personal author|personal$)", "author"),
    (r"^(titul|title).* (trad|transl|paral|orig|altern)|(added|other|parallel).* title", "other_title"),
    (r"^(titul|title).* (revista|journal|seri)", "journal"),
    (r"^(titul|title)", "title"),
    (r"^(descri[pt]+or|materia[s ]|materia$|subject)", "descriptor"),
    (r"^sign.* top", "call_number"),
    (r"inventario|tombo|accession n", "inventory"),
    (r"^(conference|meeting)s?( main entry)?$", "meeting"),
    (r"^(year|ano|fecha|date) (of|de) (publ|edic)", "year"),
)


def field_names(source: Source) -> dict[str, str]:
    """By tag, without leading zeros. Empty if there is no table."""
    data = source.beside(".fdt") or b""
    encoding = encodings.UTF8 if encodings.is_mostly_utf8(data) else encodings.guess_code_page(data)
    lines = re.split("[\r\n]+", encodings.decode(data, encoding).lstrip("\ufeff"))
    entries = filter(None, (_ABCD.fullmatch(line) or _CLASSIC.fullmatch(line) for line in lines))
    names = {
        entry["tag"].lstrip("0"): printable(re.sub(r"\[\d*\]?\s*$", "", entry["name"])).strip()
        for entry in entries
    }
    return {tag: name for tag, name in names.items() if tag and name}


def named_roles(names: dict[str, str]) -> dict[str, str]:
    """The roles that the names make plain."""
    return {tag: role for tag, name in names.items() if (role := _role(name))}


def _role(name: str) -> str | None:
    role = role_of_heading(name)
    worded = next((role for pattern, role in _WORDINGS if re.search(pattern, fold(name))), None)
    if worded in ("260", "body") or not role or marc_place(role):
        return worded
    return role
