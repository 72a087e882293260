"""`asiento check`."""

import json
import sys
from collections.abc import Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from workstation.commands import console
from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_table, tell
from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import unwatched
from workstation.record.summary import control_number
from workstation.record.text import printable

if TYPE_CHECKING:
    from workstation.intake.checking import Checked

app = typer.Typer()

_Source = Iterator[tuple[str, "Checked", tuple[int, int]]]
"""Each record with the name of its file, and how far the work has come."""


@app.command(help=_("Check files, or the catalogue. Nothing is changed."))
def check(
    context: typer.Context,
    files: list[Path] = typer.Argument(
        None, metavar="[FILE...]", help=_("Files to read; - is standard input.")
    ),
    query: str = typer.Option(
        "", "--query", metavar="QUERY", help=_("Only the records that this search finds.")
    ),
    severity: str = typer.Option(
        "note", "--severity", metavar="error|warning|note", help=_("The least grave findings to report.")
    ),
    ignore: list[str] = typer.Option(
        [],
        "--ignore",
        metavar="CODE|TAG",
        help=_("Leave out the findings with this code or tag. Repeatable."),
    ),
    thorough: bool = typer.Option(
        False,
        "--thorough",
        help=_("Hold imported records to the library's own rules and authority file too."),
    ),
    by_kind: bool = typer.Option(
        False, "--summary", help=_("Count the findings by kind instead of listing them.")
    ),
    format: str | None = typer.Option(None, "--format", metavar="F", help=_("As for import.")),
    encoding: str | None = typer.Option(None, "--encoding", metavar="E", help=_("As for import.")),
    as_json: bool = json_option(),
) -> None:
    from workstation.checks.sheet import SEVERITIES
    from workstation.intake.checking import Survey
    from workstation.listings.products.findings import finding_line, kind_rows, record_line, survey_line

    if severity not in SEVERITIES:
        raise AsientoError(_("--severity takes error, warning or note, not {value}.").format(value=severity))
    if files and (query or thorough):
        raise AsientoError(_("--query and --thorough are for the catalogue, not for files."))
    wanted = list(SEVERITIES)[: list(SEVERITIES).index(severity) + 1]
    source = _files(files, format, encoding) if files else _catalogue(context, query, thorough)
    survey = Survey(most_examples=1)

    # A bar would be drawn among the findings.
    quiet = sys.stdout.isatty() and not by_kind
    bar = nullcontext(unwatched) if quiet else progress_bar(_("Checking"))
    with bar as progress:
        # The findings are written as they come: a large file's would not fit in memory.
        separator = '{\n "findings": ['
        for name, checked, standing in source:
            if checked.findings:
                kept = [
                    f for f in checked.findings if f.severity in wanted and {f.code, f.tag}.isdisjoint(ignore)
                ]
                checked = checked._replace(findings=kept)
            survey.add(checked)
            if survey.records % 100 == 0:
                progress(*standing)
            if not checked.findings:
                continue
            if as_json:
                sys.stdout.write(f"{separator}\n  {_as_json(name, checked)}")
                separator = ","
            elif not by_kind:
                say(f"{name}: {record_line(checked)}" if len(files or ()) > 1 else record_line(checked))
                say("\n".join(f"  {found.tag:3}  {finding_line(found)}" for found in checked.findings))
    if as_json:
        sys.stdout.write(f'{separator.lstrip(",")}\n ],\n "records": {survey.records}\n}}\n')
    elif by_kind and survey.kinds:
        say_table(kind_rows(survey.kinds))
    (tell if as_json else say)(survey_line(survey))
    raise typer.Exit(1 if survey.count("error") else 0)


def _files(paths: list[Path], format: str | None, encoding: str | None) -> _Source:
    from workstation.formats.files import read_file
    from workstation.intake.checking import check_file

    # A file that cannot be read at all is refused before anything is written.
    readings = [read_file(path, format, encoding) for path in paths]
    for reading in readings:
        next(iter(reading), None)
    for path, reading in zip(paths, readings, strict=True):
        for checked, standing in check_file(reading):
            yield str(path), checked, standing


def _catalogue(context: typer.Context, query: str, thorough: bool) -> _Source:
    from workstation.intake.checking import check_catalogue

    catalogue = open_catalogue(context, read_only=True, signed=True)
    numbers = console.found_by(catalogue, query)
    for checked, standing in check_catalogue(catalogue, numbers, thorough=thorough):
        yield "", checked, standing


def _as_json(name: str, checked: Checked) -> str:
    where = (
        {"file": printable(name), "position": str(checked.position)} if name else {"number": checked.number}
    )
    identity = printable(control_number(checked.record)) or None
    return ",\n  ".join(
        json.dumps(
            {
                "control_number": identity,
                "tag": printable(finding.tag),
                "code": finding.code,
                "severity": finding.severity,
                "message": printable(str(finding.message)),
                "field": finding.place,
                "subfield": printable(finding.subfield) or None,
                "offset": finding.offset,
                "fixable": finding.fix is not None,
                **where,
            },
            ensure_ascii=False,
        )
        for finding in checked.findings
    )
