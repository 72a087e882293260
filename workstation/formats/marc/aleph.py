"""Aleph sequential: a line to a field, each behind its record's number."""

import re
from collections.abc import Iterator

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import Text
from workstation.formats.marc.mending import record_of
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.copies import Copy, copy_field, copy_of
from workstation.record.marc import SUBFIELD_MARK, Field, Record

# The number, the tag, its indicators, and a letter for the alphabet.
_LINE = re.compile(r"(\d{9}) (\w[\w ]{2})(.{2}) [A-Z](?: (.*))?", re.DOTALL)
_CONTINUES = f"{SUBFIELD_MARK}9^"


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source, may_be_marc8=True)
    for ordinal, (first, lines) in enumerate(_records(text), 1):
        position = at_line(ordinal, first)
        repairs: list[Finding] = []
        try:
            record = _record(lines, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode("\n".join(lines) + "\n"))
            continue
        if record.value("DEL", "a") == "Y" or record.value("STA", "a") == "DELETED":
            source.assume(M_("Records that Aleph marks as deleted were passed over."))
        else:
            yield read_as(record, position, repairs)


def _records(text: Text) -> Iterator[tuple[int, list[str]]]:
    lines: list[str] = []
    number, first, size = "", 1, 0
    for place, line in enumerate(text.lines(), 1):
        line = line[:18].replace("\xa0", " ") + line[18:]
        found = _LINE.fullmatch(line)
        # Records saved one at a time may all have the same number.
        again = found and found[2] in ("FMT", "LDR") and any(old[10:13] == found[2] for old in lines)
        if found and (found[1] != number or again):
            if lines:
                yield first, lines
            lines, number, first, size = [], found[1], place, 0
        if line.strip():
            lines.append(line)
            size += len(line)
            text.source.limit(size)
    if lines:
        yield first, lines


def _record(lines: list[str], repairs: list[Finding]) -> Record:
    leader = None
    fields: list[Field] = []
    for line in lines:
        if not (found := _LINE.fullmatch(line)):
            raise DamageError(
                M_("A line does not begin with a record number and a tag: {line}", line=line[:40])
            )
        _number, tag, indicators, content = found.groups("")
        tag = tag.strip().ljust(3, "X")
        if tag == "LDR":
            leader = re.sub(r"[\^-]", " ", content)
        elif tag == "FMT":
            # The leader says the same, in terms that other systems read.
            continue
        elif tag.startswith("00"):
            fields.append(
                Field.control(tag, (content if tag != "001" else content.rstrip()).replace("^", " "))
            )
        else:
            lead, *parts = re.split(r"\$\$(?=\w)", content)
            subfields = [("a", lead)] * bool(lead.strip()) + [(part[0], part[1:]) for part in parts]
            _add(fields, Field.data(tag, Field.control(tag, indicators).content, subfields))
    # Other systems know a record by this number, and Aleph does not always repeat it in 001.
    if fields and not any(field.tag == "001" for field in fields):
        fields.insert(0, Field.control("001", lines[0][:9]))
    return record_of(leader, _with_copies(fields), repairs)


def _add(fields: list[Field], field: Field) -> None:
    """Aleph cuts a field at 2,000 bytes. The rest begins with `$$9^`, or `$$9^^` if a subfield was cut."""
    if not (fields and fields[-1].tag == field.tag and field.content.startswith(_CONTINUES, 2)):
        fields.append(field)
        return
    (_code, sign), *rest = field.subfields
    cut = f" {rest.pop(0)[1]}" if sign == "^^" and rest else ""
    fields[-1] = Field(field.tag, fields[-1].content + cut + field.with_subfields(rest).content[2:])


def _with_copies(fields: list[Field]) -> list[Field]:
    """An 852 for each item. The 852 of its holding becomes it, or the copy would count twice."""
    fields = list(fields)
    for item in [field for field in fields if field.tag == "Z30" and field.get("5")]:
        barcode, branch = item.get("5"), item.get("1")
        holdings = [f for f in fields if f.tag == "852" and (f.get("p") or f.get("b")) in (barcode, branch)]
        holdings.sort(key=lambda f: (f.get("p") != barcode, f.get("c") != item.get("2")))
        holding = next(iter(holdings), None)
        mark = item.get("3") or (copy_of(holding).call_number if holding else "")
        copy = copy_field(Copy(barcode, branch, mark, barcode), holding)
        if holding:
            fields[fields.index(holding)] = copy
        else:
            fields.append(copy)
    return fields
