"""Filling pages and columns, one page at a time, with a title block, running heads and guide words."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from workstation.language import _, language
from workstation.listings.layout.typesetting import Chunk, Measure, Row, Setter
from workstation.listings.model import Block, Listing, PageBreak, Section
from workstation.record.headings import SEPARATOR
from workstation.record.text import printable
from workstation.record.wrapping import clip

# A longer entry may run over into the next column, rather than leave this one short.
_ROWS_KEPT_WHOLE = 8
_FEWEST_ROWS_LEFT = 2
_AFTER_MAIN_WORDS = re.compile(rf"{SEPARATOR}|, \d{{3}}")


class Placed(NamedTuple):
    x: float
    y: float
    """From the top of the type area to the top of the row."""
    row: Row


class Bookmark(NamedTuple):
    text: str
    y: float
    section: bool = False


@dataclass(slots=True)
class Page:
    number: int
    rows: list[Placed] = field(default_factory=list)
    bookmarks: list[Bookmark] = field(default_factory=list)
    guides: list[str] = field(default_factory=list)


def today() -> str:
    from babel.dates import format_date

    return str(format_date(date.today(), "long", locale=language()))


def subtitle(listing: Listing) -> str:
    return " · ".join(filter(None, (listing.selection, today())))


def pages(listing: Listing, measure: Measure, size: tuple[float, float], most_columns: int) -> Iterator[Page]:
    """`size` is the width and height of the type area, running head and foot included."""
    return _Pager(listing, measure, size, most_columns).pages()


def _height(rows: Iterable[Row]) -> float:
    return sum(row.height for row in rows)


class _Pager:
    def __init__(
        self, listing: Listing, measure: Measure, size: tuple[float, float], most_columns: int
    ) -> None:
        self._listing, self._measure, self._most_columns = listing, measure, most_columns
        self._width, self._height = size
        self._across = Setter(measure, self._width)
        self._date = today()
        head = measure.leading("plain") + measure.leading("rule") + measure.space(0.6)
        self._head = head if listing.heads else 0
        self._bottom = self._height - (2 * measure.leading("plain") if listing.heads else 0)
        self._page = Page(1)
        self._done: list[Page] = []
        self._top = self._y = 0.0
        self._column = 0
        self._begin_section(listing.title, listing.columns)

    def pages(self) -> Iterator[Page]:
        if self._listing.heads:
            self._title_block()
        for block in self._listing.blocks:
            yield from self._take(block)
        self._place_held()
        if self._page.rows or self._page.number == 1:
            self._turn_page()
        yield from self._done

    def _take(self, block: Block) -> Iterator[Page]:
        if isinstance(block, PageBreak | Section):
            self._place_held()
            if self._column or self._y > self._top:
                self._turn_page()
            if isinstance(block, Section):
                self._begin_section(block.title, block.columns)
                self._section_title(block.title)
            else:
                self._setter = Setter(self._measure, self._column_width)
        for chunk in self._setter.chunks(block):
            self._held.append(chunk)
            if not chunk.holds_next or len(self._held) > _ROWS_KEPT_WHOLE:
                self._place_held()
            while self._done:
                yield self._done.pop(0)

    def _begin_section(self, title: str, columns: int) -> None:
        self._running = title
        self._columns = min(columns, self._most_columns)
        self._gutter = 2 * self._measure.em
        self._column_width = (self._width - self._gutter * (self._columns - 1)) / self._columns
        self._setter = Setter(self._measure, self._column_width)
        self._held: list[Chunk] = []

    def _title_block(self) -> None:
        listing, across = self._listing, self._across
        rows = across.lines(listing.library, "heading") if listing.library else []
        rows += across.lines(listing.title, "title")
        rows += across.lines(subtitle(listing), "italic")
        self._page.bookmarks.append(Bookmark(listing.title, 0, section=True))
        self._put_across([*rows, across.rule(), Row(self._measure.space(1))])

    def _section_title(self, title: str) -> None:
        self._page.bookmarks.append(Bookmark(title, self._y, section=True))
        self._put_across([*self._across.lines(title, "letter"), Row(self._measure.space(0.8))])

    def _put_across(self, rows: Sequence[Row]) -> None:
        self._put(rows)
        self._top = self._y

    def _put(self, rows: Iterable[Row]) -> None:
        x = self._column * (self._column_width + self._gutter)
        for row in rows:
            self._page.rows.append(Placed(x, self._y, row))
            self._y += row.height

    def _place_held(self) -> None:
        """Place the headings that waited, with the chunk they waited for."""
        if not self._held:
            return
        held, self._held = self._held, []
        *headings, last = held
        opening = last.rows if len(last.rows) <= _ROWS_KEPT_WHOLE else last.rows[:_FEWEST_ROWS_LEFT]
        needed = sum(chunk.above + _height(chunk.rows) for chunk in headings) + last.above + _height(opening)
        if self._y + needed > self._bottom and self._y > self._top:
            self._next_column(held[0].carried)
        for chunk in held:
            self._place(chunk)

    def _place(self, chunk: Chunk) -> None:
        if self._y > self._top:
            self._y += chunk.above
        if chunk.bookmark:
            self._page.bookmarks.append(Bookmark(chunk.bookmark, self._y))
        for place, row in enumerate(chunk.rows):
            last_two = len(chunk.rows) - place == _FEWEST_ROWS_LEFT and place >= _FEWEST_ROWS_LEFT
            if self._y + (_height(chunk.rows[place:]) if last_two else row.height) > self._bottom + 1e-6:
                self._next_column(chunk.carried)
            if chunk.guide:
                self._page.guides[1:] = [chunk.guide]
            self._put([row])

    def _next_column(self, carried: Sequence[Row]) -> None:
        if self._column + 1 < self._columns:
            self._column += 1
            self._y = self._top
        else:
            self._turn_page()
        if _height(carried) < (self._bottom - self._top) / 2:
            self._put(carried)

    def _turn_page(self) -> None:
        if self._listing.heads:
            self._add_head_and_foot()
        self._done.append(self._page)
        self._page = Page(self._page.number + 1)
        self._column = 0
        self._top = self._y = self._head

    def _add_head_and_foot(self) -> None:
        page, across = self._page, self._across
        if not any(bookmark.section for bookmark in page.bookmarks):
            head = across.ends((self._running, "italic"), (self._guide_words(), "bold"))
            page.rows[:0] = [Placed(0, 0, head), Placed(0, head.height, across.rule())]
        imprint = " · ".join(filter(None, (self._listing.library, self._date)))
        foot = across.ends((imprint, "small"), (_("Page {number}").format(number=page.number), "plain"))
        page.rows.append(Placed(0, self._height - foot.height, foot))

    def _guide_words(self) -> str:
        """The first and last heading of the page, without their dates or subdivisions."""
        width = self._measure.width
        guides = [_AFTER_MAIN_WORDS.split(printable(guide))[0] for guide in self._page.guides]
        return " — ".join(dict.fromkeys(clip(guide, "bold", width, self._width * 0.33) for guide in guides))
