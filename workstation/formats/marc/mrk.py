"""MARCMaker text (.mrk), as the Library of Congress defined it and MarcEdit writes it."""

import html.entities
import re
import unicodedata
from collections.abc import Iterable, Iterator

from workstation.checks.finding import Finding
from workstation.formats.decoding import marc8
from workstation.formats.decoding.text import Text
from workstation.formats.marc.mending import full_tag, record_of
from workstation.formats.output import Output
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as, repair
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.marc import SUBFIELD_MARK, Field, Record

_LINE = re.compile(r"\s*=(\w{3}|\d\d?(?=  ))(?:[ \xa0]{1,2}|\t|$)(.*)", re.DOTALL)
_MNEMONICS = re.compile(r"\{(U\+[0-9A-Fa-f]{4,6}|\w{2,10})\}")
_UNWRITABLE = re.compile("[${}\\\\\x00-\x1e\x7f\ufeff]")
_LITERALS = {"dollar": "$", "lcub": "{", "rcub": "}", "bsol": "\\"}
_NAME_OF = {literal: name for name, literal in _LITERALS.items()}
# Each mnemonic stands for a MARC-8 byte.
_BYTES = {
    "esc": 0x1B, "joiner": 0x8D, "nonjoin": 0x8E, "Lstrok": 0xA1, "Ostrok": 0xA2, "Dstrok": 0xA3,
    "THORN": 0xA4, "AElig": 0xA5, "OElig": 0xA6, "softsign": 0xA7, "middot": 0xA8, "flat": 0xA9, "reg": 0xAA,
    "plusmn": 0xAB, "Ohorn": 0xAC, "Uhorn": 0xAD, "mlrhring": 0xAE, "mllhring": 0xB0, "lstrok": 0xB1,
    "ostrok": 0xB2, "dstrok": 0xB3, "thorn": 0xB4, "aelig": 0xB5, "oelig": 0xB6, "hardsign": 0xB7,
    "inodot": 0xB8, "pound": 0xB9, "eth": 0xBA, "ohorn": 0xBC, "uhorn": 0xBD, "deg": 0xC0, "scriptl": 0xC1,
    "phono": 0xC2, "copy": 0xC3, "sharp": 0xC4, "iquest": 0xC5, "iexcl": 0xC6, "hooka": 0xE0, "grave": 0xE1,
    "acute": 0xE2, "circ": 0xE3, "tilde": 0xE4, "macr": 0xE5, "breve": 0xE6, "dot": 0xE7, "uml": 0xE8,
    "diaer": 0xE8, "caron": 0xE9, "ring": 0xEA, "llig": 0xEB, "rlig": 0xEC, "rcommaa": 0xED, "dblac": 0xEE,
    "candra": 0xEF, "cedil": 0xF0, "ogon": 0xF1, "dotb": 0xF2, "dbldotb": 0xF3, "ringb": 0xF4,
    "dblunder": 0xF5, "under": 0xF6, "commab": 0xF7, "rcedil": 0xF8, "breveb": 0xF9, "ldbltil": 0xFA,
    "rdbltil": 0xFB, "commaa": 0xFE,
}  # fmt: skip


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source, may_be_marc8=True)
    for ordinal, (number, lines) in enumerate(_records(text), 1):
        position = at_line(ordinal, number)
        repairs: list[Finding] = []
        try:
            yield read_as(_record(lines, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode("\n".join(lines) + "\n\n"))


def _records(text: Text) -> Iterator[tuple[int, list[str]]]:
    """A record begins at its leader or, if it has lost that, where the tags start over."""
    lines: list[str] = []
    seen: set[str] = set()
    first = size = 0
    after_blank = False
    for number, line in enumerate(text.lines(), 1):
        if not line.strip():
            after_blank = True
            continue
        tag = _tag(found) if (found := _LINE.match(line)) else ""
        if not tag and not seen and line.startswith("#"):
            continue
        starts_over = "245" in seen and (
            tag == "001" in seen or (after_blank and tag in seen and tag <= "245")
        )
        leads = tag == "LDR" and (after_blank or not seen or not seen.isdisjoint(("LDR", "245")))
        if lines and (leads or starts_over or (after_blank and not tag)):
            yield first, lines
            lines, seen, size = [], set(), 0
        if not lines:
            first = number
        lines.append(line)
        seen.add(tag)
        after_blank = False
        size += len(line)
        text.source.limit(size)
    if lines:
        yield first, lines


def _tag(line: re.Match[str]) -> str:
    """Some programs call the leader 000, and others have a field of that name."""
    is_leader = line[1].upper() == "LDR" or (line[1] == "000" and "$" not in line[2] and len(line[2]) >= 20)
    return "LDR" if is_leader else full_tag(line[1])


def _record(lines: list[str], repairs: list[Finding]) -> Record:
    entries: list[list[str]] = []
    for line in lines:
        if found := _LINE.match(line):
            entries.append([_tag(found), found[2]])
        elif entries:
            entries[-1].append(line.strip())
            repairs.append(
                repair(
                    "line-joined", M_("A line without a tag was joined to the one before."), entries[-1][0]
                )
            )
        else:
            raise DamageError(M_("A line does not begin with = and a tag: {line}", line=line[:40]))
    leader = None
    fields = []
    for tag, *parts in entries:
        written = " ".join([part.rstrip() for part in parts]) if parts[1:] else parts[0]
        if tag == "LDR":
            leader = _spelt_out(written.replace("\\", " "))
        else:
            fields.append(field_of(tag, written))
    return record_of(leader, fields, repairs)


def field_of(tag: str, written: str) -> Field:
    if tag.startswith("00"):
        return Field.control(tag, _spelt_out(written.replace("\\", " ")))
    lead, *subfields = (Field.control(tag, _spelt_out(part)).content for part in _parts(written))
    return Field(tag, SUBFIELD_MARK.join([lead.ljust(2) if subfields else lead, *subfields]))


def _parts(written: str) -> list[str]:
    lead, *subfields = written.split("$")
    return [lead[:2].replace("\\", " ") + lead[2:], *subfields]


def _spelt_out(written: str) -> str:
    if "{" not in written:
        return written
    parts = _MNEMONICS.split(written)
    if "esc" in parts[1::2] and written.isascii():
        return marc8.decode(
            b"".join(_as_marc8(part, place % 2 == 1) for place, part in enumerate(parts))
        ).text
    spelt = marks = ""
    marked = False
    for place, part in enumerate(parts):
        text = _character(part) if place % 2 else part
        if place % 2 and _byte(part) and unicodedata.combining(text):
            marks += text
            marked = True
        elif text:
            spelt += text[0] + marks + text[1:]
            marks = ""
    return marc8.composed(spelt + marks) if marked else spelt


def _byte(name: str) -> int | None:
    return int(name, 16) if re.fullmatch("[0-9A-F]{2}", name) else _BYTES.get(name)


def _as_marc8(part: str, is_mnemonic: bool) -> bytes:
    if not is_mnemonic:
        return part.encode()
    return bytes([byte]) if (byte := _byte(part)) else marc8.encode(_character(part))[0]


def _character(name: str) -> str:
    if name in _LITERALS:
        return _LITERALS[name]
    if byte := _byte(name):
        return marc8.decode(bytes([byte])).text or chr(byte)
    if name.startswith("U+") and int(name[2:], 16) <= 0x10FFFF:
        return chr(int(name[2:], 16))
    return html.entities.html5.get(f"{name};", f"{{{name}}}")


def write(records: Iterable[Record], output: Output) -> None:
    for record in records:
        lines = [f"=LDR  {_escaped(record.leader)}"]
        for field in record.fields:
            coded = (
                len(field.content) if field.is_control else len(field.content[:2].partition(SUBFIELD_MARK)[0])
            )
            written = _escaped(field.content[:coded]).replace(" ", "\\") + _escaped(field.content[coded:])
            lines.append(f"={field.tag}  {written.replace(SUBFIELD_MARK, '$')}")
        output.write("\n".join(lines) + "\n\n")


def _escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda found: "{" + _NAME_OF.get(found[0], f"U+{ord(found[0]):04X}") + "}", text)
