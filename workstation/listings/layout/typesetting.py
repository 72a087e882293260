"""Typesetting: blocks become rows of placed text. Paged text and PDF differ only in their `Measure`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import NamedTuple, Protocol

from workstation.language import _
from workstation.listings import model
from workstation.listings.layout.columns import Place, column_places
from workstation.listings.model import Align, Bar, Cells, Total, spans
from workstation.record.text import printable
from workstation.record.wrapping import Line, Run, clip, wrap

_ROWS_MEASURED = 1000


class Measure(Protocol):
    """Styles are those of the model, and `title`, `letter` and `heading`."""

    em: float

    def width(self, text: str, style: str) -> float: ...

    def leading(self, style: str) -> float: ...

    def space(self, lines: float) -> float:
        """The nearest that can be had to so many blank lines."""


class Mark(NamedTuple):
    x: float
    runs: Sequence[Run]


class Rule(NamedTuple):
    x: float
    length: float
    bar: bool = False


class Row(NamedTuple):
    height: float
    marks: Sequence[Mark | Rule] = ()


@dataclass(frozen=True, slots=True)
class Chunk:
    """Rows that stay together if they can."""

    rows: Sequence[Row]
    above: float = 0
    holds_next: bool = False
    guide: str = ""
    bookmark: str = ""
    carried: Sequence[Row] = field(default=())
    """What tops a column that begins with, or within, this chunk."""


class Setter:
    """Sets the blocks of one section in columns of one width."""

    def __init__(self, measure: Measure, column: float) -> None:
        self._measure = measure
        self._column = column
        self._heading: model.Heading | None = None
        self._continued: list[Row] = []

    def chunks(self, block: model.Block) -> Iterator[Chunk]:
        match block:
            case model.Entry():
                yield self._entry(block)
            case model.Heading():
                yield self._open_heading(block)
            case model.Letter(text):
                self._heading, self._continued = None, []
                rows = [*self.lines(text, "letter"), self.rule()]
                yield Chunk(rows, self._measure.space(1.2), holds_next=True, bookmark=text)
            case model.Context():
                yield Chunk([self._context(block)], guide=block.keyword)
            case model.Paragraph(text, align):
                parts = text.split("\n") if isinstance(text, str) else [text]
                lines = [line for part in parts for line in self._wrap(list(spans(part)), self._column)]
                rows = [self._row(line, 0, self._column, align) for line in lines]
                yield Chunk(rows, self._measure.space(0.8), carried=self._continued)
            case model.Preformatted(text):
                rows = [row for line in text.split("\n") for row in self.lines(line, "code")]
                yield Chunk(rows, self._measure.space(0.3), carried=self._continued)
            case model.Table():
                yield from self._table(block)

    def lines(self, text: str, style: str, align: Align = "left") -> list[Row]:
        lines = self._wrap([(printable(text), style)], self._column)
        return [self._row(line, 0, self._column, align) for line in lines]

    def rule(self) -> Row:
        return Row(self._measure.leading("rule"), [Rule(0, self._column)])

    def ends(self, left: Run, right: Run) -> Row:
        """A line with a text at each end. The left one is cut if they would meet."""
        width = self._measure.width
        start = self._column - width(*right)
        cut = clip(printable(left[0]), left[1], width, start - self._measure.em)
        return Row(self._measure.leading("plain"), [Mark(0, [(cut, left[1])]), Mark(start, [right])])

    def _wrap(self, runs: Sequence[Run], room: float, hang: float = 0) -> list[Line]:
        return wrap(runs, self._measure.width, room, room - hang)

    def _row(self, line: Line, x: float, room: float = 0, align: Align = "left") -> Row:
        runs, used = line
        shift = {"left": 0, "centre": (room - used) / 2, "right": room - used}[align]
        return Row(self._measure.leading(runs[0][1] if runs else "plain"), [Mark(x + shift, runs)])

    def _hanging(self, lines: Sequence[Line], x: float, hang: float) -> list[Row]:
        return [self._row(line, x + (hang if place else 0)) for place, line in enumerate(lines)]

    def _open_heading(self, heading: model.Heading) -> Chunk:
        measure, text = self._measure, printable(heading.text)
        style = "heading" if heading.level == 1 else "bold"
        more = f" {_('(continued)')}"
        short = clip(text, "bold", measure.width, self._column - measure.width(more, "italic"))
        self._heading = heading
        self._continued = [Row(measure.leading("bold"), [Mark(0, [(short, "bold"), (more, "italic")])])]
        rows = self._hanging(self._wrap([(text, style)], self._column, measure.em), 0, measure.em)
        if heading.level == 1:
            return Chunk(rows, measure.space(1.2), holds_next=True, bookmark=text)
        return Chunk(rows, measure.space(0.55), holds_next=True, guide=text)

    def _entry(self, entry: model.Entry) -> Chunk:
        measure, label = self._measure, printable(entry.label)
        left = min(entry.indent * measure.em, self._column // 2)
        margin = measure.width("0" * entry.label_width, "bold")
        runs: list[Run] = list(spans(entry.text))
        fits = measure.width(label, "bold") <= (margin or self._column // 4)
        if label and not fits:
            runs.insert(0, (f"{label} ", "bold"))
        margin = margin or (measure.width(label, "bold") if fits else 0)
        x = left + (margin + measure.width("  ", "plain") if margin else 0)
        hang = 0 if margin else measure.em
        lines = self._wrap(runs, self._column - x, hang)
        rows = self._hanging(lines, x, hang)
        if label and fits:
            rows[0] = Row(rows[0].height, [Mark(left, [(label, "bold")]), *rows[0].marks])
        if entry.aside:
            room = self._column - x - hang
            asides = self._wrap([(printable(entry.aside), "small")], room)
            flush = [self._row(line, x + hang, room, "right") for line in asides]
            if lines[-1][1] + measure.em + asides[0][1] <= room:
                rows[-1] = Row(rows[-1].height, [*rows[-1].marks, *flush.pop(0).marks])
            rows += flush
        if entry.note:
            inset = x + hang + measure.em
            rows += self._hanging(
                self._wrap([(printable(entry.note), "small")], self._column - inset), inset, 0
            )
        under = self._heading if self._heading and self._heading.level == 2 else None
        above = 0 if entry.close else measure.space(0.15 if under else 0.5)
        return Chunk(rows, above, guide=entry.guide or (under.text if under else ""), carried=self._continued)

    def _context(self, line: model.Context) -> Row:
        width, em = self._measure.width, self._measure.em
        middle = self._column * 0.36 // 1
        keyword, reference = printable(line.keyword), printable(line.reference)
        room = self._column - middle - max(width(reference, "small"), 3 * em) - em
        before = clip(printable(line.before), "plain", width, middle - em, keep_end=True)
        keyword = clip(keyword, "bold", width, room)
        left = room - width(keyword, "bold")
        after = clip(printable(line.after), "plain", width, left) if left >= em else ""
        marks = [
            Mark(middle - em - width(before, "plain"), [(before, "plain")]),
            Mark(middle, [(keyword, "bold"), (after, "plain")]),
            Mark(self._column - width(reference, "small"), [(reference, "small")]),
        ]
        return Row(self._measure.leading("plain"), marks)

    def _table(self, table: model.Table) -> Iterator[Chunk]:
        remaining = iter(table.rows)
        first = list(islice(remaining, _ROWS_MEASURED))
        titles = [column.title for column in table.columns]
        places = column_places(table.columns, first, self._measure.width, self._measure.em, self._column)
        rule = Row(self._measure.leading("rule"), [Rule(0, places[-1].x + places[-1].width)])
        head = [*self._cells(titles, "bold", places), rule] if any(titles) else []
        yield Chunk(head, self._measure.space(0.5), holds_next=bool(first), carried=self._continued)
        for row in chain(first, remaining):
            if isinstance(row, Total):
                rows = [rule, *self._cells(row.cells, "bold", places), Row(self._measure.space(0.4))]
            else:
                rows = self._cells(row, "plain", places)
            yield Chunk(rows, carried=[*self._continued, *head])

    def _cells(self, cells: Cells, style: str, places: Sequence[Place]) -> list[Row]:
        rows: list[list[Mark | Rule]] = [[]]
        for cell, (x, room, align) in zip(cells, places, strict=False):
            if isinstance(cell, Bar):
                rows[0].append(Rule(x, room * min(max(cell.share, 0), 1), bar=True))
                continue
            for depth, line in enumerate(self._wrap([(printable(cell), style)], room)):
                if depth == len(rows):
                    rows.append([])
                rows[depth] += self._row(line, x, room, align).marks
        return [Row(self._measure.leading("cell"), marks) for marks in rows]
