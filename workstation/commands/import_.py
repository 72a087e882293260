"""`asiento import`."""

from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import typer

from workstation.commands.console import (
    json_option,
    open_catalogue,
    options,
    progress_bar,
    say,
    say_json,
    tell,
)
from workstation.errors import AsientoError
from workstation.language import _, format_count, ngettext

app = typer.Typer()

ENCODING = typer.Option(None, "--encoding", metavar="E", help=_("Such as utf-8, marc-8, cp1252 or cp850."))
COLUMN = typer.Option(
    [],
    "--column",
    metavar="NAME=ROLE",
    help=_("Read a column, or a CDS/ISIS tag, as title, author, year... or as a MARC tag. Repeatable."),
)
HEADER_ROW = typer.Option(
    None, "--header-row", metavar="N", min=0, help=_("The row with the headings; 0 if there is none.")
)


@app.command(help=_("Load records from files. Format and encoding are found from the content."))
def import_(
    context: typer.Context,
    files: list[Path] = typer.Argument(..., metavar="FILE...", help=_("Files to read; - is standard input.")),
    format: str | None = typer.Option(
        None,
        "--format",
        metavar="F",
        help="marc marcxml marcjson mrk isis tagged ris bibtex csv xlsx tinydb wos aleph line medline endnote"
        " xls ods html",
    ),
    encoding: str | None = ENCODING,
    duplicates: str = typer.Option(
        "hold", "--duplicates", metavar="hold|keep|skip|replace", help=_("What to do with likely duplicates.")
    ),
    dry_run: bool = typer.Option(False, "--dry-run", help=_("Report what would happen and change nothing.")),
    fix: bool = typer.Option(False, "--fix", help=_("Apply the certain fixes to what is imported.")),
    column: list[str] = COLUMN,
    header_row: int | None = HEADER_ROW,
    tag_map: str = typer.Option(
        "", "--map", metavar="MAP", help=_("For CDS/ISIS: cepal, lilacs, cds, ccf, marc, or a map file.")
    ),
    as_json: bool = json_option(),
) -> None:
    import tempfile

    from workstation.formats.files import read_file
    from workstation.formats.source import Layout
    from workstation.intake.correction.naming import is_stamped
    from workstation.intake.files import FileImport, counts, first_items, tally_line
    from workstation.intake.fixing import fix_import, fixed_line
    from workstation.intake.importing import Tally
    from workstation.store.catalogue import Catalogue, scratch_copy

    layout = Layout(told_columns(column), tag_map, header_row)
    # A file that cannot be read at all is refused before any other is loaded.
    readings = [read_file(path, format, encoding, layout) for path in files]
    for reading in readings:
        if is_stamped(reading, first_items(reading)) and duplicates == "hold":
            words = _("{path} was exported for correction. Bring it back with: asiento correct")
            raise AsientoError(words.format(path=reading.source.path))

    totals: Counter[str] = Counter()
    reports = []
    with ExitStack() as closing:
        if dry_run and not options(context).path.exists():
            folder = closing.enter_context(tempfile.TemporaryDirectory(prefix="asiento-"))
            catalogue = closing.enter_context(Catalogue.open(Path(folder, "rehearsal.asiento")))
        else:
            catalogue = open_catalogue(context, create=True)
            # One copy for all the files, so that a later one meets the records of an earlier one.
            catalogue = closing.enter_context(scratch_copy(catalogue)) if dry_run else catalogue
        for reading in readings:
            path = reading.source.path
            job = FileImport(reading, keep_rejects=not dry_run)
            try:
                with progress_bar(path.name) as progress:
                    job.run(catalogue, duplicates, progress)
            except KeyboardInterrupt:
                if dry_run:
                    tell(_("This was a dry run. Nothing was changed."))
                    raise typer.Exit(2) from None
                tell(_("Stopped. Import the file again to go on: what is already in will be skipped."))
                tell(tally_line(job.tally))
                raise typer.Exit(2) from None
            for line in job.report():
                tell(f"{path.name}: {line}")
            for line in job.appraisal.lines():
                tell(line if line[0] == " " else f"{path.name}: {line}")
            fixed = 0
            if job.appraisal.fixable and job.tally.change and not dry_run:
                if fix:
                    with progress_bar(_("Checking")) as progress:
                        fixed = fix_import(catalogue, job.tally.change, progress)
                tell(fixed_line(fixed) if fix else _offer(job.appraisal.fixable, job.tally.change))
            totals.update(counts(job.tally), with_findings=job.tally.with_findings)
            reports.append(
                {
                    "file": str(path).encode(errors="replace").decode(),
                    "format": reading.format.name,
                    "assumed": [str(assumption) for assumption in reading.assumptions],
                    "repairs": job.repairs,
                    "unreadable": [{"position": str(at), "reason": str(why)} for at, why in job.unreadable],
                    "rejects": str(job.rejects) if job.rejects else None,
                    "replaced": [each._asdict() for each in job.tally.replaced],
                    "change": None if dry_run else job.tally.change,
                    **job.appraisal.as_json(),
                    "fixed": fixed,
                }
            )

    tally = Tally(**totals, replaced=())
    if as_json:
        say_json({**counts(tally), "files": reports})
    else:
        say(tally_line(tally))
    if dry_run:
        tell(_("This was a dry run. Nothing was changed."))
    else:
        if tally.with_findings:
            tell(_("Findings keep no record out. To see each one: asiento check"))
        if tally.held:
            tell(_("Held records wait in the queue: asiento queue"))
    raise typer.Exit(1 if tally.held or tally.unreadable else 0)


def _offer(fixable: int, change: int) -> str:
    line = ngettext(
        "To apply the certain fixes to {count} record: asiento fix {change}",
        "To apply the certain fixes to {count} records: asiento fix {change}",
        fixable,
    )
    return line.format(count=format_count(fixable), change=change)


def told_columns(given: list[str]) -> dict[str, str]:
    columns = {}
    for pair in given:
        name, _equals, role = pair.rpartition("=")
        if not name.strip():
            raise AsientoError(
                _("--column takes NAME=ROLE, such as Obra=title, not {value}.").format(value=pair)
            )
        columns[name.strip()] = role.strip()
    return columns
