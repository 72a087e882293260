"""Spine, pocket and barcode labels: one for each copy."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from workstation.errors import AsientoError
from workstation.holdings.copies import chosen_copies
from workstation.holdings.whereabouts import held_copies
from workstation.language import N_, _, format_count
from workstation.listings.choices import chosen
from workstation.listings.layout.stock import label_stock
from workstation.listings.model import Block, Listing, Notice, Piece, Span, Stock
from workstation.listings.selection import Selection, iso_date, steps
from workstation.record import summary
from workstation.record.citation import call_number_lines
from workstation.record.copies import Copy
from workstation.record.marc import Record
from workstation.record.text import fold
from workstation.record.wrapping import wrapped

LABELS = {"spine": N_("Spine labels"), "pocket": N_("Pocket labels"), "barcode": N_("Barcode labels")}
USUAL_SHEETS = {"a4": "l7160", "letter": "5160"}

_SPINE_WIDTH = 13
_MILLIMETRES_A_LETTER = 1.6
_SMALLEST_LINE = 2.6
"""Millimetres."""


def labels(
    kind: str,
    selection: Selection,
    paper: str,
    *,
    sheet: str = "",
    start: int = 1,
    branch: str = "",
    copies: Sequence[str] = (),
    received: str = "",
) -> Listing:
    """For every copy held, or only for the `copies` named by their codes and those `received` since a day.

    `start` is the first free place on a used sheet, counted across and then down.
    """
    kind = chosen(kind, LABELS)
    stock = label_stock(sheet or USUAL_SHEETS[paper], paper)
    if not 1 <= start <= (places := stock.columns * stock.rows):
        raise AsientoError(_("This sheet has labels 1 to {last}: start at one of them.").format(last=places))

    wanted, description = {}, selection.description
    if copies or received.strip():
        wanted = chosen_copies(selection.catalogue, copies, iso_date(received), set(selection.numbers))
        description = _("Chosen copies: {count}").format(count=format_count(sum(map(len, wanted.values()))))
        selection = replace(selection, numbers=list(wanted))

    def blocks() -> Iterator[Block]:
        yield from [Piece()] * (start - 1)
        passed_over = 0
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers))
            for copy in wanted.get(stored.number) or held_copies(stored.record):
                if fold(branch) not in ("", fold(copy.branch)):
                    continue
                copy = replace(copy, call_number=copy.call_number or summary.call_number(stored.record))
                if piece := _label(kind, stored.record, copy, stock):
                    yield piece
                else:
                    passed_over += 1
        if passed_over:
            lack = (
                _("Left without a label, for lack of a barcode or an inventory number: {count}.")
                if kind == "barcode"
                else _("Left without a label, for lack of a call number: {count}.")
            )
            yield Notice(lack.format(count=format_count(passed_over)))

    return Listing(_(LABELS[kind]), blocks(), description, stock=stock)


def _label(kind: str, record: Record, copy: Copy, stock: Stock) -> Piece | None:
    width, height = stock.size
    if kind == "barcode":
        code = copy.barcode or copy.inventory
        return Piece([Span(summary.title(record)), Span(copy.call_number, "bold")], code) if code else None
    if kind == "spine":
        lines = call_number_lines(copy.call_number, _SPINE_WIDTH)
        if len(lines) * _SMALLEST_LINE > height * 0.84:
            lines = wrapped(copy.call_number, _SPINE_WIDTH * 3 // 2)
        return Piece([Span(line, "sans") for line in lines]) if lines else None
    title = wrapped(summary.title(record), int(width / _MILLIMETRES_A_LETTER))
    room = max(1, int(height // 5) - 3)
    title[room - 1 :] = [" ".join(title[room - 1 :])]
    inventory = _("Inv. {numbers}").format(numbers=copy.inventory) if copy.inventory else ""
    pocket = [
        Span(copy.call_number, "sans"),
        *(Span(author) for author in summary.authors(record)[:1]),
        *(Span(line, "italic") for line in title),
        Span(" · ".join(filter(None, (inventory, copy.branch))), "bold"),
    ]
    return Piece([line for line in pocket if line.text])
