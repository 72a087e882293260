"""Card sets: the main card, then one for each tracing, with continuation cards where they are needed."""

from collections.abc import Iterator, Sequence

from workstation.language import _
from workstation.listings.layout.stock import card_stock
from workstation.listings.model import Block, Listing, Piece, Span
from workstation.listings.selection import Selection, steps
from workstation.record import summary
from workstation.record.citation import (
    CARD_MARGIN,
    beside,
    call_number_lines,
    card_body,
    main_entry,
    tracing_lines,
    tracings,
)
from workstation.record.marc import Record
from workstation.record.wrapping import wrapped

# In 9-point type these leave the foot of a 125 x 75 mm card clear for the hole of the drawer's rod.
_COLUMNS, _LINES = 60, 16
_ROOM = _COLUMNS - CARD_MARGIN
_MOST_HEADING_LINES = 4
_MOST_CALL_NUMBER_LINES = 8


def cards(selection: Selection, paper: str, *, main_only: bool = False, single: bool = False) -> Listing:
    selection = selection.held()

    def blocks() -> Iterator[Block]:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers))
            for card in card_set(stored.record, main_only=main_only):
                yield Piece([Span(line, "code") for line in card])

    return Listing(
        _("Catalogue cards"), blocks(), selection.description, stock=card_stock(paper, single=single)
    )


def card_set(record: Record, *, main_only: bool = False) -> Iterator[list[str]]:
    """The lines of each card. Only the main card carries the tracings."""
    body = card_body(record, _ROOM)
    margin = call_number_lines(summary.call_number(record), CARD_MARGIN - 1)[:_MOST_CALL_NUMBER_LINES]
    name = " ".join(filter(None, (main_entry(record), summary.title(record))))
    yield from _cards(margin, [""], body, tracing_lines(record, _ROOM), name)
    for heading, _traced, subject in () if main_only else tracings(record):
        top = wrapped(heading.upper() if subject else heading, _ROOM, 2, 4)[:_MOST_HEADING_LINES]
        yield from _cards(margin, top, body, [], name)


def _cards(
    margin: Sequence[str], top: list[str], body: list[str], foot: list[str], name: str
) -> Iterator[list[str]]:
    lines = [*body, "", *foot] if foot else body
    reminder: list[str] = []
    number = 1
    while len(lines) > (room := _LINES - len(top) - len(reminder)):
        more = _("(Continued on next card)").rjust(_ROOM)
        yield beside([""] * len(top) + list(margin), [*top, *reminder, *lines[: room - 1], more])
        lines = lines[room - 1 :]
        number += 1
        card = _("(Card {number})").format(number=number)
        first, *cut = wrapped(name, _ROOM - len(card) - 2) or [""]
        reminder = [f"{first}{'…' if cut else ''} {card}", *([""] if lines[0] else [])]
    if len(lines) > len(foot) > 0:
        lines = [*lines[: -len(foot)], *[""] * (room - len(lines)), *foot]
    filled = [*top, *reminder, *lines]
    yield beside([""] * len(top) + list(margin), filled + [""] * (_LINES - len(filled)))
