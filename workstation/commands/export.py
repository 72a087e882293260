"""`asiento export`."""

from pathlib import Path

import typer

from workstation.commands.console import found_by, json_option, open_catalogue, progress_bar, say_json, tell
from workstation.errors import AsientoError
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Write the catalogue, or the records that a query finds, for another system."))
def export(
    context: typer.Context,
    query: str = typer.Argument("", metavar="[QUERY]", help=_("Which records; all of them by default.")),
    format: str | None = typer.Option(
        None, "--format", metavar="F", help="marc marcxml marcjson mrk isis tagged ris bibtex csv xlsx tinydb"
    ),
    output: Path | None = typer.Option(
        None, "--output", "-o", metavar="FILE", help=_("The file to write; standard output by default.")
    ),
    encoding: str | None = typer.Option(
        None, "--encoding", metavar="E", help=_("Such as utf-8, marc-8, cp1252 or cp850.")
    ),
    for_correction: bool = typer.Option(
        False,
        "--for-correction",
        help=_("Stamp each record with its number and version, for 'asiento correct'."),
    ),
    as_json: bool = json_option(),
) -> None:
    import sys

    from workstation.formats.catalogue_export import export
    from workstation.formats.known import format_by_ending, format_named

    path = None if output is None or str(output) == "-" else output
    chosen = format_named(format) if format else format_by_ending(path.name) if path else None
    if chosen is None:
        raise AsientoError(_("Say which format to write, such as --format marc."))
    if path is None and (as_json or sys.stdout.isatty()):
        raise AsientoError(_("Name the file to write with -o FILE."))
    catalogue = open_catalogue(context)
    numbers = found_by(catalogue, query) if query.strip() else None
    with progress_bar(_("Exporting")) as progress:
        written = export(
            catalogue, numbers, path, chosen.name, encoding, progress, for_correction=for_correction
        )
    for line in written.report():
        tell(line)
    if as_json:
        say_json({"written": written.records, "left_out": written.left_out, "altered": written.altered})
    raise typer.Exit(0 if written.whole else 1)
