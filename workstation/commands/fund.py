from pathlib import Path

import typer

from workstation import money
from workstation.acquisitions import funds, reports, tables
from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer(help=_("Each branch's yearly fund."), no_args_is_help=True)

YEAR = typer.Option(None, min=1, max=9999, help=_("The open year by default."))


def _say(statements: list[funds.Statement], as_json: bool) -> None:
    if as_json:
        say_json(
            {
                "funds": [
                    {"branch": fund.branch, "year": fund.year}
                    | {name: money.decimal(amount) for name, amount in fund.figures.items()}
                    for fund in statements
                ]
            }
        )
        return
    if statements:
        say(_("Funds of {year}").format(year=statements[0].year))
    say_table(tables.statements(statements))


@app.command(help=_("Give a branch its budget, or an extra grant."))
def grant(
    context: typer.Context,
    branch: str,
    amount: str,
    note: str = "",
    take_back: bool = typer.Option(False, "--take-back", help=_("Take this amount back instead.")),
    as_json: bool = json_option(),
) -> None:
    cents = money.cents(amount)
    _say([funds.grant(open_catalogue(context), branch, -cents if take_back else cents, note)], as_json)


@app.command(help=_("Show what is granted, spent, committed and available."))
def show(
    context: typer.Context,
    branch: str = typer.Argument(""),
    year: int | None = YEAR,
    as_json: bool = json_option(),
) -> None:
    _say(funds.statements(open_catalogue(context), year, branch), as_json)


@app.command(help=_("Close the year: what is available returns to the central fund; commitments carry over."))
def close(context: typer.Context, year: int, as_json: bool = json_option()) -> None:
    _say(funds.close_year(open_catalogue(context), year), as_json)


@app.command(help=_("Print each branch's statement with its movements."))
def statement(
    context: typer.Context,
    branch: str = typer.Argument(""),
    year: int | None = YEAR,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.statements(catalogue, year, branch), output, paper, printer)
