"""`asiento show`: one record."""

import shutil
import sys

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import copies
from workstation.search import lookup
from workstation.search.display import as_text
from workstation.search.related import copies_away, surroundings

app = typer.Typer()

_WIDEST = 100
_CARD_WIDTH = 72
_COPY_KEYS = ("inventory", "branch", "call_number", "barcode", "form", "status")


def text_width(style: str) -> int:
    """Lines are folded for a terminal and for a card; a pipe gets each value on one line."""
    columns = max(40, shutil.get_terminal_size().columns - 1)
    if style == "card":
        return min(columns, _CARD_WIDTH)
    return min(columns, _WIDEST) if sys.stdout.isatty() else sys.maxsize


@app.command(help=_("Print one record."))
def show(
    context: typer.Context,
    number: int = typer.Argument(metavar="NUMBER", help=_("The record's number in the catalogue.")),
    style: str = typer.Option("short", "--style", metavar="short|card|marc", help=_("The display.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, signed=False)
    stored = lookup.get(catalogue, number)
    record = stored.record
    if as_json:
        held = [{key: getattr(copy, key) for key in _COPY_KEYS} for copy in copies(record)]
        for position, absence in (copies_away(catalogue, number) or {}).items():
            held[position] |= {"away": absence.why, "due": absence.due or None}
        say_json({**summary.as_json(number, record), "copies": held})
    else:
        say(as_text(record, number, style, text_width(style), surroundings(catalogue, stored)))
