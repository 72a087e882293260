"""`asiento extract`."""

import sys
from collections.abc import Iterator
from pathlib import Path

import typer

from workstation.commands.console import found_by, open_catalogue, say, tell
from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.marc import Record

app = typer.Typer()


@app.command(help=_("Write chosen fields, one line a record: delimited, or fixed-width if widths are given."))
def extract(
    context: typer.Context,
    fields: list[str] = typer.Argument(
        None,
        metavar="[FIELD...]",
        help=_("Such as 245a, 1XX, 008/07-10, NUM, or 245a@34:29 for column and width."),
    ),
    operators: Path | None = typer.Option(
        None, "--operators", metavar="FILE", help=_("A list of tags and operators, one a line.")
    ),
    query: str = typer.Option(
        "", "--query", metavar="QUERY", help=_("Only the records that this search finds.")
    ),
    source: Path | None = typer.Option(
        None, "--file", metavar="FILE", help=_("Read this file, not the catalogue.")
    ),
    delimiter: str = typer.Option(
        "",
        "--delimiter",
        metavar="CHARACTER",
        help=_("Between the fields: a tab, or a comma in a .csv file."),
    ),
    header: bool = typer.Option(False, "--header", help=_("Begin with a line of the fields' names.")),
    output: Path | None = typer.Option(None, "--output", "-o", metavar="FILE", help=_("Write to this file.")),
    show_table: bool = typer.Option(
        False, "--table", help=_("Print the compiled table and extract nothing.")
    ),
) -> None:
    from workstation.automaton.drawing import table_lines
    from workstation.automaton.extraction import Extraction, read_operators
    from workstation.formats.decoding.text import read_text
    from workstation.formats.files import read_file
    from workstation.formats.reading import Read
    from workstation.listings.products.extracts import delimiter_for, extract_lines, write_lines
    from workstation.search import lookup

    if source and query:
        raise AsientoError(_("Give --query or --file, not both."))
    listed = read_text(operators).splitlines() if operators else []
    extraction = Extraction(read_operators([*listed, *(fields or ())]))
    if show_table:
        say("\n".join(table_lines(extraction.table)))
        return
    unreadable = 0

    def numbered() -> Iterator[tuple[int | None, Record]]:
        nonlocal unreadable
        if source is None:
            catalogue = open_catalogue(context, read_only=True, signed=True)
            yield from ((s.number, s.record) for s in lookup.several(catalogue, found_by(catalogue, query)))
            return
        for ordinal, item in enumerate(read_file(source), 1):
            if isinstance(item, Read):
                yield ordinal, item.record
            else:
                unreadable += 1
                tell(f"{source}: {item.position}: {item.reason}")

    between = "\t" if delimiter in ("\\t", "tab") else delimiter or delimiter_for(output)
    lines = extract_lines(extraction, numbered(), between, header)
    if output:
        write_lines(lines, output)
        tell(_("Written to {path}.").format(path=output))
    else:
        # The values are printable already, and `say` would turn the tabs into spaces.
        sys.stdout.writelines(f"{line}\n" for line in lines)
    raise typer.Exit(1 if unreadable else 0)
