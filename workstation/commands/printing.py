"""The options and the delivery that every command with a listing shares."""

import sys
from contextlib import nullcontext
from pathlib import Path

import typer

from workstation.commands.console import progress_bar, tell
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Listing
from workstation.listings.selection import Selection, selection
from workstation.progress import unwatched
from workstation.search.sets import command_line_sets
from workstation.store.catalogue import Catalogue

OUTPUT = typer.Option(
    None,
    "--output",
    "-o",
    metavar="FILE",
    help=_("Write to this file: text, or .html or .pdf by its ending."),
)
PAPER = typer.Option(
    None, "--paper", metavar="a4|letter", help=_("The paper, if not the library's usual one.")
)
QUERY = typer.Argument("", metavar="[QUERY]", help=_("A search. Without one, the whole catalogue."))
SINCE = typer.Option("", "--since", metavar="DATE", help=_("Only the records added on this day or later."))
ABSTRACTS = typer.Option(False, "--abstracts", help=_("Print each abstract too."))
PRINTER = typer.Option(False, "--lp", help=_("Send it to the printer."))


def selected(catalogue: Catalogue, query: str, since: str = "") -> Selection:
    return selection(catalogue, query, command_line_sets(catalogue), since=since)


def deliver(
    catalogue: Catalogue | None,
    listing: Listing,
    output: Path | None,
    paper: str | None = None,
    printer: bool = False,
) -> None:
    """Write or print a listing, with a progress bar, and tell what could not be drawn."""
    from workstation.listings.output import print_listing, write_listing

    if output and printer:
        raise AsientoError(_("Give --output or --lp, not both."))
    # A bar would be drawn among the lines of a listing that goes to the terminal or to a pager.
    quiet = not (output or printer or _output_is_file())
    with nullcontext(unwatched) if quiet else progress_bar(listing.title) as progress:
        if printer:
            messages = print_listing(listing, paper=paper, catalogue=catalogue, progress=progress)
        else:
            messages = write_listing(listing, output, paper=paper, catalogue=catalogue, progress=progress)
    if output:
        tell(_("Written to {path}.").format(path=output))
    for message in messages:
        tell(message)


def _output_is_file() -> bool:
    return not sys.stdout.isatty() and sys.stdout.seekable()
