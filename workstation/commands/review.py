"""`asiento review`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.errors import AsientoError
from workstation.intake import reviews
from workstation.language import _
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from workstation.listings.products.review_sheet import Period

app = typer.Typer()

BY = typer.Option("", "--by", metavar="OPERATOR", help=_("Only this operator's records."))
DATE = typer.Option(
    "", "--date", metavar="DATE", help=_("A day, a month, a year, or a range such as 2026-01..2026-03.")
)


@app.callback(
    invoke_without_command=True,
    help=_("The review sheet: what was keyed or edited, by operator and date. The latest day by default."),
)
def review(
    context: typer.Context,
    operator: str = BY,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    from workstation.listings.products.review_sheet import review_sheet

    if context.invoked_subcommand is None:
        catalogue = open_catalogue(context, read_only=True, signed=True)
        sheet = review_sheet(catalogue, _period(catalogue, date, operator), operator)
        deliver(catalogue, sheet, output, paper, printer)
    elif operator or date or output or paper or printer:
        raise AsientoError(_("Put the options after '{command}'.").format(command=context.invoked_subcommand))


@app.command(help=_("Record an error that the reviser found."))
def error(
    context: typer.Context,
    number: int = typer.Argument(..., help=_("The record's number.")),
    kind: int = typer.Argument(
        ..., min=1, max=4, metavar="TYPE", help=_("1 typography, 2 coding, 3 form of heading, 4 other.")
    ),
    tag: str = typer.Option("", "--tag", metavar="TAG", help=_("The field it is in.")),
    note: str = typer.Option("", "--note", metavar="TEXT", help=_("What is wrong.")),
    retrieval: bool | None = typer.Option(
        None,
        "--retrieval/--no-retrieval",
        help=_("Whether it affects retrieval. By default, told from the tag."),
    ),
    operator: str = typer.Option(
        "", "--by", metavar="OPERATOR", help=_("Whose it is, if not who keyed the record.")
    ),
) -> None:
    from workstation.listings.products.review_sheet import error_text

    catalogue = open_catalogue(context)
    work = reviews.first_work_on(catalogue, number, operator)
    found = reviews.record_error(catalogue, work, kind, tag, note, retrieval)
    say(f"{work.operator} · {work.day} · {error_text(found)}")


@app.command(help=_("Mark the records of a sheet as revised, so that they count in the index."))
def done(context: typer.Context, operator: str = BY, date: str = DATE) -> None:
    catalogue = open_catalogue(context)
    work = reviews.work(catalogue, *_period(catalogue, date, operator), operator)
    reviews.mark_revised(catalogue, work)
    say(_("Records marked as revised: {count}").format(count=len(work)))


@app.command(help=_("The quality index: errors per revised record, overall and by operator."))
def quality(
    context: typer.Context,
    operator: str = BY,
    date: str = DATE,
    per: Literal["day", "month", "year", "all"] = typer.Option(
        "all", "--per", help=_("A row for each such period.")
    ),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
    as_json: bool = json_option(),
) -> None:
    from workstation.listings.products import review_sheet

    catalogue = open_catalogue(context, read_only=True, signed=True)
    period = review_sheet.period_of(date)
    if output or printer:
        deliver(
            catalogue, review_sheet.quality_listing(catalogue, period, operator, per), output, paper, printer
        )
        return
    rows = reviews.quality(catalogue, *period, per, operator)
    total = reviews.total(rows)
    if as_json:
        say_json({"total": _as_json(total), "operators": [_as_json(row) for row in rows]})
    else:
        cells = map(review_sheet.quality_cells, [*rows, total._replace(operator=_("Total"))])
        say_table((review_sheet.quality_columns(), list(cells)))


def _period(catalogue: Catalogue, date: str, operator: str) -> Period:
    from workstation.listings.products.review_sheet import period_of

    return period_of(date or reviews.latest_day(catalogue, operator))


def _as_json(row: reviews.Quality) -> dict[str, Any]:
    return {
        "operator": row.operator or None,
        "period": row.period or None,
        "records": row.records,
        "revised": row.revised,
        "errors": row.errors,
        "by_type": {str(kind): count for kind, count in enumerate(row.by_kind, 1)},
        "retrieval_errors": row.retrieval,
        "index": row.errors_per_record,
        "retrieval_index": row.retrieval_per_record,
    }
