"""asiento index"""

from pathlib import Path

import typer

from workstation.commands.console import open_catalogue
from workstation.commands.printing import ABSTRACTS, OUTPUT, PAPER, PRINTER, QUERY, SINCE, deliver, selected
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Print an index of the catalogue, or of what a query finds."))
def main(
    context: typer.Context,
    kind: str = typer.Argument(
        metavar="KIND", help=_("inventory, title, author, date, descriptor, shelf or kwic.")
    ),
    query: str = QUERY,
    abstracts: bool = ABSTRACTS,
    since: str = SINCE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.indexes import index

    catalogue = open_catalogue(context)
    listing = index(kind, selected(catalogue, query, since), abstracts=abstracts)
    deliver(catalogue, listing, output, paper, printer)
