from dataclasses import asdict
from pathlib import Path
from typing import Any

import typer

from workstation import money
from workstation.circulation import accounts, fines, papers, privacy, reader_files, readers, tables
from workstation.circulation.acts import Occasion
from workstation.circulation.policies import category_name, lacks_policy
from workstation.circulation.readers import Reader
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
from workstation.commands.desk import CARD, DATE, DATES, DRY_RUN, ENCODING, cents
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("Readers, their cards and what they owe."), no_args_is_help=True)

COLUMNS = typer.Option([], metavar="NAME=ROLE", help=", ".join(reader_files.ROLES))


def _as_json(reader: Reader) -> dict[str, Any]:
    told = {name: value for name, value in asdict(reader).items() if name != "id"}
    return told | {"expires": reader.expires or None, "suspended_until": reader.suspended_until or None}


def _saved(catalogue: Catalogue, reader: Reader, as_json: bool) -> None:
    if as_json:
        say_json(_as_json(reader))
    tell(_("Reader {card} is saved.").format(card=reader.card))
    if lacks_policy(catalogue, reader.category):
        words = _("The category '{name}' has no policy yet, so that for any category applies.")
        tell(words.format(name=reader.category))


@app.command(help=_("Add a reader."))
def add(
    context: typer.Context,
    card: str,
    name: str,
    category: str = "",
    branch: str = "",
    email: str = "",
    phone: str = "",
    address: str = "",
    expires: str = typer.Option("", metavar="DATE", help=_("The last day on which the card is good.")),
    note: str = "",
    date: str = DATE,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, create=True)
    given = Reader(0, card, name, category, branch, email, phone, address, expires, note)
    _saved(catalogue, readers.add_reader(catalogue, given, date), as_json)


@app.command(help=_("Change a reader's particulars. --card replaces a lost card."))
def edit(
    context: typer.Context,
    old: str = CARD,
    card: str | None = None,
    name: str | None = None,
    category: str | None = None,
    branch: str | None = None,
    email: str | None = None,
    phone: str | None = None,
    address: str | None = None,
    expires: str | None = None,
    note: str | None = None,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    opened = readers.reader(catalogue, old)
    wanted = amended(opened, card=card, name=name, category=category, branch=branch, email=email, phone=phone)
    wanted = amended(wanted, address=address, expires=expires, note=note)
    _saved(catalogue, readers.change_reader(catalogue, opened, wanted), as_json)


@app.command(help=_("Show a reader's loans, reservations and debt."))
def show(context: typer.Context, card: str, date: str = DATE, as_json: bool = json_option()) -> None:
    account = accounts.account(open_catalogue(context), card, date)
    reader, blocks = account.reader, [str(block) for block in account.blocks]
    if as_json:
        loans = [
            {
                "copy": o.item.code,
                "number": o.item.number,
                "title": o.item.title,
                "due": o.loan.due,
                "renewals": o.loan.renewals,
            }
            for o in account.loans
        ]
        queued = [
            {
                "number": r.reservation.number,
                "position": r.position,
                "ready": r.ready,
                "until": r.reservation.last_day or None,
            }
            for r in account.reservations
        ]
        owes = money.decimal(account.owes)
        say_json(_as_json(reader) | {"loans": loans, "reservations": queued, "owes": owes, "blocks": blocks})
        return
    parts = (
        reader.name,
        reader.card,
        category_name(reader.category),
        reader.branch,
        reader.email,
        reader.phone,
    )
    say("\n".join([" · ".join(filter(None, parts)), *blocks, *tables.standing(account)]))
    for table in (tables.loans(account.loans), tables.reservations(account.reservations)):
        if table[1]:
            say()
            say_table(table)


@app.command("list", help=_("List the readers, or those with these words in their name."))
def list_readers(
    context: typer.Context, words: str = typer.Argument(""), as_json: bool = json_option()
) -> None:
    catalogue = open_catalogue(context)
    found = readers.exported(catalogue, readers.find(catalogue, words))
    if as_json:
        say_json({"readers": [_as_json(reader) for reader in found]})
    else:
        say_table(tables.readers(found))


@app.command("import", help=_("Add and update readers from a spreadsheet."))
def import_readers(
    context: typer.Context,
    file: Path,
    column: list[str] = COLUMNS,
    dates: str = DATES,
    encoding: str | None = ENCODING,
    dry_run: bool = DRY_RUN,
    as_json: bool = json_option(),
) -> None:
    catalogue, told = open_catalogue(context, create=True), dict(one.rpartition("=")[::2] for one in column)
    with progress_bar(_("Readers")) as progress:
        report = reader_files.import_readers(
            catalogue, file, columns=told, dates=dates, encoding=encoding, dry_run=dry_run, progress=progress
        )
    if as_json:
        rows = [
            {"row": r.number, "outcome": r.outcome, "reason": r.reason} | _as_json(r.reader)
            for r in report.rows
        ]
        counts = {outcome: report.count(outcome) for outcome in reader_files.OUTCOMES}
        say_json({"read": len(rows), **counts, "rows": rows})
    elif shown := [row for row in report.rows if dry_run or row.reason]:
        say_table(tables.imported(shown))
    tell(str(report))
    if report.count("refused"):
        raise typer.Exit(1)


@app.command(help=_("Print cards with barcodes: these, or everybody's."))
def cards(
    context: typer.Context,
    chosen: list[str] | None = typer.Argument(None, metavar="[CARD...]"),
    sheet: str = typer.Option("", help=_("Print on this sheet of labels.")),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    these = [readers.reader(catalogue, card) for card in chosen] if chosen else readers.find(catalogue)
    deliver(catalogue, papers.cards(catalogue, these, paper, sheet), output, paper, printer)


@app.command(help=_("Suspend a reader until a date; without one, lift the suspension."))
def suspend(context: typer.Context, card: str, until: str = typer.Argument(""), note: str = "") -> None:
    readers.suspend(open_catalogue(context), card, until, note)
    tell(_("Suspended until {date}.").format(date=until) if until else _("Suspension lifted."))


def _money(name: str, kind: str, about: str) -> None:
    @app.command(name, help=about)
    def command(
        context: typer.Context,
        card: str,
        amount: str | None = typer.Argument(None, help=_("The whole balance by default.")),
        note: str = "",
        date: str = DATE,
        as_json: bool = json_option(),
    ) -> None:
        owes, _trail = fines.enter(open_catalogue(context), card, kind, cents(amount), note, Occasion(date))
        if as_json:
            say_json({"card": card, "owes": money.decimal(owes)})
        tell(_("Owes {amount}.").format(amount=money.shown(owes)))


_money("pay", "payment", _("Enter a payment."))
_money("waive", "waiver", _("Forgive a debt."))
_money("charge", "charge", _("Charge for damage or a new card."))
_money("refund", "refund", _("Pay back what a reader is owed."))


@app.command("fines", help=_("A reader's fines and payments; without a card, all who owe."))
def list_fines(context: typer.Context, card: str = typer.Argument(""), as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    if not as_json:
        say_table(
            tables.statement(fines.statement(catalogue, card))
            if card
            else tables.debts(fines.debtors(catalogue))
        )
    elif card:
        lines = [
            {
                "date": m.line.day,
                "kind": m.line.kind,
                "amount": money.decimal(m.line.amount),
                "copy": m.code,
                "note": m.about,
            }
            for m in fines.statement(catalogue, card)
        ]
        say_json({"lines": lines})
    else:
        say_json(
            {
                "readers": [
                    {"card": r.card, "owes": money.decimal(owes)} for r, owes in fines.debtors(catalogue)
                ]
            }
        )


@app.command(help=_("List a reader's past loans."))
def history(context: typer.Context, card: str) -> None:
    say_table(tables.history(accounts.history(open_catalogue(context), card)))


@app.command(help=_("Write all that is held about a reader, as JSON."))
def export(
    context: typer.Context,
    card: str,
    output: Path | None = typer.Option(None, "--output", "-o", metavar="FILE"),
    _json: bool = json_option(),
) -> None:
    if output:
        privacy.export_reader(open_catalogue(context), card, output)
        tell(_("Written to {path}.").format(path=output))
    else:
        say_json(privacy.held_about(open_catalogue(context), card))


@app.command(help=_("Erase a reader from loans, notices and logs, for good."))
def erase(context: typer.Context, card: str, yes: bool = typer.Option(False, "--yes")) -> None:
    if not yes:
        raise AsientoError(_("Erasing a reader cannot be undone. Add --yes to do it."))
    for routed in privacy.erase(open_catalogue(context), card):
        say(tables.moved(routed))
    tell(_("The reader is erased. Backups made before now still name them."))


@app.command(help=_("Make old loans anonymous now. Every return does so too."))
def anonymise(context: typer.Context, date: str = DATE) -> None:
    count = privacy.anonymise(open_catalogue(context), Occasion(date))
    tell(_("Loans made anonymous: {count}.").format(count=count))
