"""Order and reminder letters: one for each supplier and branch."""

from collections.abc import Callable, Sequence
from datetime import date
from itertools import groupby

from workstation.acquisitions import ordering, parties
from workstation.errors import AsientoError
from workstation.language import _, language
from workstation.listings.model import Block, Cells, Column, Listing, PageBreak, Paragraph, Span, Table, Total
from workstation.money import shown
from workstation.store.acquisitions import orders
from workstation.store.acquisitions.orders import Order
from workstation.store.catalogue import Catalogue


def order_letters(catalogue: Catalogue, numbers: Sequence[int] = ()) -> Listing:
    """For these orders, or for those placed today."""
    today = date.today().isoformat()
    chosen = _open_orders(catalogue, numbers, lambda order: order.date == today)
    if not chosen:
        raise AsientoError(_("No open order is dated today. Name the orders you want letters for."))
    opening = _("Please supply the works below, and quote our order numbers on your invoice.")
    return _letters(catalogue, _("Order letters"), chosen, opening, _priced)


def reminder_letters(catalogue: Catalogue, numbers: Sequence[int] = ()) -> Listing:
    """For these orders, or for every late one."""
    chosen = _open_orders(catalogue, numbers, ordering.is_late)
    if not chosen:
        raise AsientoError(_("No order is late."))
    opening = _("We have not yet received the works below. Please tell us when you can deliver them.")
    return _letters(catalogue, _("Reminder letters"), chosen, opening, _awaited)


def _open_orders(
    catalogue: Catalogue, numbers: Sequence[int], default: Callable[[Order], bool]
) -> list[Order]:
    named = [orders.get(catalogue, number) for number in dict.fromkeys(numbers)]
    for order in named:
        ordering.require_status(order, "open")
    return named or list(filter(default, orders.with_status(catalogue, "open")))


def _letters(
    catalogue: Catalogue, title: str, chosen: list[Order], opening: str, table: Callable[[list[Order]], Table]
) -> Listing:
    from babel.dates import format_date

    def addressees(order: Order) -> tuple[str, str]:
        return order.supplier, order.branch

    blocks: list[Block] = []
    for (supplier_code, branch_code), group in groupby(sorted(chosen, key=addressees), addressees):
        supplier, branch = parties.supplier(catalogue, supplier_code), parties.branch(catalogue, branch_code)
        blocks += [
            PageBreak(),
            Paragraph(Span(branch.name, "bold")),
            *([Paragraph(branch.address)] if branch.address else []),
            Paragraph(format_date(date.today(), "long", locale=language()), "right"),
            Paragraph("\n".join(filter(None, (supplier.name, supplier.address, supplier.email)))),
            Paragraph(_("Dear supplier,")),
            Paragraph(opening),
            table(list(group)),
            Paragraph(_("Yours faithfully,")),
            Paragraph(branch.name),
        ]
    return Listing(title, blocks[1:], heads=False)


def _work(order: Order) -> str:
    way = "" if order.way == "invoice" else f"({_(ordering.WAYS[order.way])})"
    parts = (order.author, order.title, order.year, order.isbn and f"ISBN {order.isbn}", way)
    return ". ".join(part.rstrip(".") for part in parts if part)


def _priced(group: list[Order]) -> Table:
    rows: list[Cells | Total] = [
        [str(o.number), _work(o), o.due, str(o.copies), shown(o.unit_cost), shown(o.copies * o.unit_cost)]
        for o in group
    ]
    rows.append(Total(["", _("Total"), "", "", "", shown(sum(o.copies * o.unit_cost for o in group))]))
    figures = (Column(title, "right") for title in (_("Copies"), _("Unit cost"), _("Amount")))
    return Table([Column(_("Order"), "right"), Column(_("Work")), Column(_("Due")), *figures], rows)


def _awaited(group: list[Order]) -> Table:
    columns = [
        Column(_("Order"), "right"),
        *map(Column, (_("Work"), _("Date"), _("Due"))),
        Column(_("Awaited"), "right"),
    ]
    return Table(columns, [[str(o.number), _work(o), o.date, o.due, str(o.outstanding)] for o in group])
