from pathlib import Path
from typing import Any

import typer

from workstation import money
from workstation.circulation import accounts, fines, lending, offline, papers, returning, statistics, tables
from workstation.circulation.acts import Occasion
from workstation.commands.console import json_option, open_catalogue, say_json, say_table, tell
from workstation.commands.desk import (
    BRANCH,
    CARD,
    COPIES,
    DATE,
    DATES,
    DRY_RUN,
    ENCODING,
    OVERRULE,
    each_copy,
)
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer(help=_("Lend, renew and take back."), no_args_is_help=True)

GROUPS = typer.Option([], "--by", metavar="|".join(statistics.GROUPS))
FIRST = typer.Option("", "--from", metavar="DATE")
LAST = typer.Option("", "--to", metavar="DATE")


def _lent(made: lending.Loaned) -> tuple[dict[str, Any], str]:
    result = {"due": made.loan.due, "number": made.item.number, "card": made.reader.card}
    return result, f"{made.item.label}  {tables.on_lending(made)}"


def _ended(back: returning.Returned) -> tuple[dict[str, Any], str]:
    routed = back.routed
    result = {
        "days_late": back.sanction.days_late,
        "fine": money.decimal(back.sanction.fine),
        "suspended_until": back.sanction.suspended_until or None,
        "reserved_for": routed.reserved_for.card if routed.reserved_for else None,
        "send_to": routed.send_to or None,
    }
    return result, f"{routed.item.label}  {tables.on_return(back)}".strip()


@app.command(help=_("Lend copies to a reader."))
def out(
    context: typer.Context,
    card: str = CARD,
    copies: list[str] = COPIES,
    due: str = typer.Option(
        "", metavar="DATE", help=_("Another due date than the policy's. This is recorded.")
    ),
    room: bool = typer.Option(False, "--room", help=_("For use on the premises, today.")),
    uncatalogued: bool = typer.Option(False, "--uncatalogued", help=_("Lend it on its number alone.")),
    date: str = DATE,
    branch: str = BRANCH,
    overrule: bool = OVERRULE,
    as_json: bool = json_option(),
) -> None:
    catalogue, occasion = open_catalogue(context), Occasion(date, branch, overrule)

    def lend(code: str) -> tuple[dict[str, Any], str]:
        return _lent(
            lending.lend(catalogue, card, code, occasion, due=due, room=room, uncatalogued=uncatalogued)
        )

    each_copy(copies, lend, "loans", as_json)


@app.command(help=_("Renew loans, counting from their due dates."))
def renew(
    context: typer.Context,
    copies: list[str] = COPIES,
    date: str = DATE,
    overrule: bool = OVERRULE,
    as_json: bool = json_option(),
) -> None:
    catalogue, occasion = open_catalogue(context), Occasion(date, overrule=overrule)
    each_copy(copies, lambda code: _lent(lending.renew(catalogue, code, occasion)), "loans", as_json)


@app.command("due", help=_("Give loans another due date. This is recorded."))
def change_due(
    context: typer.Context,
    due: str = typer.Argument(metavar="DATE"),
    copies: list[str] = COPIES,
    date: str = DATE,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    each_copy(
        copies, lambda code: _lent(lending.change_due(catalogue, code, due, Occasion(date))), "loans", as_json
    )


@app.command(
    "in", help=_("Take copies back, receive them from another branch, or set them aside for a reader.")
)
def take_back(
    context: typer.Context,
    copies: list[str] = COPIES,
    date: str = DATE,
    branch: str = BRANCH,
    as_json: bool = json_option(),
) -> None:
    catalogue, occasion = open_catalogue(context), Occasion(date, branch)
    each_copy(copies, lambda code: _ended(returning.take_back(catalogue, code, occasion)), "returns", as_json)


@app.command(help=_("End loans whose copies the reader has lost."))
def lost(
    context: typer.Context,
    copies: list[str] = COPIES,
    charge: str = typer.Option("0", metavar="AMOUNT", help=_("What the reader is charged for each.")),
    date: str = DATE,
    as_json: bool = json_option(),
) -> None:
    catalogue, amount = open_catalogue(context), money.cents(charge)
    each_copy(
        copies,
        lambda code: _ended(returning.declare_lost(catalogue, code, amount, Occasion(date))),
        "lost",
        as_json,
    )


@app.command("write-off", help=_("Give up loans that have had their last notice."))
def write_off(
    context: typer.Context,
    copies: list[str] = COPIES,
    date: str = DATE,
    overrule: bool = OVERRULE,
    as_json: bool = json_option(),
) -> None:
    catalogue, occasion = open_catalogue(context), Occasion(date, overrule=overrule)
    each_copy(copies, lambda code: _ended(returning.write_off(catalogue, code, occasion)), "lost", as_json)


def _list(name: str, title: str, about: str) -> None:
    @app.command(name, help=about)
    def command(
        context: typer.Context,
        date: str = DATE,
        as_json: bool = json_option(),
        output: Path | None = OUTPUT,
        paper: str | None = PAPER,
        printer: bool = PRINTER,
    ) -> None:
        catalogue = open_catalogue(context)
        these = accounts.loans_out(catalogue, date, only_overdue=name == "overdue")
        if as_json:
            loans = [
                {
                    "copy": o.item.code,
                    "number": o.item.number,
                    "card": o.reader.card,
                    "due": o.loan.due,
                    "days_late": o.days_late,
                }
                for o in these
            ]
            say_json({"loans": loans})
        elif output or printer:
            deliver(catalogue, tables.printed(title, tables.loans(these)), output, paper, printer)
        else:
            say_table(tables.loans(these))


_list("overdue", _("Overdue loans"), _("List the overdue loans."))
_list("list", _("Loans"), _("List all that is on loan."))


@app.command(help=_("List the copies on their way between branches."))
def transit(context: typer.Context, as_json: bool = json_option()) -> None:
    these = accounts.in_transit(open_catalogue(context))
    if as_json:
        say_json(
            {"copies": [{"copy": i.code, "from": t.origin, "to": t.target, "sent": t.sent} for t, i in these]}
        )
    else:
        say_table(tables.transits(these))


@app.command(help=_("Print what a reader has out, has reserved and owes."))
def slip(
    context: typer.Context,
    card: str = CARD,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, papers.slip(catalogue, card, day=date), output, paper, printer)


@app.command(help=_("Post a file of loans and returns noted offline: date, card, copy."))
def post(
    context: typer.Context,
    file: Path,
    branch: str = BRANCH,
    dates: str = DATES,
    encoding: str | None = ENCODING,
    dry_run: bool = DRY_RUN,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    posted = offline.post_file(
        catalogue, file, branch=branch, dates=dates, encoding=encoding, dry_run=dry_run
    )
    if as_json:
        say_json({"rows": [one._asdict() for one in posted]})
    else:
        say_table(tables.posted(posted))
    tell(offline.summary(posted))
    if any(one.outcome == "refused" for one in posted):
        raise typer.Exit(1)


@app.command(help=_("List what was overruled, charged, paid, exported and erased."))
def log(context: typer.Context, as_json: bool = json_option()) -> None:
    entries = fines.desk_log(open_catalogue(context))
    if as_json:
        rows = [
            {
                "date": e.day,
                "kind": e.kind,
                "card": r.card or None,
                "copy": e.code,
                "text": e.text,
                "operator": e.operator,
            }
            for e, r in entries
        ]
        say_json({"log": rows})
    else:
        say_table(tables.log(entries))


@app.command("statistics", help=_("Count loans by period, category, branch and class number."))
def count(
    context: typer.Context,
    by: list[str] = GROUPS,
    first: str = FIRST,
    last: str = LAST,
    branch: str = BRANCH,
    as_json: bool = json_option(),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue, period, groups = (
        open_catalogue(context),
        statistics.Period(first, last, branch),
        by or statistics.USUAL,
    )
    if as_json:
        counted = {group: statistics.counts(catalogue, group, period) for group in groups}
        say_json(
            {
                g: [dict(zip(("value", "loans", "renewals"), row, strict=True)) for row in rows]
                for g, rows in counted.items()
            }
        )
    else:
        deliver(catalogue, statistics.loans_listing(catalogue, period, groups), output, paper, printer)


@app.command("most-lent", help=_("List the titles most lent."))
def most_lent(
    context: typer.Context,
    limit: int = typer.Option(50, min=1, max=100_000),
    first: str = FIRST,
    last: str = LAST,
    branch: str = BRANCH,
    as_json: bool = json_option(),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue, period = open_catalogue(context), statistics.Period(first, last, branch)
    if as_json:
        found = statistics.most_lent(catalogue, period, limit)
        say_json(
            {
                "records": [
                    {"number": number, "title": title, "loans": loans} for number, title, loans in found
                ]
            }
        )
    else:
        deliver(catalogue, statistics.most_lent_listing(catalogue, period, limit), output, paper, printer)


@app.command("never-lent", help=_("List the titles never lent, in shelf order."))
def never_lent(
    context: typer.Context,
    first: str = FIRST,
    last: str = LAST,
    branch: str = BRANCH,
    as_json: bool = json_option(),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue, period = open_catalogue(context), statistics.Period(first, last, branch)
    if as_json:
        say_json({"numbers": statistics.never_lent(catalogue, period)})
    else:
        deliver(catalogue, statistics.never_lent_listing(catalogue, period), output, paper, printer)
