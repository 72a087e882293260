"""The subcommands of `order` that print letters and lists."""

from pathlib import Path

import typer

from workstation.acquisitions import letters, reports
from workstation.commands.console import open_catalogue
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer()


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
    date: str = typer.Option("", "--date", metavar="DATE", help=_("Today by default.")),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.late_orders(catalogue, date), output, paper, printer)


@app.command(help=_("Print the orders that await approval."))
def pending(
    context: typer.Context, output: Path | None = OUTPUT, paper: str | None = PAPER, printer: bool = PRINTER
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.to_approve(catalogue), output, paper, printer)


@app.command(help=_("Print the standing orders and subscriptions."))
def continuing(
    context: typer.Context, output: Path | None = OUTPUT, paper: str | None = PAPER, printer: bool = PRINTER
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.continuing(catalogue), output, paper, printer)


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
