"""asiento statistics"""

from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, say_json, say_verbatim, tell
from workstation.commands.printing import PAPER, PRINTER, QUERY, deliver, selected
from workstation.errors import AsientoError
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Count the collection and the work done on it."))
def main(
    context: typer.Context,
    query: str = QUERY,
    only: list[str] | None = typer.Option(
        None,
        "--only",
        metavar="TALLY",
        help=_("years, types, languages, authors, descriptors, words, entries or errors. May be repeated."),
    ),
    top: int = typer.Option(20, "--top", metavar="N", help=_("How many of the most frequent; 0 for all.")),
    period: str = typer.Option("month", "--period", metavar="day|month|year", help=_("How work is grouped.")),
    first: str = typer.Option(
        "", "--from", metavar="DATE", help=_("Count work from this day, month or year.")
    ),
    last: str = typer.Option("", "--to", metavar="DATE", help=_("Count work up to the end of this one.")),
    as_json: bool = json_option(),
    as_csv: bool = typer.Option(False, "--csv", help=_("Print CSV.")),
    output: Path | None = typer.Option(
        None,
        "--output",
        "-o",
        metavar="FILE",
        help=_("Write to this file: text, .html, .pdf, .csv or .json."),
    ),
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.choices import chosen
    from workstation.listings.products import statistics
    from workstation.listings.products.tallies import TALLIES, scope_of

    names = [chosen(name, TALLIES) for name in dict.fromkeys(only or TALLIES)]
    if as_json + as_csv + printer > 1:
        raise AsientoError(_("Give only one of --json, --csv and --lp."))
    catalogue = open_catalogue(context)
    scope = scope_of(selected(catalogue, query), top, period, first, last)
    ending = ".json" if as_json else ".csv" if as_csv else output.suffix.lower() if output else ""
    if ending not in statistics.DATA_ENDINGS or printer:
        deliver(catalogue, statistics.statistics_listing(scope, names), output, paper, printer)
    elif output:
        statistics.write_data(scope, names, output, csv=ending == ".csv")
        tell(_("Written to {path}.").format(path=output))
    elif as_csv:
        say_verbatim(statistics.as_csv(scope, names))
    else:
        say_json(statistics.as_json(scope, names))
