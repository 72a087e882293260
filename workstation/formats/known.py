"""The formats we know, and telling them apart by their content."""

import re
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from workstation.errors import AsientoError
from workstation.formats.decoding.encodings import MARC8, UTF8, WINDOWS
from workstation.formats.decoding.text import wide_encoding
from workstation.formats.foreign import refuse_if_foreign
from workstation.formats.isis.master_file import is_master_file
from workstation.formats.marc.directory import RECORD_START
from workstation.formats.source import Source
from workstation.language import N_, _


@dataclass(frozen=True, slots=True)
class Format:
    name: str
    title: str
    about: str
    module: str
    """Has `read(source)` and `write(records, output)`, and is imported when needed."""
    endings: tuple[str, ...]
    encodings: tuple[str, ...] = (UTF8,)
    """Those offered for writing, the default first; none for a format that is only read."""

    @property
    def is_table(self) -> bool:
        return self.module.startswith("tables.")

    def code(self) -> ModuleType:
        return import_module(f"workstation.formats.{self.module}")


_PAGES = (UTF8, WINDOWS, "cp850")
FORMATS = {
    format.name: format
    for format in (
        Format(
            "marc",
            "MARC 21 (ISO 2709)",
            N_("For Koha and most library systems"),
            "marc.iso2709",
            (".mrc", ".marc"),
            (UTF8, MARC8),
        ),
        Format("marcxml", "MARCXML", N_("Whole records of any length"), "marc.marcxml", (".xml",)),
        Format("marcjson", "MARC-in-JSON", N_("Whole records, for programs"), "marc.marcjson", (".json",)),
        Format(
            "mrk",
            "MARCMaker (.mrk)",
            N_("Whole records as text, for MarcEdit"),
            "marc.mrk",
            (".mrk",),
            _PAGES,
        ),
        Format("isis", "CDS/ISIS", N_("For ABCD and WinISIS"), "isis.database", (".iso",), _PAGES),
        Format("tagged", "MARCOLMEX", N_("Tagged text"), "marc.marcolmex", (".txt",), _PAGES),
        Format("ris", "RIS", N_("Citations for Zotero and EndNote"), "citations.ris", (".ris",), _PAGES),
        Format("bibtex", "BibTeX", N_("Citations for LaTeX"), "citations.bibtex", (".bib",), _PAGES),
        Format(
            "csv", "CSV", N_("A table of the main fields"), "tables.delimited", (".csv",), (*_PAGES, "utf-16")
        ),
        Format("xlsx", "Excel (.xlsx)", N_("A table of the main fields"), "tables.xlsx", (".xlsx",)),
        Format(
            "tinydb", "TinyDB", N_("The whole catalogue, with its history"), "tinydb_dump", (".tinydb.json",)
        ),
        Format("aleph", "Aleph sequential", "", "marc.aleph", (), ()),
        Format("line", "Line MARC", "", "marc.line_marc", (), ()),
        Format("wos", "Web of Science", "", "citations.web_of_science", (), ()),
        Format("medline", "MEDLINE", "", "citations.medline", (), ()),
        Format("endnote", "EndNote (.enw)", "", "citations.endnote", (), ()),
        Format("xls", "Excel (.xls)", "", "tables.xls_ods", (), ()),
        Format("ods", "OpenDocument (.ods)", "", "tables.xls_ods", (), ()),
        Format("html", "HTML", "", "tables.html_tables", (), ()),
    )
}

_ISIS_START = re.compile(rb"\s*\d{5}[ -~]{7}\d{5}[ -~]{7}[\d\r\n]{12,}[#\x1e]")
_SIGNS = (
    ("mrk", r"^[ \t]*=(?:LDR|\d{3})[ \t\xa0]"),
    ("aleph", r"^\d{9} \w{3}.. [A-Z] (?:\$\$\w|[A-Z]{2}$|.{5}[a-z]{3})"),
    ("line", r"^(?:LDR|LEADER|000):?[ \t]+.{5}[a-z]{2}.{11,}\n+(?:\d{3}|FMT)"),
    ("line", r"^\d{5}[a-z]{2}.{13}4.*\n(?:\(.*\n)*\d{3} "),
    ("line", r"^(?:1[0135][01]|200|245)[ \t\d#\\_:]{1,7}(?:\$\$?|[|‡ǂ_*])[a6].*\n+(?:\d{3}|[ \t]|\Z)"),
    ("ris", r"^[ \t]*TY\s{1,3}[-–—]"),
    ("wos", r"^(?:FN .*\s+VR |PT [A-Z]\s*\n[A-Z][A-Z0-9] )"),
    ("bibtex", r"^[ \t]*@[A-Za-z]+\s*[{(]"),
    ("tagged", r"^[ \t]*(?:\d{3}P?>\s*\S\S?\s*\$|FIN>|FCAP>)"),
    ("medline", r"^(?:PMID|STAT|FAU |OWN )-"),
    ("endnote", r"^%0 [A-Z]|^%[AT] .*\n%[A-Z] "),
    ("ris", r"^(?:TI|T1|AU|ER)  -"),
)


def format_named(name: str) -> Format:
    if found := FORMATS.get(name.lower()):
        return found
    raise AsientoError(
        _("There is no format called {name}. These are known: {names}.").format(
            name=name, names=", ".join(FORMATS)
        )
    )


def format_by_ending(file_name: str) -> Format | None:
    name = file_name.lower().removesuffix(".gz").removesuffix(".xz")
    fitting = [
        (len(end), format.name) for format in FORMATS.values() for end in format.endings if name.endswith(end)
    ]
    return FORMATS[max(fitting)[1]] if fitting else None


def format_of(source: Source) -> Format:
    """File names lie, so only the content counts."""
    if name := _workbook_format(source):
        return FORMATS[name]
    refuse_if_foreign(source)
    head = source.head
    if is_master_file(head):
        return FORMATS["isis"]
    if head.startswith((b"\xd0\xcf\x11\xe0", b"PK\x03\x04")):
        raise AsientoError(
            _("{path} is an office file inside an archive. Unpack it first.").format(path=source.path)
        )
    wide = wide_encoding(head)
    text = re.sub("\r\n?", "\n", head.decode(wide or UTF8, "replace")).lstrip("\ufeff")
    if not text.strip("\n\t \0\x1a"):
        raise AsientoError(_("{path} is empty.").format(path=source.path))
    name = _iso_format(text.encode() if wide else head.removeprefix(b"\xef\xbb\xbf")) or _text_format(text)
    if name is None:
        raise unknown_format(source)
    return FORMATS[name]


def unknown_format(source: Source) -> AsientoError:
    message = _("{path} is not in a format that Asiento reads: {names}.")
    return AsientoError(message.format(path=source.path, names=", ".join(FORMATS)))


def _iso_format(head: bytes) -> str | None:
    if head.count(b"\x1d") < len(re.findall(rb"##\r?\n\d{17}", head)):
        return "isis"
    if start := _ISIS_START.match(head):
        # A record's length leaves out the line ends that fold it, and counts those in its text.
        length = int(start[0].lstrip()[:5])
        folded = head[80:81] in (b"\r", b"\n") and b"\x1d" not in (head[79:80], head[length - 1 : length])
        carets = b"\x1f" not in head and (b"^" in head or head[5:10].isdigit())
        return "isis" if start[0].endswith(b"#") or folded or carets else "marc"
    if b"\x1e" in head and (RECORD_START.search(head) or re.search(rb"\d{24}\x1e", head)):
        return "marc"
    return "isis" if re.search(rb"(?m)^\d{20}4500\d{12}", head) else None


def _text_format(text: str) -> str | None:
    start = text.lstrip()
    if start[:1] == "<" and re.search(r"(?is)<table\b.*?<t[dh]\b", start) and "datafield" not in start:
        return "html"
    if re.match(r"<[?!]|<[\w:.-]+(?:\s+[\w:.-]+\s*=|\s*>\s*<)", start):
        return "marcxml"
    if re.match(r'\{\s*"|\[\s*[{\]\[]', start):
        return "tinydb" if re.match(r'\{\s*"[^"]+"\s*:\s*\{\s*(?:"\d+"\s*:|\})', start) else "marcjson"
    signs = [
        (found.start(), name) for name, sign in _SIGNS if (found := re.search(sign, start, re.MULTILINE))
    ]
    for place, name in sorted(signs):
        # Within quotation marks, it is a citation that somebody pasted into a spreadsheet's cell.
        if start.count('"', 0, place) % 2 == 0:
            return name
    if re.search(r"<(?:\w+:)?datafield\s", start):
        return "marcxml"
    if re.search(r'"subfields"\s*:\s*\[', start):
        return "marcjson"
    binary = len(re.findall("[\0-\x08\x0e-\x19]", start)) > len(start) / 50
    return None if binary else "csv"


def _workbook_format(source: Source) -> str | None:
    with source.stored() as stream:
        start = stream.read(100)
    if start.startswith(b"\xd0\xcf\x11\xe0") or "xl/workbook.bin" in source.members:
        return "xls"
    # An OpenDocument file says what it is at its very start, so one that is cut short is still known.
    if source.packing == "zip" and (b"opendocument.spreadsheet" in start or "content.xml" in source.members):
        return "ods"
    return "xlsx" if any(name.startswith("xl/") for name in source.members) else None
