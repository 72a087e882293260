"""The printed lists of acquisitions and of the shelf check."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from workstation.acquisitions import funds, letters, limits, ordering, parties, tables
from workstation.acquisitions.ordering import is_late
from workstation.holdings.shelves import FAULTS, Item, ShelfReport
from workstation.holdings.whereabouts import whereabouts
from workstation.language import N_, _
from workstation.listings.model import Block, Cells, Column, Entry, Heading, Listing, Paragraph, Table, Total
from workstation.money import shown
from workstation.record import summary
from workstation.record.citation import citation
from workstation.record.filing import shelf_key
from workstation.store import records
from workstation.store.acquisitions import ledger, orders
from workstation.store.acquisitions.orders import Delivery, Order, Payment
from workstation.store.catalogue import Catalogue
from workstation.typed_dates import day_of

_MOVEMENTS = {
    "budget": N_("Budget"),
    "extra": N_("Extra grant"),
    "withdrawal": N_("Grant taken back"),
    "order": N_("Order placed"),
    "delivery": N_("Delivery"),
    "early": N_("Invoice before delivery"),
    "subscription": N_("Subscription paid"),
    "renewal": N_("Order renewed"),
    "volume": N_("Freed for a volume"),
    "charge": N_("Further charge"),
    "bill": N_("Bill for a service"),
    "credit": N_("Credit note"),
    "price": N_("Price difference"),
    "cancellation": N_("Cancellation"),
    "close": N_("Year-end close"),
}


def _or_nothing(blocks: list[Block]) -> list[Block]:
    return blocks or [Paragraph(_("There is nothing to list."))]


def _deliveries(catalogue: Catalogue, first: str, last: str) -> list[tuple[Delivery, Order]]:
    return orders.deliveries_between(
        catalogue, first and day_of(first, after_year=0).isoformat(), last and day_of(last).isoformat()
    )


def _period(first: str, last: str) -> str:
    return f"{first or '…'} – {last or '…'}" if first or last else ""


def statements(catalogue: Catalogue, year: int | None = None, branch: str = "") -> Listing:
    """Every branch's figures, then the movements behind them."""
    year = year or ledger.open_year(catalogue)
    figures = funds.statements(catalogue, year, branch)
    titles, rows = tables.statements(figures)
    total = Total(
        [_("Total"), *(shown(sum(fund.figures[name] for fund in figures)) for name in funds.FIGURES)]
    )
    blocks: list[Block] = [Table(titles, [*rows, total])]
    blocks += map(Paragraph, limits.warnings(catalogue, figures))
    columns = [
        Column(_("Date")),
        Column(_("Movement")),
        Column(_("Order"), "right"),
        Column(_("Note")),
        Column(_("Amount"), "right"),
    ]
    for fund in figures:
        if lines := ledger.lines(catalogue, fund.branch, year):
            blocks.append(Heading(f"{fund.branch}: {parties.branch(catalogue, fund.branch).name}"))
            blocks.append(Table(columns, [_movement(line) for line in lines]))
    return Listing(_("Statements by branch"), blocks, str(year))


def _movement(line: ledger.Line) -> Cells:
    backwards = (
        line.target == "granted"
        or line.source == "spent"
        or (line.kind, line.target) == ("renewal", "available")
    )
    amount = shown(-line.amount if backwards else line.amount)
    return [line.at[:10], _(_MOVEMENTS[line.kind]), str(line.order_number or ""), line.note, amount]


def _paid(catalogue: Catalogue, first: str, last: str) -> list[tuple[Payment, Order]]:
    """A delivery that spent money stands here as a payment without a number."""
    on_delivery = [
        (Payment(0, order.number, d.copies, d.copies * d.unit_cost, d.invoice, d.date), order)
        for d, order in _deliveries(catalogue, first, last)
        if d.unit_cost and not d.prepaid
    ]
    bounds = (end and day_of(end, after_year=0).isoformat() for end in (first, last))
    return on_delivery + orders.payments_between(catalogue, *bounds)


def _paid_for(payment: Payment, order: Order) -> str:
    remarks = [tables.payment_name(payment, order) if payment.number else "", tables.period(order)]
    remark = ", ".join(filter(None, remarks))
    return f"{order.title} ({remark})" if remark else order.title


def payments(catalogue: Catalogue, first: str = "", last: str = "", supplier: str = "") -> Listing:
    """What each supplier was paid, with subtotals by branch."""
    code = supplier and parties.supplier(catalogue, supplier).code
    paid = [
        (payment, order) for payment, order in _paid(catalogue, first, last) if code in ("", order.supplier)
    ]
    paid.sort(key=lambda pair: (pair[1].supplier, pair[1].branch, pair[0].date))
    columns = [
        Column(_("Date")),
        Column(_("Invoice")),
        Column(_("Title")),
        Column(_("Copies"), "right"),
        Column(_("Amount"), "right"),
    ]

    def total(label: str, pairs: Sequence[tuple[Payment, Order]]) -> Total:
        amount = sum(payment.amount for payment, _order in pairs)
        return Total(["", "", label, str(sum(payment.copies for payment, _order in pairs)), shown(amount)])

    blocks: list[Block] = []
    for party, group in groupby(paid, lambda pair: pair[1].supplier):
        of_supplier = list(group)
        rows: list[Cells | Total] = []
        for branch, subgroup in groupby(of_supplier, lambda pair: pair[1].branch):
            of_branch = list(subgroup)
            rows += [
                [p.date, p.invoice, _paid_for(p, o), str(p.copies or ""), shown(p.amount)]
                for p, o in of_branch
            ]
            rows.append(total(_("Subtotal, {branch}").format(branch=branch), of_branch))
        rows.append(total(_("Total"), of_supplier))
        blocks += [Heading(parties.supplier(catalogue, party).name), Table(columns, rows)]
    return Listing(_("Payments by supplier"), _or_nothing(blocks), _period(first, last))


def late_orders(catalogue: Catalogue, by: str = "") -> Listing:
    """Orders past their deadline, or that will be by a given day."""
    limit = day_of(by)
    late = [order for order in orders.with_status(catalogue, "open") if is_late(order, limit)]
    late.sort(key=lambda order: (order.supplier, order.due))
    columns = [
        Column(_("Order"), "right"), Column(_("Title")), Column(_("Branch")), Column(_("Awaited"), "right"),
        Column(_("Due")), Column(_("Days late"), "right"),
    ]  # fmt: skip
    blocks: list[Block] = []
    for party, group in groupby(late, lambda order: order.supplier):
        rows = [
            [
                str(o.number),
                f"{o.title} ({_('Paid ahead')})" if o.paid else o.title,
                o.branch,
                str(o.outstanding),
                o.due,
                str(max(0, (date.today() - day_of(o.due)).days)),
            ]
            for o in group
        ]
        blocks += [Heading(parties.supplier(catalogue, party).name), Table(columns, rows)]
    return Listing(_("Late orders"), _or_nothing(blocks), _("Due before {date}").format(date=limit))


def to_approve(catalogue: Catalogue) -> Listing:
    """Each order that waits, with all its titles, for whoever signs."""
    blocks: list[Block] = []
    for first in dict.fromkeys(order.first for order in orders.with_status(catalogue, "pending")):
        titles = [title for title in orders.titles_of(catalogue, first) if title.status != "cancelled"]
        branches = ", ".join(dict.fromkeys(title.branch for title in titles))
        supplier = parties.supplier(catalogue, titles[0].supplier).name
        blocks += [Heading(f"{_('Order')} {first} · {supplier} · {branches}"), letters.priced(titles)]
    return Listing(_("Orders to approve"), _or_nothing(blocks))


def continuing(catalogue: Catalogue) -> Listing:
    """The standing orders, and the subscriptions in the order they end."""
    running = [
        o for o in orders.with_status(catalogue, *orders.UNDER_WAY) if not ordering.is_renewed(catalogue, o)
    ]
    blocks: list[Block] = []
    for kind, heading, reach in (
        ("standing", _("Standing orders"), _("Volumes")),
        ("subscription", _("Subscriptions"), _("Ends")),
    ):
        if not (chosen := sorted((o for o in running if o.kind == kind), key=lambda order: order.ends)):
            continue
        columns = [
            Column(_("Order"), "right"),
            *map(Column, (_("Title"), _("Supplier"), _("Branch"), _("Status"), reach)),
            Column(_("Amount"), "right"),
        ]  # fmt: skip
        rows = [
            [str(o.number), o.title, o.supplier, o.branch, ordering.state(o),
             o.ends or f"{o.received}/{o.volumes}", shown(o.amount)]
            for o in chosen
        ]  # fmt: skip
        total = Total(["", _("Total"), "", "", "", "", shown(sum(o.amount for o in chosen))])
        blocks += [Heading(heading), Table(columns, [*rows, total])]
    return Listing(_("Standing orders and subscriptions"), _or_nothing(blocks))


def new_acquisitions(catalogue: Catalogue, first: str = "", last: str = "") -> Listing:
    """The works each branch received, in shelf order."""
    received = _deliveries(catalogue, first, last)
    blocks: list[Block] = []
    for branch in parties.branches(catalogue):
        found = (records.survivor(catalogue, o.record or 0) for _d, o in received if o.branch == branch.code)
        works = {stored.number: stored.record for stored in found if stored}
        if works:
            blocks.append(Heading(branch.name))
        in_order = sorted(works.values(), key=lambda record: shelf_key(summary.call_number(record)))
        blocks += [Entry(citation(record), aside=summary.call_number(record)) for record in in_order]
    return Listing(_("New acquisitions"), _or_nothing(blocks), _period(first, last))


def shelf_check(report: ShelfReport) -> Listing:
    def blocks() -> Iterator[Block]:
        yield Paragraph(_("Copies scanned: {count}.").format(count=report.scanned))
        if report.lent:
            yield Paragraph(_("On loan, reserved or in transit: {count}.").format(count=report.lent))
        if not any(report.faults.values()):
            yield Paragraph(_("Everything is in its place."))
        titles = (_("Call number"), _("Copy no."), _("Branch"), _("Title"), _("Status"))
        for fault, items in report.faults.items():
            if items:
                yield Heading(f"{_(FAULTS[fault])} ({len(items)})")
                yield Table([Column(title) for title in titles], map(_shelf_row, items))

    return Listing(_("Shelf check"), blocks())


def _shelf_row(item: Item) -> Cells:
    copy = item.copy
    return [
        copy.call_number,
        copy.inventory or copy.barcode,
        copy.branch,
        item.title,
        whereabouts(copy, item.absence).remark,
    ]
