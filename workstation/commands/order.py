from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

import typer

from workstation import money
from workstation.acquisitions import (
    discounts,
    invoices,
    limits,
    ordering,
    receiving,
    renewing,
    standing,
    tables,
)
from workstation.acquisitions.ordering import Order
from workstation.commands import order_lists
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.language import _
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("Suggestions, orders, deliveries and invoices."), no_args_is_help=True)

COST = typer.Option(None, "--cost", metavar="AMOUNT", help=_("The cost of one copy."))
DATE = typer.Option("", "--date", metavar="DATE", help=_("Today by default."))
DISCOUNT = typer.Option(
    None, metavar="PERCENT", help=_("Taken off the cost; the supplier's usual one by default.")
)
OTHER_DISCOUNT = typer.Option(
    None, metavar="PERCENT", help=_("Taken off --cost, or else off the list price.")
)
WAY = typer.Option(None, help=_("invoice (the default), prepaid, gift or exchange."))
RECORD = typer.Option(None, help=_("Order further copies of this record."))
NEW = typer.Option(False, "--new", help=_("It is not the work that the catalogue seems to have."))
BARCODES = typer.Option([], help=_("Once for each copy."))
WHOLE = typer.Option(False, "--whole", help=_("Every title of its order."))


def _cents(cost: str | None) -> int | None:
    return None if cost is None else money.cents(cost)


def _as_json(order: Order) -> dict[str, Any]:
    amounts = {
        name: money.decimal(getattr(order, name))
        for name in ("unit_cost", "list_price", "amount", "committed")
    }
    return asdict(order) | amounts | {"discount": discounts.written(order.discount)}


def _say_several(listed: Sequence[Order], as_json: bool) -> None:
    if as_json:
        say_json({"orders": [_as_json(order) for order in listed]})
    else:
        say_table(tables.orders(listed))


def _warn(catalogue: Catalogue, *changed: Order) -> None:
    for notice in limits.notices(catalogue, *changed):
        tell(notice)


def _titles(catalogue: Catalogue, number: int, *of_one_title: object) -> list[int]:
    if any(option is not None for option in of_one_title):
        raise typer.BadParameter(_("--whole takes no copies, cost or barcodes: those belong to one title."))
    return [title.number for title in ordering.titles_of(catalogue, number)]


@contextmanager
def _unless_known() -> Iterator[None]:
    try:
        yield
    except ordering.AlreadyKnownError as known:
        tell(str(known))
        tell(_("Nothing was ordered. Add --record NUMBER for further copies, or --new for another work."))
        raise typer.Exit(1) from known


def _say_received(catalogue: Catalogue, receipts: list[receiving.Receipt], as_json: bool) -> None:
    if not as_json:
        say()
        say_table(tables.copies(catalogue, [copy for receipt in receipts for copy in receipt.copies]))
    for receipt in receipts:
        if receipt.reminder:
            tell(receipt.reminder)
        if receipt.to_catalogue:
            tell(_("To catalogue it: asiento edit {number}").format(number=receipt.stored.number))
    _warn(catalogue, *(receipt.order for receipt in receipts))


def _say(order: Order, as_json: bool) -> None:
    if as_json:
        say_json(_as_json(order))
    else:
        say_table(tables.orders([order]))


@app.command(help=_("Note a work that someone wants. It takes no money."))
def suggest(
    context: typer.Context,
    title: str = typer.Option(...),
    author: str = "",
    isbn: str = "",
    year: str = "",
    branch: str = "",
    note: str = "",
    as_json: bool = json_option(),
) -> None:
    wanted = Order(title=title, author=author, isbn=isbn, year=year, branch=branch, note=note)
    _say(ordering.suggest(open_catalogue(context, create=True), wanted), as_json)


@app.command(help=_("Place an order, or turn a suggestion into one."))
def place(
    context: typer.Context,
    suggestion: int | None = typer.Argument(None),
    title: str | None = None,
    author: str | None = None,
    isbn: str | None = None,
    year: str | None = None,
    branch: str | None = None,
    supplier: str | None = None,
    copies: int | None = None,
    cost: str | None = COST,
    discount: str | None = DISCOUNT,
    way: str | None = WAY,
    date: str = DATE,
    note: str | None = None,
    record: int | None = RECORD,
    new_work: bool = NEW,
    joining: int | None = typer.Option(
        None, "--with", metavar="ORDER", help=_("Add this title to that order, on its terms.")
    ),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    order = Order() if suggestion is None else ordering.get(catalogue, suggestion)
    order = amended(
        order if joining is None else ordering.next_title(catalogue, joining, order),
        title=title, author=author, isbn=isbn, year=year, branch=branch, supplier=supplier, copies=copies,
        unit_cost=_cents(cost), way=way, date=date, note=note, record=record,
    )  # fmt: skip
    with _unless_known():
        order = ordering.place(catalogue, order, new_work=new_work, discount=discounts.stated(discount))
    _say(order, as_json)
    _warn(catalogue, order)


@app.command("standing", help=_("Order every volume of a series as it appears."))
def place_standing(
    context: typer.Context,
    title: str = typer.Option(..., help=_("The series.")),
    supplier: str = typer.Option(...),
    branch: str = "",
    volumes: int = typer.Option(1, help=_("How many are expected in a year.")),
    copies: int = typer.Option(1, help=_("Of each volume.")),
    cost: str | None = COST,
    discount: str | None = DISCOUNT,
    way: str | None = WAY,
    date: str = DATE,
    note: str = "",
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    series = Order(
        title=title, branch=branch, supplier=supplier, volumes=volumes, copies=copies, date=date, note=note
    )
    order = standing.place(
        catalogue, amended(series, unit_cost=_cents(cost), way=way), discounts.stated(discount)
    )
    _say(order, as_json)
    _warn(catalogue, order)


@app.command(help=_("Approve an order that is above the library's limit. To refuse it, cancel it."))
def approve(context: typer.Context, number: int, date: str = DATE, as_json: bool = json_option()) -> None:
    _say_several(ordering.approve(open_catalogue(context), number, date), as_json)


@app.command(help=_("Receive an order, whole or in part, and add its copies."))
def receive(
    context: typer.Context,
    number: int,
    copies: int | None = typer.Option(None, help=_("All that are awaited by default.")),
    cost: str | None = COST,
    discount: str | None = OTHER_DISCOUNT,
    invoice: str = "",
    date: str = DATE,
    barcode: list[str] = BARCODES,
    whole: bool = WHOLE,
    as_json: bool = json_option(),
) -> None:
    catalogue, off = open_catalogue(context), discounts.stated(discount)
    if whole:
        numbers = _titles(catalogue, number, copies, cost, barcode or None)
        receipts = receiving.receive_several(catalogue, numbers, invoice=invoice, discount=off, date=date)
        _say_several([receipt.order for receipt in receipts], as_json)
    else:
        receipts = [
            receiving.receive(
                catalogue, number, count=copies, unit_cost=_cents(cost), discount=off, invoice=invoice,
                date=date, barcodes=barcode,
            )
        ]  # fmt: skip
        _say(receipts[0].order, as_json)
    _say_received(catalogue, receipts, as_json)


@app.command(help=_("Receive a volume that came on a standing order."))
def volume(
    context: typer.Context,
    number: int,
    title: str | None = None,
    author: str | None = None,
    isbn: str | None = None,
    year: str | None = None,
    copies: int | None = None,
    cost: str | None = COST,
    discount: str | None = typer.Option(None, metavar="PERCENT", help=_("The standing order's by default.")),
    invoice: str = "",
    date: str = DATE,
    barcode: list[str] = BARCODES,
    record: int | None = RECORD,
    new_work: bool = NEW,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    came = amended(
        standing.volume_of(catalogue, number), title=title, author=author, isbn=isbn, year=year,
        copies=copies, unit_cost=_cents(cost), discount=discounts.stated(discount), date=date,
        record=record,
    )  # fmt: skip
    with _unless_known():
        receipt = standing.receive(catalogue, came, new_work=new_work, invoice=invoice, barcodes=barcode)
    _say(receipt.order, as_json)
    _say_received(catalogue, [receipt], as_json)


@app.command(help=_("Enter an invoice that came after its delivery, or before it, or for a subscription."))
def invoice(
    context: typer.Context,
    number: int,
    invoice: str,
    cost: str | None = COST,
    discount: str | None = OTHER_DISCOUNT,
    early: int | None = typer.Option(
        None, metavar="COPIES", help=_("How many copies still to come it pays for; all, if none has come.")
    ),
    date: str = DATE,
    whole: bool = WHOLE,
) -> None:
    catalogue, off = open_catalogue(context), discounts.stated(discount)
    if whole:
        paid = invoices.enter_several(catalogue, _titles(catalogue, number, cost, early), invoice, off, date)
    else:
        paid = [
            invoices.enter(catalogue, number, invoice, _cents(cost), discount=off, early=early, date=date)
        ]
    tell(invoices.entered(paid))
    _warn(catalogue, *paid)


@app.command(help=_("Enter a further charge on an order, such as postage."))
def charge(context: typer.Context, number: int, invoice: str, amount: str, date: str = DATE) -> None:
    catalogue = open_catalogue(context)
    order = invoices.adjust(catalogue, number, invoice, money.cents(amount), date=date)
    tell(_("The charge was entered."))
    _warn(catalogue, order)


@app.command(help=_("Enter a credit note: its amount is available again."))
def credit(context: typer.Context, number: int, note: str, amount: str, date: str = DATE) -> None:
    invoices.adjust(open_catalogue(context), number, note, money.cents(amount), credit=True, date=date)
    tell(_("The credit note was entered."))


@app.command(help=_("Renew a standing order or a subscription on the same terms."))
def renew(
    context: typer.Context,
    number: int,
    cost: str | None = typer.Option(None, metavar="AMOUNT", help=_("A new list price for one copy.")),
    discount: str | None = typer.Option(None, metavar="PERCENT", help=_("A new discount.")),
    volumes: int | None = typer.Option(None, help=_("How many are expected in a year.")),
    ends: str = typer.Option("", metavar="DATE", help=_("The last day of a period of another length.")),
    as_json: bool = json_option(),
) -> None:
    catalogue, off = open_catalogue(context), discounts.stated(discount)
    order = renewing.renew(
        catalogue, number, unit_cost=_cents(cost), discount=off, volumes=volumes, ends=ends
    )
    _say(order, as_json)
    _warn(catalogue, order)


@app.command(help=_("Cancel what is still awaited of an order, or a suggestion."))
def cancel(context: typer.Context, number: int, whole: bool = WHOLE, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    cancelled = ordering.cancel_several(catalogue, _titles(catalogue, number) if whole else [number])
    if whole:
        _say_several(cancelled, as_json)
    else:
        _say(cancelled[0], as_json)
    for notice in invoices.left_paid(catalogue, *cancelled):
        tell(notice)


@app.command("list", help=_("List suggestions and open orders."))
def list_orders(
    context: typer.Context,
    everything: bool = typer.Option(False, "--all", help=_("Received and cancelled ones too.")),
    as_json: bool = json_option(),
) -> None:
    statuses = () if everything else ("suggested", *ordering.UNDER_WAY)
    _say_several(ordering.with_status(open_catalogue(context), *statuses), as_json)


@app.command(help=_("Show every title of an order, with its deliveries and invoices."))
def show(context: typer.Context, number: int, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    titles = ordering.titles_of(catalogue, number)
    if titles[0].kind == "standing":
        titles += standing.arising_from(catalogue, number)
    _say_several(titles, as_json)
    for title in () if as_json else titles:
        say(f"\n{title.number}. " + "\n   ".join(tables.particulars(catalogue, title)))


app.add_typer(order_lists.app)
