"""Order and reminder letters: one for each supplier and branch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from functools import partial
from itertools import compress, groupby

from workstation.acquisitions import discounts, invoices, ordering, parties, receiving, tables
from workstation.errors import AsientoError
from workstation.language import N_, _, language
from workstation.listings.model import Block, Cells, Column, Listing, PageBreak, Paragraph, Span, Table, Total
from workstation.money import shown
from workstation.store.acquisitions import orders
from workstation.store.acquisitions.orders import Order
from workstation.store.catalogue import Catalogue

_OPENINGS = {
    "firm": N_("Please supply the works below, and quote our order numbers on your invoice."),
    "standing": N_(
        "Please send each new volume of the series below as it appears, until further notice, and invoice it "
        "with our order number. The amounts are our estimate for a year."
    ),
    "subscription": N_(
        "Please enter or renew the subscriptions below, and quote our order numbers on your invoice."
    ),
}


def order_letters(catalogue: Catalogue, numbers: Sequence[int] = ()) -> Listing:
    """For these orders, or for those placed or approved today. None goes while one of its titles waits."""
    today = date.today().isoformat()
    chosen = _open_orders(catalogue, numbers, lambda order: (order.approved or order.date) == today)
    titles: list[Order] = []
    for first in dict.fromkeys(order.first for order in chosen):
        every = orders.titles_of(catalogue, first)
        waiting = [title for title in every if title.status == "pending"]
        if waiting and numbers:
            ordering.require_status(waiting[0], "open")
        elif not waiting:
            titles += [title for title in every if title.status == "open" and (numbers or title in chosen)]
    if not titles:
        raise AsientoError(_("No open order is dated today. Name the orders you want letters for."))
    return _letters(catalogue, _("Order letters"), titles, _requests)


def reminder_letters(catalogue: Catalogue, numbers: Sequence[int] = ()) -> Listing:
    """For these orders, or for every late one."""
    chosen = _open_orders(catalogue, numbers, ordering.is_late)
    if not chosen:
        raise AsientoError(_("No order is late."))
    for order in chosen:
        receiving.require_receivable(order)
    return _letters(catalogue, _("Reminder letters"), chosen, partial(_awaited, catalogue))


def _open_orders(
    catalogue: Catalogue, numbers: Sequence[int], default: Callable[[Order], bool]
) -> list[Order]:
    named = [orders.get(catalogue, number) for number in dict.fromkeys(numbers)]
    for order in named:
        ordering.require_status(order, "open")
    return named or list(filter(default, orders.with_status(catalogue, "open")))


def _letters(
    catalogue: Catalogue, title: str, chosen: list[Order], body: Callable[[list[Order]], Iterable[Block]]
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
            *body(list(group)),
            Paragraph(_("Yours faithfully,")),
            Paragraph(branch.name),
        ]
    return Listing(title, blocks[1:], heads=False)


def _work(order: Order, *remarks: str) -> str:
    way = "" if order.way == "invoice" else f"({_(ordering.WAYS[order.way])})"
    parts = (order.author, order.title, order.year, order.isbn and f"ISBN {order.isbn}", *remarks, way)
    return ". ".join(part.rstrip(".") for part in parts if part)


def _requests(group: list[Order]) -> Iterator[Block]:
    for kind, opening in _OPENINGS.items():
        if of_kind := [order for order in group if order.kind == kind]:
            yield Paragraph(_(opening))
            yield priced(of_kind)


def priced(group: Sequence[Order]) -> Table:
    """With a subtotal for each order of several titles. A column that would be empty is left out."""

    def cells(o: Order) -> list[str]:
        volumes = _("Volumes a year: {count}").format(count=o.volumes) if o.kind == "standing" else ""
        return [
            str(o.number), _work(o, volumes, tables.period(o)), o.due if o.kind == "firm" else "",
            str(o.copies), shown(o.list_price), f"{discounts.written(o.discount)}%" if o.discount else "",
            shown(o.amount),
        ]  # fmt: skip

    def total(label: str, titles: Sequence[Order]) -> Total:
        figures = ["", label, "", "", "", "", shown(sum(title.amount for title in titles))]
        return Total(list(compress(figures, used)))

    used = [any(column) for column in zip(*map(cells, group), strict=True)]
    rows: list[Cells | Total] = []
    for first, lines in groupby(group, lambda order: order.first):
        titles = list(lines)
        rows += [list(compress(cells(title), used)) for title in titles]
        if 1 < len(titles) < len(group):
            rows.append(total(_("Subtotal, order {number}").format(number=first), titles))
    figures = (Column(title, "right") for title in (_("Copies"), _("Unit cost"), _("Discount"), _("Amount")))
    columns = [Column(_("Order"), "right"), Column(_("Work")), Column(_("Due")), *figures]
    return Table(list(compress(columns, used)), [*rows, total(_("Total"), group)])


def _awaited(catalogue: Catalogue, group: list[Order]) -> Iterator[Block]:
    def work(order: Order) -> str:
        paid = ", ".join(dict.fromkeys(payment.invoice for payment in invoices.paid_ahead(catalogue, order)))
        return _work(order, paid and _("Paid with invoice {invoice}").format(invoice=paid))

    columns = [
        Column(_("Order"), "right"),
        *map(Column, (_("Work"), _("Date"), _("Due"))),
        Column(_("Awaited"), "right"),
    ]
    yield Paragraph(_("We have not yet received the works below. Please tell us when you can deliver them."))
    yield Table(columns, [[str(o.number), work(o), o.date, o.due, str(o.outstanding)] for o in group])
