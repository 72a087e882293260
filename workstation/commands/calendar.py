from dataclasses import asdict
from datetime import date

import typer

from workstation.circulation import calendar, tables
from workstation.commands.console import json_option, open_catalogue, say_json, say_table, tell
from workstation.language import _

app = typer.Typer(help=_("The days on which the library is closed."), no_args_is_help=True)

DAYS = typer.Argument(metavar="DAY...", help=_("sunday, 2026-03-16 or 2026-08-01..2026-08-31"))
BRANCH = typer.Option("", help=_("For this branch alone."))


@app.command(help=_("Close on these days. Loans due on them move to the next open one."))
def close(
    context: typer.Context,
    days: list[str] = DAYS,
    branch: str = BRANCH,
    reason: str = "",
    as_json: bool = json_option(),
) -> None:
    moved = calendar.close(catalogue := open_catalogue(context, create=True), days, branch, reason)
    if as_json:
        say_json({"closed": [asdict(one) for one in calendar.closures(catalogue)], "moved": moved})
    elif moved:
        tell(_("Loans moved to the next open day: {count}.").format(count=moved))


@app.command("open", help=_("Open again on these days."))
def reopen(context: typer.Context, days: list[str] = DAYS, branch: str = BRANCH) -> None:
    calendar.reopen(open_catalogue(context), days, branch)


@app.command(help=_("Close on a country's public holidays, this year and next."))
def holidays(
    context: typer.Context,
    country: str = typer.Argument(help="MX, AR, ES-AN…"),
    year: list[int] = typer.Option([], min=1950, max=2100),
    branch: str = BRANCH,
) -> None:
    years = year or [date.today().year, date.today().year + 1]
    say_table(
        tables.closures(calendar.close_holidays(open_catalogue(context, create=True), country, years, branch))
    )


@app.command("list", help=_("List the closed days."))
def list_days(context: typer.Context, as_json: bool = json_option()) -> None:
    closed = calendar.closures(open_catalogue(context))
    if as_json:
        say_json({"closed": [asdict(one) for one in closed]})
    else:
        say_table(tables.closures(closed))
