"""CSV and its kin: any separator, with quotation marks that may not balance."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import islice

from workstation.formats.decoding.text import Text
from workstation.formats.mapping.roles import role_of_heading
from workstation.formats.output import Output
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import LONGEST_RECORD, Source
from workstation.formats.tables.headings import ROWS_BEFORE_HEADINGS, heading_score
from workstation.formats.tables.rows import MOST_COLUMNS, Row, row_of
from workstation.formats.tables.table import read_table
from workstation.formats.tables.writing import rows_for
from workstation.language import M_, Message
from workstation.record.marc import Record

_SEPARATORS = {",": M_("comma"), ";": M_("semicolon"), "\t": M_("tab"), "|": M_("vertical bar")}
_RARE_SEPARATORS = ":^~"
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_AFTER_SEMICOLON = re.compile(r";(?=[=+\-@])")
_CODE_FENCE = re.compile(r"```\w*")
_MOST_LINES_IN_ROW = 500

csv.field_size_limit(LONGEST_RECORD)


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source)
    separator = separator_of(text)
    for row, item in read_table(source, rows(text, separator)):
        if isinstance(item, Unreadable):
            headings = [column.name for column in source.columns]
            source.preamble = text.encode(
                "\ufeff" * text.encoding.startswith("utf") + delimited_line(headings, separator)
            )
            item = item._replace(data=text.encode(delimited_line(row.cells, separator)))
        yield item


def separator_of(text: Text) -> str:
    """The one that gives the best headings or, failing that, the most rows of one width."""
    lines = list(islice(text.lines(), 4 * ROWS_BEFORE_HEADINGS))
    if lines and (stated := re.fullmatch(r'"?sep=([^"\w])"?\W*', lines[0], re.IGNORECASE)):
        return stated[1]

    def merit(separator: str) -> tuple[int, bool, int]:
        first = [row.cells for row in islice(_rows(iter(lines), separator), ROWS_BEFORE_HEADINGS)]
        scores = (heading_score(text.source, cells) for cells in first)
        known, titled = max(scores, default=(0, False))
        widths = Counter(len(cells) for cells in first if len(cells) > 1)
        # A list of bare titles has no separator, whatever commas the titles hold.
        if first and len(first[0]) == 1 and role_of_heading(first[0][0]) == "title":
            return known, titled, -widths.total()
        return known, titled, 0 if separator in _RARE_SEPARATORS else max(widths.values(), default=0)

    present = [s for s in (*_SEPARATORS, *_RARE_SEPARATORS) if s in "\t," or any(s in line for line in lines)]
    best = max(present, key=merit)
    text.source.assume(M_("Separator: {name}.", name=_SEPARATORS.get(best, best)))
    return best


def rows(text: Text, separator: str) -> Iterator[Row]:
    for row in _rows(text.lines(), separator):
        if len(row.cells) > MOST_COLUMNS:
            raise text.source.stop(M_("A row has more than {count} cells.", count=MOST_COLUMNS))
        stated = row.number == 1 and row.cells[0].lower().startswith("sep=")
        if not (stated or (len(row.cells) == 1 and _CODE_FENCE.fullmatch(row.cells[0]))):
            yield row


def _rows(lines: Iterator[str], separator: str) -> Iterator[Row]:
    """Rows are numbered as a spreadsheet would show them."""
    ahead: deque[str] = deque()
    widths: Counter[int] = Counter()
    number = 0
    while (line := ahead.popleft() if ahead else next(lines, None)) is not None:
        number += 1
        fault = None
        if '"' not in line:
            cells = line.split(separator)
        else:
            usual = max(widths, key=widths.__getitem__, default=0)
            cells, fault = _quoted_row(line, lines, ahead, separator, usual)
        if row := row_of(number, map(_unguarded, cells), fault):
            widths[len(cells)] += 1
            yield row


def _quoted_row(
    line: str, lines: Iterator[str], ahead: deque[str], separator: str, usual: int
) -> tuple[list[str], Message | None]:
    """A quotation mark that never closes must not swallow the rows after it."""
    taken: list[str] = []
    # Spaces around a quoted cell are not CSV, but people type them.
    padding = re.compile(f'(?<=[^"]") +(?={re.escape(separator)}|$)')

    def feed(padded: bool) -> Iterator[str]:
        yield (padding.sub("", line) if padded else line) + "\n"
        while len(taken) < _MOST_LINES_IN_ROW:
            if (more := ahead.popleft() if ahead else next(lines, None)) is None:
                return
            taken.append(more)
            yield (padding.sub("", more) if padded else more) + "\n"

    for padded in (False, True):
        try:
            cells = next(csv.reader(feed(padded), delimiter=separator, strict=True, skipinitialspace=True))
            whole_rows = usual > 1 and all(part.count(separator) >= usual - 1 for part in [line, *taken])
            if not (taken and whole_rows and len(cells) != usual):
                return cells, None
        except csv.Error:
            pass
        ahead.extendleft(reversed(taken))
        taken.clear()
    # Some programs quote every cell and leave the quotation marks inside one as they are.
    if line[0] + line[-1] == '""' and len(cells := line[1:-1].split(f'"{separator}"')) >= max(usual - 1, 4):
        return cells, None
    cell = re.compile(f' *"((?:[^"]|"")*)" *(?={re.escape(separator)}|$)|[^{re.escape(separator)}]*')
    cells, place = [], 0
    while place <= len(line) and (found := cell.match(line, place)):
        cells.append(found[0] if found[1] is None else found[1].replace('""', '"'))
        place = found.end() + 1
    unclosed = any(text.count('"') % 2 for text in cells)
    return cells, M_("A quotation mark does not close. Check the cells of this row.") if unclosed else None


def _unguarded(cell: str) -> str:
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def delimited_line(cells: Iterable[str], separator: str) -> str:
    """One row, in which no cell can be taken for a formula."""
    line = io.StringIO()
    guarded = (f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells)
    # Where lists are parted by semicolons, Excel cuts a line at those, even within quotation marks.
    csv.writer(line, delimiter=separator).writerow(_AFTER_SEMICOLON.sub("; ", cell) for cell in guarded)
    return line.getvalue()


def write(records: Iterable[Record], output: Output) -> None:
    # Excel takes a file for Unicode only if it has a byte-order mark, and UTF-16 only with tabs.
    if output.encoding.startswith("utf"):
        output.write("\ufeff")
    separator = "\t" if output.encoding.startswith("utf-16") else ","
    for cells in rows_for(records, output):
        output.write(delimited_line(cells, separator))
