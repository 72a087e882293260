"""A list of descriptors or names from a spreadsheet: one column, or a thesaurus with its references."""

import re
from collections.abc import Iterator
from itertools import chain, islice, product

from workstation.authority.worksheets import authority_of
from workstation.errors import AsientoError
from workstation.formats.decoding.text import Text
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.formats.tables import delimited
from workstation.formats.tables.sheets import read_rows
from workstation.language import M_
from workstation.profile.worksheet import Values, first
from workstation.record.text import fold

Row = tuple[int, list[str]]

_NAMES = {
    "heading": "heading|headings|descriptor|descriptors|descriptores|descritor|descritores|term|terms|termino"
    "|terminos|termo|subject|subjects|materia|materias|tema|temas|topic|topics|encabezamiento|encabezamientos"
    "|name|names|nombre|nombres|author|authors|autor|autores|preferred term|termino preferido|preflabel|label"
    "|subject heading|subject headings|encabezamiento de materia|established form|forma autorizada"
    "|keyword|keywords|palabra clave|palabras clave|authority|autoridad|assunto|assuntos|150",
    "see": "uf|up|used for|use for|usado por|see from|variant|variants|variante|variantes|synonym|synonyms"
    "|sinonimo|sinonimos|altlabel|rejected|forma rechazada|450",
    "use": "use|usese|usar|see|vease",
    "broader": "bt|tg|ta|broader|broader term|broader terms|termino general|termino generico|generico",
    "narrower": "nt|te|narrower|narrower term|narrower terms|termino especifico|especifico",
    "related": "rt|tr|related|related term|related terms|termino relacionado|relacionado|see also"
    "|vease tambien|vease ademas|550",
    "scope": "sn|na|scope note|scope|note|notes|nota de alcance|nota|notas|definition|definicion|680",
    "source": "source|fuente|670",
    "subdivision": "subdivision|subdivisions|subdivisiones",
    "equivalent": "equivalent|equivalente|translation|traduccion|750",
    "kind": "kind|type|tipo|clase",
    "status": "status|estado",
    "thesaurus": "thesaurus|tesauro",
    "en": "en|english|ingles",
    "es": "es|spanish|espanol",
    "fr": "fr|french|frances",
    "pt": "pt|portuguese|portugues",
}
_COLUMNS = {name: role for role, names in _NAMES.items() for name in names.split("|")}
_LANGUAGES = ("en", "es", "fr", "pt")
_KINDS = {
    "person": "person|persons|persona|personas|personal name|nombre personal|author|authors|autor|autores",
    "body": "body|bodies|corporate body|entidad|entidades|institucion",
    "meeting": "meeting|meetings|conference|congreso|congresos|reunion",
    "place": "place|places|geographic|lugar|lugares|geografico",
    "title": "title|titles|series|titulo|titulos|serie",
    "topic": "topic|topics|subject|descriptor|tema|temas|materia",
    "subdivision": "subdivision|subdivisions|subdivisiones",
}
_KIND_NAMED = {name: kind for kind, names in _KINDS.items() for name in names.split("|")}
_LOOKED_AT = 200
_QUOTED = re.compile(r'"(?:[^"]|"")*"')


def read_list(source: Source, kind: str = "", thesaurus: str = "") -> Iterator[Read | Unreadable]:
    """One authority record for each row. A row with a USE column gives a see-from of that heading."""
    rows = _rows(source)
    head = list(islice(rows, _LOOKED_AT))
    skipped, columns = _header(source, head)
    if skipped:
        kind = kind or _KIND_NAMED.get(fold(head[skipped - 1][1][columns.index("heading")]), "")
    for number, cells in chain(head[skipped:], rows):
        position = M_("row {number}", number=number)
        values = _values(columns, cells)
        values.setdefault("thesaurus", [thesaurus])
        named = _KIND_NAMED.get(fold(first(values, "kind")))
        if not fold(first(values, "heading")):
            yield Unreadable(position, M_("It has no heading."), b"")
        elif first(values, "kind") and not named:
            why = M_("“{kind}” is not one of: {kinds}.", kind=first(values, "kind"), kinds=", ".join(_KINDS))
            yield Unreadable(position, why, b"")
        else:
            values["status"] = ["provisional"] * fold(first(values, "status")).startswith(
                ("provis", "candida")
            )
            meant = [values | {"heading": [use], "see": values["heading"]} for use in values.get("use", ())]
            try:
                for each in meant or [values]:
                    yield Read(authority_of(named or kind or "topic", each).record, position)
            except AsientoError:
                yield Unreadable(position, M_("It has no heading."), b"")


def _values(columns: list[str], cells: list[str]) -> Values:
    values: Values = {}
    for role, cell in zip(columns, cells, strict=False):
        whole = role in ("heading", "scope", "source")
        for part in [cell] if whole else re.split(r"[;|\n]", cell):
            if role and (text := " ".join(part.split())):
                name, text = ("equivalent", f"{role}: {text}") if role in _LANGUAGES else (role, text)
                values.setdefault(name, []).append(text)
    return values


def _rows(source: Source) -> Iterator[Row]:
    if source.packing == "zip":
        return read_rows(source.path)
    text = Text(source)
    rows = delimited.rows(text, _separator(text))
    return ((row.number, row.cells) for row in rows if not row.cells[0].startswith(("# ", "```")))


def _separator(text: Text) -> str:
    """In a list of one heading a line, the commas are the headings' own, quoted or not."""
    lines = list(islice(text.lines(), _LOOKED_AT))
    for line, mark in product(lines[:10], "\t;,|"):
        if sum(fold(cell) in _COLUMNS for cell in line.split(mark)) > 1:
            return mark
    # A comma that separates cells has no space after it; one inside a heading has.
    bare = [line for line in _QUOTED.sub("x", "\n".join(lines)).split("\n") if line.strip()]
    for mark, sign in (("\t", "\t"), (";", ";"), ("|", r"\|"), (",", ",(?! )")):
        if 2 * sum(bool(re.search(sign, line)) for line in bare) > len(bare):
            return mark
    return "\x1f"


def _header(source: Source, rows: list[Row]) -> tuple[int, list[str]]:
    """How many rows come before the first heading, and what each column holds."""
    asked = source.layout.header_row
    for place, (number, cells) in enumerate(rows[:10]):
        columns = [_COLUMNS.get(fold(cell), "") for cell in cells]
        if "heading" not in columns and (languages := [role for role in columns if role in _LANGUAGES]):
            columns[columns.index(languages[0])] = "heading"
        # Further down, one such word alone is a descriptor, unless empty rows set it off from a title.
        apart = place == 0 or sum(map(bool, columns)) > 1 or number > rows[place - 1][0] + 1
        plausible = "heading" in columns and (apart or _is_title(rows[:place], len(cells)))
        if number == asked or (asked is None and plausible):
            if "heading" not in columns:
                columns[min(_first_text_column(rows[place + 1 :]), len(columns) - 1)] = "heading"
            source.assume(
                M_("Row {number} names the columns: {names}.", number=number, names="; ".join(cells))
            )
            if unread := [cell for cell, role in zip(cells, columns, strict=True) if cell and not role]:
                source.assume(M_("These columns were not read: {names}.", names="; ".join(unread)))
            return place + 1, columns
    column = _first_text_column(rows)
    source.assume(M_("No row names the columns. Headings are read from column {number}.", number=column + 1))
    return 0, [*[""] * column, "heading"]


def _is_title(above: list[Row], width: int) -> bool:
    return width > 1 and all(sum(map(bool, cells)) == 1 for _number, cells in above)


def _first_text_column(rows: list[Row]) -> int:
    """Past any column of numbers or codes."""
    for column in range(max((len(cells) for _number, cells in rows), default=0)):
        cells = [row[column] for _number, row in rows if column < len(row)]
        if 2 * sum(bool(re.search(r"[^\W\d]{3}(?![-_]?\d)", cell)) for cell in cells) > len(rows):
            return column
    return 0
