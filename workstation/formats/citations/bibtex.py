"""BibTeX and BibLaTeX. Entries are parsed one at a time, so an unclosed brace costs only its own."""

import logging
import re
from collections.abc import Iterable, Iterator

from workstation.checks.finding import Finding
from workstation.formats.citations.latex import as_latex, as_text
from workstation.formats.decoding.text import Text
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.describing import Description, describe
from workstation.formats.mapping.roles import LOCAL, Statement
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import DEEPEST_NESTING, Source
from workstation.language import M_
from workstation.record.marc import Record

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
    "language": ("language", "langid"), "keyword": ("keywords", "keyword"), "abstract": ("abstract",),
    "note": ("note", "annote"),
}  # fmt: skip
_ROLES = {name: role for role, names in _NAMES.items() for name in names}
_PEOPLE = ("author", "editor", "translator", "host_author")
_START = re.compile(r"@[ \t]*([A-Za-z]+)\s*[{(]")
_NEXT_ENTRY = re.compile(r"(?:^|(?<=[})]))[ \t]*(?=@[ \t]*[A-Za-z]+\s*(?:[{(]|$))")
_A_FIELD = re.compile(r"(?im)^[^%\n]*\b(?:title|author)\s*=")


def read(source: Source) -> Iterator[Read | Unreadable]:
    logging.getLogger("bibtexparser").setLevel(logging.CRITICAL)
    text = Text(source)
    strings: dict[str, str] = {}
    unknown: dict[str, None] = {}
    ordinal = 0
    for number, block in _blocks(text):
        start = _START.match(block)
        kind = start[1].lower() if start else ""
        if kind in ("comment", "preamble") or not (kind or _A_FIELD.search(block)):
            continue
        repairs: list[Finding] = []
        position = at_line(ordinal + 1, number)
        try:
            if (parsed := _parsed(block, strings)) is None:
                continue
            statements = list(_statements(kind, *parsed))
            unknown |= {label: None for role, _value, label in statements if role == LOCAL}
            yield read_as(build_record(statements, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode(block.rstrip() + "\n\n"))
        ordinal += 1
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _blocks(text: Text) -> Iterator[tuple[int, str]]:
    """Each entry, and each stretch of text between entries."""
    parts: list[str] = []
    first = size = depth = 0
    for number, line in enumerate(text.lines(), 1):
        if line.lstrip().startswith("%") and (not depth or re.match(r"\s*%\s*\w+\s*=", line)):
            continue
        for place, part in enumerate(_NEXT_ENTRY.split(line)):
            if place and parts:
                yield first, "".join(parts).strip()
                parts, size, depth = [], 0, 0
            first = first if parts else number
            parts.append(part)
            size += len(part)
            depth += part.count("{") - part.count("}")
        parts.append("\n")
        text.source.limit(size)
        if depth <= 0 and parts[-2].rstrip().endswith("}") and "(" not in parts[0][:20]:
            yield first, "".join(parts).strip()
            parts, size, depth = [], 0, 0
    if parts:
        yield first, "".join(parts).strip()


def _parsed(block: str, strings: dict[str, str]) -> tuple[str, list[tuple[str, str]]] | None:
    """An entry's key and fields. A @string is entered in `strings` and gives None."""
    from bibtexparser.entrypoint import parse_string
    from bibtexparser.model import DuplicateFieldKeyBlock, Entry

    if (start := _START.match(block)) and start[0].endswith("(") and ")" in block:
        block = f"@{start[1]}{{{block[start.end() : block.rindex(')')]}}}"
    library = parse_string(block, parse_stack=[])
    for string in library.strings:
        strings[string.key.lower()] = _value(string.value, strings)
    if library.strings:
        return None
    repeating = [b.ignore_error_block for b in library.failed_blocks if isinstance(b, DuplicateFieldKeyBlock)]
    entries = [entry for entry in (*library.entries, *repeating) if isinstance(entry, Entry)]
    if len(entries) != 1 or any(_A_FIELD.search(comment.comment) for comment in library.comments):
        raise DamageError(M_("The entry is not well formed. Check its braces, quotation marks and commas."))
    fields = [(field.key.lower(), _value(field.value, strings)) for field in entries[0].fields]
    if sum(name == "title" for name, _text in fields) > 1:
        raise DamageError(M_("Two records have run together."))
    return entries[0].key, fields


def _outside_braces(text: str, separator: str) -> list[str]:
    parts, start, depth, quoted = [], 0, 0, False
    for found in re.finditer(rf'\\.|[{{}}"]|{separator}', text, re.DOTALL | re.IGNORECASE):
        if found[0] in "{}":
            depth += 1 if found[0] == "{" else -1
            if depth > DEEPEST_NESTING:
                raise DamageError(M_("The record nests deeper than {depth} levels.", depth=DEEPEST_NESTING))
        elif found[0] == '"':
            quoted ^= not depth and separator == "#"
        elif not (found[0][0] == "\\" or depth or quoted):
            parts.append(text[start : found.start()].strip())
            start = found.end()
    return [*parts, text[start:].strip()]


def _value(written: str, strings: dict[str, str]) -> str:
    """Pieces joined by #, each in braces, in quotation marks, or the name of a string."""
    pieces = _outside_braces(written, "#")
    for piece in pieces:
        # A missing comma leaves the next field inside this one.
        if len(_outside_braces(piece, "=")) > 1 and not (
            piece[0] == '"' and piece.count('"') - piece.count('\\"') == 2
        ):
            raise DamageError(
                M_("The entry is not well formed. Check its braces, quotation marks and commas.")
            )
    texts = [p[1:-1] if p[:1] + p[-1:] in ("{}", '""') else strings.get(p.lower(), p) for p in pieces]
    if sum(map(len, texts)) > len(written) + 10_000:
        raise DamageError(M_("Its @string abbreviations add more than 10,000 characters to a field."))
    return "".join(texts)


def _statements(entry_type: str, key: str, fields: list[tuple[str, str]]) -> Iterator[Statement]:
    kind = next((kind for kind, names in _TYPES.items() if entry_type in names), "")
    roles = dict(_ROLES)
    if kind in ("book", "conference"):
        roles["booktitle"] = LOCAL if "title" in dict(fields) else "title"
    elif "booktitle" in dict(fields):
        roles["editor"] = "host_author"
    roles |= {
        "thesis": {"type": "thesis", "institution": "institution"},
        "report": {"number": "report_number"},
    }.get(kind, {})
    yield Statement("id", key, "key")
    if entry_type != "misc":
        yield Statement("type", kind or entry_type, "type")
    for name, latex in fields:
        role = roles.get(name, LOCAL)
        if role in _PEOPLE:
            for person in _outside_braces(latex, r"\sand\s"):
                # Braces round a whole name keep it from being taken apart.
                is_body = role == "author" and re.fullmatch(r"\{(?!\\)(?:[^{}]|\{[^{}]*\})*\}", person)
                if person != "others":
                    yield Statement("body" if is_body else role, as_text(person), name)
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
        output.write(f"@{_TYPES.get(found['type'][0], ('misc',))[0]}{{{key},\n{fields}}}\n\n")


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
        yield "type", as_latex(found.get("thesis", [""])[0])
