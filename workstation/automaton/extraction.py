"""Extraction: tags and operators, compiled to a table whose accepting states carry the operators."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from workstation.automaton.connected import tag_output, tags_pattern
from workstation.automaton.patterns import compile_pattern
from workstation.automaton.table import Table
from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.marc import Field, Record
from workstation.record.text import printable, trim

NUMBER_TAG, END_TAG = "NUM", "FIN"
"""Fed to the table before and after a record's fields: its number in the catalogue, and its end."""

_TAGS = ("LDR", NUMBER_TAG, *map("{:03}".format, range(1000)))
_WIDEST = 10_000
_ORDER = re.compile(
    r"(?P<tags>(?:[0-9X]{3}|LDR|NUM)(?:[,+](?:[0-9X]{3}|LDR|NUM))*)"
    r"(?:/(?P<start>[0-9]{1,2})(?:-(?P<end>[0-9]{1,2}))?|(?:\s?\$)?(?P<codes>[a-z0-9$]*))"
    r"(?:\s+(?P<operator>copy|skip)|\s+write\s+(?P<at>[0-9]{1,5})\s+(?P<wide>[0-9]{1,5})"
    r"|(?:@(?P<column>[0-9]{1,5}))?:(?P<width>[0-9]{1,5}))?"
)


@dataclass(frozen=True, slots=True)
class Operator:
    name: str
    """The tags and subfields, as they were written."""
    action: Literal["copy", "write", "skip"]
    tags: tuple[str, ...]
    codes: str = ""
    span: tuple[int, int] | None = None
    column: int = 0
    width: int = 0

    def takes(self, tag: str) -> bool:
        return any(
            all(a == b or (a == "X" and b.isdigit()) for a, b in zip(own, tag, strict=True))
            for own in self.tags
        )

    def text(self, field: Field) -> str:
        if field.is_control or not field.tag.isdigit():
            return printable(field.content[slice(*self.span)] if self.span else field.content.strip())
        text = ""
        for code, value in field.subfields:
            if code in self.codes if self.codes else code.isalpha():
                subdivision = text and field.tag[0] == "6" and code in "vxyz"
                text = f"{trim(text)} -- {value.strip()}" if subdivision else f"{text} {value.strip()}"
        return printable(trim(text))


def read_operators(lines: Iterable[str]) -> list[Operator]:
    """One a line: `245$a write 34 29`, `650 copy` or `655 skip`. For short: `245a@34:29`, `650`."""
    operators: list[Operator] = []
    free = 0
    for line in filter(None, (" ".join(line.partition("#")[0].split()) for line in lines)):
        order = _ORDER.fullmatch(re.sub(r"\b([0-9][0-9x]x|ldr|num)", lambda tag: tag[0].upper(), line))
        if not order or not 0 < int(order["wide"] or order["width"] or 1) <= _WIDEST:
            raise AsientoError(
                _(
                    "“{text}” is not a field to extract. Write it as 245a, 1XX, 008/07-10 or 245a@34:29."
                ).format(text=line)
            )
        width, column = int(order["wide"] or order["width"] or 0), int(order["at"] or order["column"] or free)
        operator = Operator(
            order.string[: max(order.end(group) for group in ("tags", "codes", "start", "end"))].strip(),
            "skip" if order["operator"] == "skip" else "write" if width else "copy",
            tuple(re.split("[,+]", order["tags"])),
            (order["codes"] or "").replace("$", ""),
            (int(order["start"]), int(order["end"] or order["start"]) + 1) if order["start"] else None,
            column,
            width,
        )
        operators.append(operator)
        free = column + width + 1 if width else free
    return operators


class Extraction:
    def __init__(self, operators: Sequence[Operator]) -> None:
        self.columns = [operator for operator in operators if operator.action != "skip"]
        _refuse_unfit(self.columns)
        self.fixed_width = self.columns[0].action == "write"
        self._columns_of: dict[str, list[int]] = {}
        tags_of: dict[str, list[str]] = {"end": [END_TAG]}
        for tag in _TAGS:
            skipped = any(operator.action == "skip" and operator.takes(tag) for operator in operators)
            if not skipped and (
                taking := [at for at, column in enumerate(self.columns) if column.takes(tag)]
            ):
                output = ", ".join(map(self._operator_name, taking))
                self._columns_of[output] = taking
                tags_of.setdefault(output, []).append(tag)
        self.table: Table = compile_pattern(tags_pattern(tags_of.items()))

    def _operator_name(self, at: int) -> str:
        column = self.columns[at]
        return f"write {column.column} {column.width}" if self.fixed_width else f"copy {at + 1}"

    def rows(self, numbered: Iterable[tuple[int | None, Record]]) -> Iterator[list[str]]:
        """A value for each column. The occurrences of a repeated field are parted by semicolons."""
        found: list[list[str]] = [[] for _column in self.columns]
        for number, record in numbered:
            own = (field for field in record.fields if field.tag.isdigit())
            around = Field(NUMBER_TAG, str(number or "")), Field("LDR", record.leader), Field(END_TAG, "")
            for field in (*around[:2], *own, around[2]):
                output = tag_output(self.table, field.tag)
                if output == "end":
                    yield ["; ".join(filter(None, values)) for values in found]
                    found = [[] for _column in self.columns]
                for at in self._columns_of.get(output, ()):
                    found[at].append(self.columns[at].text(field))

    def fixed_line(self, cells: Sequence[str]) -> str:
        line = ""
        for column, cell in sorted(zip(self.columns, cells, strict=True), key=lambda pair: pair[0].column):
            line = line.ljust(column.column) + cell[: column.width].ljust(column.width)
        return line


def _refuse_unfit(columns: Sequence[Operator]) -> None:
    if not columns:
        raise AsientoError(_("Name at least one field to extract."))
    if len({column.action for column in columns}) > 1:
        raise AsientoError(_("Give a width to every field, or to none."))
    for left, right in pairwise(sorted(columns, key=lambda column: column.column)):
        if left.column + left.width > right.column:
            raise AsientoError(_("{left} runs into {right}.").format(left=left.name, right=right.name))
