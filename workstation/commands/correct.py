"""`asiento correct`."""

from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.commands.import_ import COLUMN, ENCODING, HEADER_ROW, told_columns
from workstation.commands.previews import APPLY, tell_how_to_undo
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Correct records from an edited export. It shows a preview until --apply is given."))
def correct(
    context: typer.Context,
    file: Path = typer.Argument(..., help=_("A MARC file in any form, or a spreadsheet.")),
    match: str = typer.Option(
        "any", metavar="any|number|control", help=_("Find each record by its record or control number.")
    ),
    encoding: str | None = ENCODING,
    column: list[str] = COLUMN,
    header_row: int | None = HEADER_ROW,
    apply: bool = APPLY,
    as_json: bool = json_option(),
) -> None:
    from workstation.formats.files import read_file
    from workstation.formats.source import Layout
    from workstation.intake.correction.job import Correction

    job = Correction(read_file(file, None, encoding, Layout(told_columns(column), "", header_row)), match)
    catalogue = open_catalogue(context)
    with progress_bar(file.name) as progress:
        (job.apply if apply else job.rehearse)(catalogue, progress)
    for line in job.report():
        tell(f"{file.name}: {line}")
    if as_json:
        examples = [example._asdict() for example in job.preview.examples]
        change = job.done.change if job.done else None
        say_json({**job.counts, "applied": apply, "change": change, "examples": examples})
    else:
        say("\n".join([*job.preview.lines(), str(job)]))
    if job.done:
        tell_how_to_undo(job.done.change)
        if job.held:
            tell(_("Held records wait in the queue: asiento queue"))
    elif job.preview.records:
        tell(_("Nothing was changed. Add --apply to do it."))
    raise typer.Exit(1 if job.held or job.counts["refused"] else 0)
