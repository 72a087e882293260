"""BibTeX and BibLaTeX."""

import logging
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from workstation.checks.finding import Finding
from workstation.formats.citations.bibtex_syntax import (
    A_FIELD,
    START,
    Fields,
    blocks,
    outside_braces,
    parsed_entry,
)
from workstation.formats.citations.latex import as_latex, as_text
from workstation.formats.decoding.text import Text
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.describing import Description, describe
from workstation.formats.mapping.names import INVERTED
from workstation.formats.mapping.roles import IGNORE, LOCAL, Statement
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, doubt, read_as
from workstation.formats.source import Source, StoppedError
from workstation.language import M_
from workstation.record.marc import Record
from workstation.record.text import fold

_TYPES = {
    "book": ("book", "mvbook", "collection", "manual"), "book-part": ("incollection", "inbook"),
    "conference": ("proceedings",), "conference-paper": ("inproceedings", "conference"),
    "thesis": ("phdthesis", "mastersthesis", "thesis"), "article": ("article",),
    "report": ("techreport", "report"), "handout": ("unpublished", "booklet"), "serial": ("periodical",),
}  # fmt: skip
# The first name of each role is the one written.
_NAMES = {
    "title": ("title",), "subtitle": ("subtitle",), "author": ("author",), "editor": ("editor",),
    "translator": ("translator",), "year": ("year", "date"), "place": ("address", "location"),
    "publisher": ("publisher", "organization", "institution"), "institution": ("school",),
    "edition": ("edition",), "journal": ("journal", "journaltitle"), "host": ("booktitle",),
    "series": ("series",), "volume": ("volume",), "issue": ("number", "issue"), "pages": ("pages",),
    "extent": ("pagetotal",), "isbn": ("isbn",), "issn": ("issn",), "doi": ("doi",), "url": ("url",),
    "language": ("language", "langid"),
    "keyword": ("keywords", "keyword", "author_keywords", "keywords-plus"),
    "abstract": ("abstract",), "note": ("note", "annote"),
}  # fmt: skip
_ROLES = {name: role for role, names in _NAMES.items() for name in names}
_ROLES |= {"bookauthor": "host_author", "eventtitle": "meeting"}
_DEGREES = {
    "phdthesis": "PhD thesis",
    "mastersthesis": "Master's thesis",
    "mathesis": "Master's thesis",
    "thesis": "",
}
_MASTERS = re.compile(r"\b(?:master|maestr|magist|mestr|m ?sc?\b|m ?a\b)")
_NOT_INHERITED = (
    "title",
    "subtitle",
    "author",
    "doi",
    "url",
    "abstract",
    "keywords",
    "note",
    "annote",
    "pages",
)
_PEOPLE = ("author", "editor", "translator", "host_author")


def read(source: Source) -> Iterator[Read | Unreadable]:
    logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)
    text = Text(source)
    strings: dict[str, str] = {}
    unknown: dict[str, None] = {}
    parents = _parents(text)
    ordinal = 0
    for number, block in blocks(text):
        start = START.match(block)
        kind = start[1].lower() if start else ""
        if kind in ("comment", "preamble") or not (kind or A_FIELD.search(block)):
            continue
        repairs: list[Finding] = []
        position = at_line(ordinal + 1, number)
        try:
            if (parsed := parsed_entry(block, strings)) is None:
                continue
            key, fields = parsed
            statements = list(_statements(kind, key, _inheriting(kind, fields, parents, repairs)))
            unknown |= {one.label: None for one in statements if one.role == LOCAL}
            yield read_as(build_record(statements, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode(block.rstrip() + "\n\n"))
        ordinal += 1
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _parents(text: Text) -> dict[str, Fields]:
    """The entries that others name in `crossref`. BibTeX wants them after those others."""
    wanted: set[str] = set()
    parents: dict[str, Fields] = {}
    strings: dict[str, str] = {}
    # Damage is left for the reading itself to report.
    with suppress(StoppedError):
        for line in text.lines():
            wanted.update(re.findall(r'crossref\s*=\s*[{"]\s*([^}"\s]+)', line.lower()))
    with suppress(StoppedError):
        for _number, block in blocks(text) if wanted else ():
            start = re.match(r"@\s*(\w+)\s*[{(]\s*([^,\s]*)", block[:300].lower())
            with suppress(DamageError):
                if (
                    start
                    and (start[1] == "string" or start[2] in wanted)
                    and (entry := parsed_entry(block, strings))
                ):
                    parents[start[2]] = entry[1]
    return parents


def _inheriting(
    entry_type: str, fields: Fields, parents: dict[str, Fields], repairs: list[Finding]
) -> Fields:
    own = dict(fields)
    if "crossref" not in own:
        return fields
    if (parent := parents.get(own["crossref"].strip().lower())) is None:
        message = M_("The entry refers to {key}, which is not in the file.", key=own["crossref"])
        repairs.append(doubt("crossref-missing", message))
        return fields
    whole = dict(parent)
    inherited = {name: text for name, text in parent if name not in _NOT_INHERITED}
    if entry_type in ("incollection", "inbook", "inproceedings", "conference") and "title" in own:
        inherited.setdefault("booktitle", whole.get("title", ""))
        inherited["bookauthor" if "author" in own else "author"] = whole.get("author", "")
    else:
        inherited |= {name: whole[name] for name in ("title", "author") if name in whole}
    return [
        field
        for field in (*fields, *(f for f in inherited.items() if f[0] not in own))
        if field[0] != "crossref"
    ]


def _roles(entry_type: str, kind: str, fields: dict[str, str]) -> dict[str, str]:
    roles = dict(_ROLES)
    if kind in ("book", "conference"):
        same = fields.get("booktitle") == fields.get("title")
        roles["booktitle"] = IGNORE if same else LOCAL if "title" in fields else "title"
    elif "booktitle" in fields or entry_type == "inbook":
        roles["editor"] = "host_author"
    # In BibTeX's own @inbook the title is the book's.
    if (
        entry_type == "inbook"
        and "booktitle" not in fields
        and re.search(r"[^\W\dIVXL]", fields.get("chapter", ""))
    ):
        roles |= {"title": "host", "chapter": "title"}
    if "series" in fields and kind != "article":
        roles["number" if "number" in fields else "volume"] = "series_number"
    return roles | {
        "thesis": {"type": "thesis", "institution": "institution"},
        "report": {"number": "report_number"},
    }.get(kind, {})


def _person(latex: str) -> str:
    """`Ford, Jr., Henry` has its suffix in the middle; braces keep the words of a surname together."""
    parts = outside_braces(latex, ",")
    if len(parts) == 3 and re.fullmatch(r"(?i)(?:jn?r|sr|junior|[iv]+|\d\w\w)\.?", as_text(parts[1])):
        return as_text(f"{parts[0]}, {parts[2]}, {parts[1]}")
    *forenames, surname = outside_braces(latex, r"\s+")
    if len(parts) == 1 and forenames and " " in as_text(surname):
        return as_text(f"{surname}, {' '.join(forenames)}")
    return as_text(latex)


def _statements(entry_type: str, key: str, fields: Fields) -> Iterator[Statement]:
    kind = next((kind for kind, names in _TYPES.items() if entry_type in names), "")
    named = dict(fields)
    roles = _roles(entry_type, kind, named)
    yield Statement("id", key, "key")
    if entry_type != "misc":
        yield Statement("type", kind or entry_type, "type")
    if kind == "thesis" and "type" not in named:
        yield Statement("thesis", _DEGREES[entry_type], "type")
    if entry_type == "inbook" and "booktitle" not in named and roles["title"] == "title":
        yield Statement("host", as_text(named.get("title", "")), "title")
    for name, latex in fields:
        role = roles.get(name, LOCAL)
        if role in _PEOPLE:
            for person in outside_braces(latex, r"\sand\s"):
                # Braces round a whole name keep it from being taken apart.
                is_body = role == "author" and re.fullmatch(r"\{(?!\\)(?:[^{}]|\{[^{}]*\})*\}", person)
                if person != "others":
                    yield Statement("body" if is_body else role, _person(person), name, INVERTED)
        elif role == "thesis":
            yield Statement(role, _DEGREES.get(latex.lower(), as_text(latex)), name)
        elif name == "chapter" and kind == "book-part" and role == LOCAL and latex.isalnum():
            yield Statement("issue", f"ch. {latex}", name)
        elif role in ("url", "doi") or name == "file":
            yield Statement(role, re.sub(r"\\url|\\(?=[_%&#])|[{}]", "", latex), name)
        else:
            yield Statement(role, as_text(re.sub(" ?--+ ?", "-", latex) if role == "pages" else latex), name)


def write(records: Iterable[Record], output: Output) -> None:
    keys: set[str] = set()
    for record in records:
        found = describe(record, output)
        key = re.sub(r"[^A-Za-z0-9_:./-]", "", found.get("id", [""])[0])
        while not key or key.lower() in keys:
            key = f"{key or 'asiento'}-{output.number}"
        keys.add(key.lower())
        output.written.uncarried.update(["852"] if "inventory" in found else [])
        fields = "".join(f"  {name} = {{{value}}},\n" for name, value in _fields(found) if value)
        entry_type = _TYPES.get(found["type"][0], ("misc",))[0]
        if entry_type == "phdthesis" and _MASTERS.search(fold(found.get("thesis", [""])[0])):
            entry_type = "mastersthesis"
        output.write(f"@{entry_type}{{{key},\n{fields}}}\n\n")


def _fields(found: Description) -> Iterator[tuple[str, str]]:
    kind = found["type"][0]
    found["editor"] = found.get("editor", []) + found.get("host_author", [])
    found["issue"] = found.get("issue") or (found.get("report_number", []) if kind == "report" else [])
    for role, (name, *_others) in _NAMES.items():
        texts = [as_latex(text) for text in found.get("descriptor" if role == "keyword" else role, ())]
        if role in _PEOPLE:
            bodies = found.get("body", []) + found.get("meeting", []) if role == "author" else []
            people = [f"{{{text}}}" if " and " in text else text for text in texts]
            yield name, " and ".join(people + [f"{{{as_latex(body)}}}" for body in bodies])
        elif role in ("url", "doi"):
            yield name, re.sub(r"[{}\\]", lambda c: f"%{ord(c[0]):02X}", " ".join(found.get(role, ())))
        elif role == "keyword":
            # Without a semicolon, the comma in a lone descriptor would be read as parting two.
            yield name, "; ".join(texts) + (";" if len(texts) == 1 and "," in texts[0] else "")
        elif role == "title":
            yield name, "".join(f"{{{text}}}" for text in texts)
        else:
            name = "institution" if (role, kind) == ("publisher", "report") else name
            yield name, "; ".join(texts).replace("-", "--") if role == "pages" else "; ".join(texts)
    if kind == "thesis":
        yield "type", as_latex(found.get("thesis", ["Thesis"])[0])
