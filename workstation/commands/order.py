from dataclasses import asdict
from pathlib import Path
from typing import Any

import typer

from workstation import money
from workstation.acquisitions import invoices, letters, ordering, receiving, reports, tables
from workstation.acquisitions.ordering import Order
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer(help=_("Suggestions, orders, deliveries and invoices."), no_args_is_help=True)

COST = typer.Option(None, "--cost", metavar="AMOUNT", help=_("The cost of one copy."))
DATE = typer.Option("", "--date", metavar="DATE", help=_("Today by default."))


def _cents(cost: str | None) -> int | None:
    return None if cost is None else money.cents(cost)


def _as_json(order: Order) -> dict[str, Any]:
    return asdict(order) | {"unit_cost": money.decimal(order.unit_cost)}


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
    way: str | None = typer.Option(None, help=_("invoice (the default), prepaid, gift or exchange.")),
    date: str = DATE,
    note: str | None = None,
    record: int | None = typer.Option(None, help=_("Order further copies of this record.")),
    new_work: bool = typer.Option(
        False, "--new", help=_("It is not the work that the catalogue seems to have.")
    ),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    order = amended(
        Order() if suggestion is None else ordering.get(catalogue, suggestion),
        title=title, author=author, isbn=isbn, year=year, branch=branch, supplier=supplier, copies=copies,
        unit_cost=_cents(cost), way=way, date=date, note=note, record=record,
    )  # fmt: skip
    try:
        _say(ordering.place(catalogue, order, new_work=new_work), as_json)
    except ordering.AlreadyKnownError as known:
        tell(str(known))
        tell(_("Nothing was ordered. Add --record NUMBER for further copies, or --new for another work."))
        raise typer.Exit(1) from known


@app.command(help=_("Receive an order, whole or in part, and add its copies."))
def receive(
    context: typer.Context,
    number: int,
    copies: int | None = typer.Option(None, help=_("All that are awaited by default.")),
    cost: str | None = COST,
    invoice: str = "",
    date: str = DATE,
    barcode: list[str] = typer.Option([], help=_("Once for each copy.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    receipt = receiving.receive(
        catalogue, number, count=copies, unit_cost=_cents(cost), invoice=invoice, date=date, barcodes=barcode
    )
    _say(receipt.order, as_json)
    if not as_json:
        say()
        say_table(tables.copies(catalogue, receipt.copies))
    if receipt.to_catalogue:
        tell(_("To catalogue it: asiento edit {number}").format(number=receipt.stored.number))


@app.command(help=_("Enter an invoice that came after its delivery."))
def invoice(context: typer.Context, number: int, invoice: str, cost: str | None = COST) -> None:
    invoices.enter(open_catalogue(context), number, invoice, _cents(cost))
    tell(_("The invoice was entered."))


@app.command(help=_("Cancel what is still awaited of an order, or a suggestion."))
def cancel(context: typer.Context, number: int, as_json: bool = json_option()) -> None:
    _say(ordering.cancel(open_catalogue(context), number), as_json)


@app.command("list", help=_("List suggestions and open orders."))
def list_orders(
    context: typer.Context,
    everything: bool = typer.Option(False, "--all", help=_("Received and cancelled ones too.")),
    as_json: bool = json_option(),
) -> None:
    listed = ordering.with_status(open_catalogue(context), *(() if everything else ("suggested", "open")))
    if as_json:
        say_json({"orders": [_as_json(order) for order in listed]})
    else:
        say_table(tables.orders(listed))


@app.command(help=_("Print order letters: for these orders, or today's."))
def letter(
    context: typer.Context,
    numbers: list[int] | None = typer.Argument(None),
    reminder: bool = typer.Option(
        False, "--reminder", help=_("Reminders instead: for these, or all late orders.")
    ),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    write = letters.reminder_letters if reminder else letters.order_letters
    deliver(catalogue, write(catalogue, numbers or ()), output, paper, printer)


@app.command(help=_("Print the orders that are late, or will be by a date."))
def late(
    context: typer.Context,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.late_orders(catalogue, date), output, paper, printer)


@app.command(help=_("Print the list of new acquisitions."))
def arrivals(
    context: typer.Context,
    first: str = typer.Option("", "--from", metavar="DATE"),
    last: str = typer.Option("", "--to", metavar="DATE"),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.new_acquisitions(catalogue, first, last), output, paper, printer)
