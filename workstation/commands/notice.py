from dataclasses import asdict
from pathlib import Path
from typing import Any

import typer

from workstation.circulation import mail, notices, papers, tables
from workstation.commands.console import (
    amended,
    json_option,
    open_catalogue,
    progress_bar,
    say,
    say_json,
    say_table,
    tell,
)
from workstation.commands.desk import DATE, DRY_RUN
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer(help=_("Overdue, reservation and suspension letters."), no_args_is_help=True)


def _as_json(notice: notices.Notice) -> dict[str, Any]:
    return {
        "kind": notice.kind,
        "card": notice.reader.card,
        "copies": [m.code for m in notice.matters if m.code],
    }


def _say_parts(parts: dict[str, Any]) -> None:
    say("\n".join(f"{name}: {value}" for name, value in parts.items()))


@app.command("list", help=_("List the letters that are due."))
def list_due(context: typer.Context, date: str = DATE, as_json: bool = json_option()) -> None:
    due = notices.due(open_catalogue(context), date)
    if as_json:
        say_json({"notices": [_as_json(notice) for notice in due]})
    else:
        say_table(tables.notices_due(due))


@app.command("print", help=_("Print the letters that are due, and record them as sent."))
def print_due(
    context: typer.Context,
    date: str = DATE,
    dry_run: bool = DRY_RUN,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    if not (due := notices.due(catalogue, date)):
        return tell(_("No letter is due."))
    deliver(catalogue, papers.letters(catalogue, due), output, paper, printer)
    if not dry_run:
        notices.record_printed(catalogue, due)


@app.command(help=_("E-mail the letters that are due."))
def send(context: typer.Context, date: str = DATE, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    with progress_bar(_("Sending…")) as progress:
        mailing = mail.send(catalogue, notices.due(catalogue, date), progress=progress)
    if as_json:
        failed = [_as_json(notice) | {"reason": why} for notice, why in mailing.failed]
        sent, unaddressed = (
            [_as_json(notice) for notice in some] for some in (mailing.sent, mailing.unaddressed)
        )
        say_json({"sent": sent, "failed": failed, "unaddressed": unaddressed})
    tell(str(mailing))
    if mailing.failed:
        raise typer.Exit(1)


@app.command(help=_("List the notices sent."))
def sent(context: typer.Context) -> None:
    say_table(tables.notices_sent(notices.sent(open_catalogue(context))))


@app.command(help=_("Make notices that did not arrive due again, by their numbers."))
def again(context: typer.Context, numbers: list[int]) -> None:
    notices.make_due_again(open_catalogue(context), numbers)


@app.command("text", help=_("Show or change a letter. An empty --text brings the usual one back."))
def wording(
    context: typer.Context,
    kind: str = typer.Argument(metavar="|".join(notices.KINDS)),
    subject: str | None = None,
    greeting: str | None = None,
    text: str | None = None,
    closing: str | None = None,
) -> None:
    catalogue = open_catalogue(context, create=True)
    before = notices.wording(catalogue, kind)
    wanted = amended(before, subject=subject, greeting=greeting, text=text, closing=closing)
    _say_parts(asdict(before if wanted == before else notices.keep_wording(catalogue, wanted)))


@app.command(help=_("Show or set the mail server. Its password is read from ASIENTO_SMTP_PASSWORD."))
def server(
    context: typer.Context,
    host: str | None = None,
    port: int | None = None,
    security: str | None = typer.Option(None, metavar="starttls|tls|none"),
    user: str | None = None,
    sender: str | None = typer.Option(None, help=_("The address that letters come from.")),
) -> None:
    catalogue = open_catalogue(context, create=True)
    before = mail.server(catalogue)
    wanted = amended(before, host=host, port=port, security=security, user=user, sender=sender)
    _say_parts(asdict(before if wanted == before else mail.keep_server(catalogue, wanted)))
