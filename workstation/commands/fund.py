from pathlib import Path

import typer

from workstation import money
from workstation.acquisitions import funds, limits, reports, tables
from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("Each branch's yearly fund."), no_args_is_help=True)

YEAR = typer.Option(None, min=1, max=9999, help=_("The open year by default."))


def _say(catalogue: Catalogue, statements: list[funds.Statement], as_json: bool) -> None:
    for warning in limits.warnings(catalogue, statements):
        tell(warning)
    if as_json:
        say_json(
            {
                "funds": [
                    {"branch": fund.branch, "year": fund.year}
                    | {name: money.decimal(amount) for name, amount in fund.figures.items()}
                    | {"low": limits.is_low(catalogue, fund)}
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
    catalogue = open_catalogue(context)
    _say(catalogue, [funds.grant(catalogue, branch, -cents if take_back else cents, note)], as_json)


@app.command(help=_("Show what is granted, spent, committed and available."))
def show(
    context: typer.Context,
    branch: str = typer.Argument(""),
    year: int | None = YEAR,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    _say(catalogue, funds.statements(catalogue, year, branch), as_json)


@app.command(help=_("Close the year: what is available returns to the central fund; commitments carry over."))
def close(context: typer.Context, year: int, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    _say(catalogue, funds.close_year(catalogue, year), as_json)


@app.command("limits", help=_("Show or set when an order needs approval and when a fund is low."))
def set_limits(
    context: typer.Context,
    approve_above: str | None = typer.Option(None, metavar="AMOUNT", help=_("An amount, or off.")),
    warn_below: str | None = typer.Option(
        None, metavar="AMOUNT", help=_("An amount, a share of the year's grants such as 10%, or off.")
    ),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    asked = (approve_above, warn_below) != (None, None)
    chosen = limits.change(catalogue, approve_above, warn_below) if asked else limits.get(catalogue)
    if as_json:
        say_json(limits.as_typed(chosen))
    else:
        say(limits.described(chosen))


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
