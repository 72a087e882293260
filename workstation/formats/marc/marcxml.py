"""MARCXML and MarcXchange, alone or inside an OAI-PMH or SRU envelope.

Each record is cut out of the text and parsed by itself. So a fault costs one record, and the parser never
sees a DTD: no entity can be declared to it, expanded or fetched.
"""

import html
import re
from collections.abc import Callable, Iterable, Iterator
from html.entities import html5
from typing import NamedTuple
from xml.parsers import expat

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import Text
from workstation.formats.marc.marcxml_text import FORBIDDEN, NAMESPACE, record_content
from workstation.formats.marc.mending import full_tag, record_of
from workstation.formats.marc.unimarc.conversion import as_marc21
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as, repair
from workstation.formats.source import DEEPEST_NESTING, Source
from workstation.language import M_
from workstation.record.marc import Field, Record

_LANDMARK = re.compile(r"<(?:(!--)|(!\[CDATA\[)|(/?)(?:[\w.-]{1,40}:)?record(?:\s[^<>]{0,2000})?>)")
_LONGEST_LANDMARK = 2_100
_MARC = re.compile(r"<(?:[\w.-]{1,40}:)?(?:leader|controlfield|datafield)\b")
_ESCAPED_RECORD = re.compile(r"&lt;(?:[\w.-]{1,40}:)?record\b|<!\[CDATA\[\s*<[^\]]{0,300}?record\b")
_AMPERSAND = re.compile(r"&(?:#(\d{1,7}|x[0-9a-fA-F]{1,6});|(\w+;))?")
# Escape is not allowed in XML, but converters leave it, and with it the text can still be mended.
_ESCAPE_STAND_IN = "\U0010fffd"


class _Piece(NamedTuple):
    line: int
    text: str
    whole: bool
    """It runs from a record's opening tag to its closing one."""


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source)
    ordinal = 0
    for piece in _pieces(text.blocks(), source.limit):
        if "<!ENTITY" in piece.text:
            source.assume(M_("The file declares XML entities. They are never expanded."))
        if (
            piece.whole
            and re.search(r"""status\s*=\s*["']deleted""", piece.text)
            and not _MARC.search(piece.text)
        ):
            source.assume(M_("Records that the OAI server marks as deleted were passed over."))
            continue
        for outcome, repairs in _outcomes(piece):
            ordinal += 1
            position = at_line(ordinal, piece.line)
            if isinstance(outcome, Record):
                yield read_as(outcome, position, repairs)
            else:
                yield Unreadable(position, outcome.reason, text.encode(piece.text + "\n"))
    if not ordinal and not re.search(rb"collection|OAI-PMH|searchRetrieve", source.head.replace(b"\0", b"")):
        raise source.stop(M_("This XML holds no MARC records."))


def records_in(xml: str) -> Iterator[Record | DamageError]:
    """The records of a server's reply, as MARC 21 even if they came in UNIMARC."""
    for piece in _pieces([xml], lambda size: None):
        for outcome, _repairs in _outcomes(piece):
            yield as_marc21(outcome) if isinstance(outcome, Record) else outcome


def _outcomes(piece: _Piece) -> Iterator[tuple[Record | DamageError, list[Finding]]]:
    repairs: list[Finding] = []
    if piece.whole and (escaped := _ESCAPED_RECORD.search(piece.text)):
        inner = piece.text[escaped.start() :]
        inner = html.unescape(inner) if inner[0] == "&" else inner.removeprefix("<![CDATA[")
        if found := next((part for part in _pieces([inner], lambda size: None) if part.whole), None):
            piece = found
    if not _MARC.search(piece.text):
        if piece.whole:
            yield DamageError(M_("This is not a MARC record.")), repairs
    elif not piece.whole:
        yield DamageError(M_("The record's opening or closing tag is missing.")), repairs
    else:
        try:
            yield _record(piece.text, repairs), repairs
        except DamageError as damage:
            yield damage, repairs


def _pieces(blocks: Iterable[str], limit: Callable[[int], None]) -> Iterator[_Piece]:
    """The text cut at each record tag. An envelope's own records enclose others, so they are never whole."""
    buffer, line, scanned, opened = "", 1, 0, False
    for block in blocks:
        buffer += block
        start = 0
        while found := _LANDMARK.search(buffer, scanned):
            if found[1] or found[2]:
                end = buffer.find("-->" if found[1] else "]]>", found.end())
                if end < 0:
                    scanned = found.start()
                    break
                if found[1] and not opened:
                    yield _Piece(line, buffer[start : found.start()], False)
                    line, start = line + buffer.count("\n", start, end), end
                scanned = end
                continue
            closing = bool(found[3])
            cut = found.end() if closing else found.start()
            yield _Piece(line, buffer[start:cut], opened and closing)
            line += buffer.count("\n", start, cut)
            start, scanned, opened = cut, found.end(), not closing and not found[0].endswith("/>")
        else:
            scanned = max(scanned, len(buffer) - _LONGEST_LANDMARK)
        buffer, scanned = buffer[start:], scanned - start
        limit(len(buffer))
    yield _Piece(line, buffer, False)


def _record(xml: str, repairs: list[Finding]) -> Record:
    try:
        leader, fields = _parsed(xml)
    except expat.ExpatError:
        try:
            leader, fields = _parsed(FORBIDDEN.sub(_allowed, _AMPERSAND.sub(_reference, xml)))
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            raise DamageError(M_("The XML is not well formed ({why}).", why=reason)) from error
        fields = [Field(tag, content.replace(_ESCAPE_STAND_IN, "\x1b")) for tag, content in fields]
        repairs.append(repair("xml-mended", M_("Characters that XML does not allow were mended.")))
    return record_of(leader, fields, repairs)


def _allowed(found: re.Match[str]) -> str:
    return _ESCAPE_STAND_IN if found[0] == "\x1b" else " "


def _reference(found: re.Match[str]) -> str:
    number, name = found.groups()
    if number:
        point = int(number[1:], 16) if number[0] == "x" else int(number)
        return chr(point) if point < 0x20 else found[0]
    if name:
        return html.escape(html5[name]) if name in html5 else found[0]
    return "&amp;"


def _parsed(xml: str) -> tuple[str | None, list[Field]]:
    leaders: list[str] = []
    fields: list[Field] = []
    subfields: list[tuple[str, str]] = []
    texts: list[str] = []
    open_elements: list[dict[str, str]] = []
    # MarcXchange may put whole fields inside a link, where ISO 2709 has each behind a $1.
    embedded = "embeddeddata" in xml

    def start(name: str, attributes: dict[str, str]) -> None:
        if embedded and "tag" in attributes and within_a_field():
            subfields.append(("1", "".join(attributes.get(key, "") for key in ("tag", "ind1", "ind2"))))
        open_elements.append(attributes)
        if len(open_elements) > DEEPEST_NESTING:
            raise DamageError(M_("The record nests deeper than {depth} levels.", depth=DEEPEST_NESTING))
        if name.endswith(("field", "leader")):
            texts.clear()

    def within_a_field() -> bool:
        return any("tag" in outer for outer in open_elements)

    def end(name: str) -> None:
        attributes = open_elements.pop()
        match name.rpartition(":")[2]:
            case "subfield":
                subfields.append((attributes.get("code", "")[:1] or "a", "".join(texts)))
            case "controlfield" if embedded and subfields and within_a_field():
                subfields[-1] = ("1", subfields[-1][1] + "".join(texts))
            case "datafield" if embedded and within_a_field():
                pass
            case "datafield":
                indicators = "".join(attributes.get(key, "")[:1] or " " for key in ("ind1", "ind2"))
                if not subfields and (bare := "".join(texts).strip()):
                    subfields.append(("a", bare))
                tag = full_tag(attributes.get("tag", ""))
                if tag.startswith("00") and len(subfields) == 1 and indicators == "  ":
                    fields.append(Field.control(tag, subfields[0][1]))
                else:
                    fields.append(Field.data(tag, indicators, subfields))
                subfields.clear()
            case "controlfield":
                fields.append(Field.control(attributes.get("tag", ""), "".join(texts)))
            case "leader":
                leaders.append("".join(texts))

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = texts.append
    parser.Parse(xml, True)
    if len(leaders) > 1:
        raise DamageError(M_("Two records have run together."))
    return (leaders[0] if leaders else None), fields


def write(records: Iterable[Record], output: Output) -> None:
    output.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{NAMESPACE}">\n')
    for record in records:
        output.write(f"<record>\n{record_content(record, output)}</record>\n")
    output.write("</collection>\n")
