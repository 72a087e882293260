"""asiento print"""

from dataclasses import asdict, replace
from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json
from workstation.commands.printing import ABSTRACTS, OUTPUT, PAPER, PRINTER, QUERY, SINCE, deliver, selected
from workstation.language import _

app = typer.Typer(help=_("Print a bulletin, catalogue cards or labels."), no_args_is_help=True)


@app.command(
    "bulletin", help=_("A numbered bibliography, or list of new works, with author and subject indexes.")
)
def print_bulletin(
    context: typer.Context,
    query: str = QUERY,
    since: str = SINCE,
    title: str = typer.Option("", "--title", metavar="TEXT", help=_("The title to print.")),
    order: str = typer.Option("shelf", "--order", metavar="ORDER", help=_("shelf, author, title or date.")),
    abstracts: bool = ABSTRACTS,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.bulletin import bulletin

    catalogue = open_catalogue(context)
    listing = bulletin(selected(catalogue, query, since), title, order=order, abstracts=abstracts)
    deliver(catalogue, listing, output, paper, printer)


@app.command("cards", help=_("Sets of catalogue cards, 125 x 75 mm."))
def print_cards(
    context: typer.Context,
    query: str = QUERY,
    since: str = SINCE,
    main_only: bool = typer.Option(False, "--main-only", help=_("Only the main card of each record.")),
    single: bool = typer.Option(False, "--single", help=_("One card to a page, for card stock.")),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.cards import cards
    from workstation.listings.settings import settings_for

    catalogue = open_catalogue(context)
    paper = settings_for(catalogue, paper).paper
    listing = cards(selected(catalogue, query, since), paper, main_only=main_only, single=single)
    deliver(catalogue, listing, output, paper, printer)


@app.command("labels", help=_("Spine, pocket or barcode labels, one for each copy."))
def print_labels(
    context: typer.Context,
    kind: str = typer.Argument(metavar="KIND", help=_("spine, pocket or barcode.")),
    query: str = QUERY,
    since: str = SINCE,
    sheet: str = typer.Option(
        "", "--sheet", metavar="SHEET", help=_("An Avery number such as l7160 or 5160, or a grid: 3x8:70x37.")
    ),
    start: int = typer.Option(
        1, "--start", metavar="N", help=_("The first free label, counted across and down.")
    ),
    branch: str = typer.Option("", "--branch", metavar="NAME", help=_("Only the copies of this branch.")),
    copies: list[str] = typer.Option(
        [], "--copy", metavar="COPY", help=_("Only this copy. It can be repeated.")
    ),
    received: str = typer.Option(
        "", "--received-since", metavar="DATE", help=_("Only the copies received on this day or later.")
    ),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.labels import labels
    from workstation.listings.settings import settings_for

    catalogue = open_catalogue(context)
    paper = settings_for(catalogue, paper).paper
    chosen = selected(catalogue, query, since)
    listing = labels(
        kind, chosen, paper, sheet=sheet, start=start, branch=branch, copies=copies, received=received
    )
    deliver(catalogue, listing, output, paper, printer)


@app.command("settings", help=_("Show or change what every listing is printed with."))
def print_settings(
    context: typer.Context,
    library: str | None = typer.Option(None, "--library", metavar="NAME", help=_("The library's name.")),
    paper: str | None = typer.Option(None, "--paper", metavar="a4|letter", help=_("The usual paper.")),
    fonts: list[str] | None = typer.Option(
        None, "--font", metavar="FILE", help=_("A further TrueType font. Repeat for several; '' for none.")
    ),
    printer: str | None = typer.Option(
        None, "--printer", metavar="NAME", help=_("The printer, as lp knows it.")
    ),
    as_json: bool = json_option(),
) -> None:
    from workstation.listings.settings import keep_settings, settings_for

    changing = any(value is not None for value in (library, paper, printer)) or bool(fonts)
    catalogue = open_catalogue(context, create=changing)
    settings = settings_for(catalogue, paper)
    if changing:
        wanted = replace(
            settings,
            library=settings.library if library is None else library,
            printer=settings.printer if printer is None else printer,
            fonts=tuple(fonts) if fonts else settings.fonts,
        )
        settings = keep_settings(catalogue, wanted)
    if as_json:
        say_json(asdict(settings))
        return
    say(f"{_('Library')}: {settings.library}")
    say(f"{_('Paper')}: {settings.paper}")
    say(f"{_('Further fonts')}: {'; '.join(settings.fonts)}")
    say(f"{_('Printer')}: {settings.printer}")
