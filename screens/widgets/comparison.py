"""Two records side by side, with their differences marked."""

import re
from collections.abc import Sequence

from textual.content import Content

from screens.lists.rows import RowList, Table
from workstation.language import _
from workstation.listings.model import Column
from workstation.matching.alignment import LEADER, Row, align
from workstation.record.marc import Field, Record
from workstation.record.text import printable

_LABEL_WIDTH = 5
_DIFFERENT = "bold underline $warning"
_WORDS = re.compile(r"\S+")
_LONGEST_SHOWN = 2000


def reading_order(rows: Sequence[Row]) -> list[int]:
    """The places of the rows as a person reads them: the description first, then numbers and codes."""
    return sorted(range(len(rows)), key=lambda n: 2 if rows[n].tag == LEADER else int(rows[n].tag < "100"))


def field_content(field: Field | None, other: Field | None) -> Content:
    """A field's text, with what the other lacks underlined."""
    if field is None:
        return Content.styled("–", "dim")
    if field.is_control or field.tag == LEADER:
        text = printable(field.content[:_LONGEST_SHOWN]).replace(" ", "#")
        marked = Content(text)
        if other and not Row(field, other).same:
            theirs = other.content.replace(" ", "#")
            for place in range(min(len(text), 40)):
                if text[place] != theirs[place : place + 1]:
                    marked = marked.stylize(_DIFFERENT, place, place + 1)
        return marked
    text, theirs = _written(field, other), _written(other, field) if other else ""
    marked, known = Content(text), set(theirs.split())
    for word in _WORDS.finditer(text):
        if other and word[0] not in known:
            marked = marked.stylize(_DIFFERENT, *word.span())
        elif len(word[0]) == 2 and word[0][0] == "$":
            marked = marked.stylize("dim", *word.span())
    return marked


def _written(field: Field, other: Field | None) -> str:
    """Its tag and indicators are shown only where they differ, and a leading $a is understood."""
    text = str(field)[7:].removeprefix("$a ")
    if other and other.tag != field.tag:
        text = f"{str(field)[:6]} {text}"
    elif other and other.indicators != field.indicators:
        text = f"{str(field)[4:6]} {text}"
    return printable(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")


def _label(row: Row) -> Content:
    sign = "=" if row.same else "≠" if row.left and row.right else "‹" if row.left else "›"
    return Content.assemble((sign, "dim" if row.same else "bold $warning"), " ", printable(row.tag))


class Comparison(RowList):
    """`=` marks a field both have, `≠` one that differs, and `‹` or `›` one that only that side has."""

    HAS_CURSOR = False
    GAP = Content.styled(" │ ", "dim")

    def __init__(
        self,
        left: Record,
        right: Record,
        left_title: str,
        right_title: str,
        *,
        only_differences: bool = False,
    ) -> None:
        super().__init__(self._table, wraps=True)
        self._only_differences = only_differences
        self.show(left, right, left_title, right_title)

    def show(self, left: Record, right: Record, left_title: str, right_title: str) -> None:
        rows = align(left, right)
        # A record without fields stands for none at all, and has no leader to compare.
        if not (left.fields and right.fields):
            del rows[0]
        self._all = [rows[place] for place in reading_order(rows)]
        self._titles = [Column(""), Column(left_title), Column(right_title)]
        self._list()

    def _list(self) -> None:
        self._shown = [row for row in self._all if not (self._only_differences and row.same)]
        self.read_again(max(len(self._shown), 1))
        if self.is_mounted:
            self.scroll_home(animate=False)

    def _table(self, part: slice) -> Table:
        rows = self._shown[part]
        cells = [(_label(row), field_content(*row), field_content(row.right, row.left)) for row in rows]
        return self._titles, cells or [("", _("No differences."), "")]

    def widths(self, room: int) -> list[int]:
        half = (room - _LABEL_WIDTH) // 2
        return [_LABEL_WIDTH, half, half]

    def turn_page(self, direction: int) -> None:
        """The screen that holds it has the keys."""
        self.scroll_relative(y=direction * max(1, self.size.height - 2), animate=False)

    def action_only_differences(self) -> None:
        self._only_differences = not self._only_differences
        self._list()
