"""Files that are in none of our formats: saying what they are, and what to do instead."""

import csv
import re
from collections import Counter
from itertools import islice

from workstation.errors import AsientoError
from workstation.formats.decoding.encodings import UTF8, WINDOWS
from workstation.formats.decoding.text import wide_encoding
from workstation.formats.source import Source
from workstation.language import N_, _

_DOCUMENT = N_(
    "{path} is a document, not a file of records. If it holds a table, paste that into a spreadsheet."
)
_DATABASE = N_("{path} is another program's database or its backup. Export the records as MARC or CSV.")
_SIGNS = (
    (rb"%PDF|\{\\rtf", _DOCUMENT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0", N_("{path} is a picture, not a file of records.")),
    (
        rb"Rar!|7z\xbc\xaf|(?s:.{257})ustar",
        N_("{path} is an archive of a kind not read here. Unpack it first."),
    ),
    (rb"\0\x01\0\0Standard (?:Jet|ACE)|PGDMP|[\x03\x30\x83\x8b\xf5].[\x01-\x0c][\x01-\x1f]..\0\0", _DATABASE),
    (rb"(?is)(?:\s*(?:--|/\*|#)[^\n]*\n)*\s*(?:CREATE|DROP|INSERT INTO|SET) [^\n]*[;(]\s*\n", _DATABASE),
)
_ISIS_PARTS = (".xrf", ".fdt", ".fst", ".pft", ".cnt", ".ifp", ".l01", ".l02", ".n01", ".n02", ".iyp")


def refuse_if_foreign(source: Source) -> None:
    """For what is known by sight."""
    if source.path.suffix.lower() in _ISIS_PARTS:
        message = _("{path} is part of a CDS/ISIS database. Import its master file, which ends in .mst.")
        raise AsientoError(message.format(path=source.path))
    if not {"word/document.xml", "ppt/presentation.xml"}.isdisjoint(source.members):
        raise AsientoError(_(_DOCUMENT).format(path=source.path))
    for sign, message in _SIGNS:
        if re.match(sign, source.head[:4000]):
            raise AsientoError(_(message).format(path=source.path))


def is_table(source: Source) -> bool:
    """Whether text that is in no other format has columns, or at least a heading that we know."""
    from workstation.formats.mapping.roles import has_title, roles_of_headings
    from workstation.formats.tables.exporters import exporter_of

    head = source.head[:60_000]
    try:
        text = head.decode(wide_encoding(head) or UTF8)
    except UnicodeDecodeError as error:
        text = head.decode(error.encoding if error.start > len(head) - 5 else WINDOWS, "replace")
    lines = [line for line in re.split("[\r\n]+", text.replace("\0", "").lstrip("\ufeff")) if line.strip()]
    for separator in "\t;,|":
        rows = list(islice(csv.reader(lines, delimiter=separator), 60))
        # In prose a space follows each comma.
        widths = Counter(sum(not cell.startswith(" ") or separator in "\t|" for cell in row) for row in rows)
        if 2 * sum(count for width, count in widths.items() if width > 1) > len(rows) > 1 and (
            2 * widths.most_common(1)[0][1] > len(rows)
        ):
            return True
        for row in rows:
            cells = [cell.strip() for cell in row]
            if exporter_of(cells) or (len(row) > 12 and not any(cell.startswith(" ") for cell in row)):
                return True
            if all(len(cell.split()) <= 4 for cell in cells[:2]) and has_title(roles_of_headings(cells)):
                return True
    return False
