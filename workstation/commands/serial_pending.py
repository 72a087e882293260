"""The `serial` commands for claims, printing, binding and renewal."""

from pathlib import Path

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.commands.serial_options import DATE, JOURNAL, issue_json, opened
from workstation.language import _
from workstation.listings.model import Column
from workstation.serials import binding, claims, papers, subscribing
from workstation.typed_dates import day_of

app = typer.Typer()


@app.command("claims", help=_("List the missing issues, each with the day of its next letter."))
def list_claims(context: typer.Context, date: str = DATE, as_json: bool = json_option()) -> None:
    found = claims.outstanding(open_catalogue(context), day_of(date))
    if as_json:
        say_json(
            {
                "claims": [
                    {"subscription": j.subscription.number, "title": j.title} | issue_json(one)
                    for j, one in found
                ]
            }
        )
        return
    columns = list(map(Column, (_("Journal"), _("Issue"), _("State"), _("Next letter"))))
    say_table((columns, [[j.title, one.issue.label, one.words, str(one.claim_on)] for j, one in found]))


@app.command(help=_("Note the claims that are due, and print that day's letters."))
def claim(
    context: typer.Context,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue, day = open_catalogue(context), day_of(date)
    claims.claim_due(catalogue, day)
    if claims.any_dated(catalogue, day):
        deliver(catalogue, papers.claim_letters(catalogue, day), output, paper, printer)
    else:
        tell(_("No claim is dated {day}.").format(day=day))


@app.command(help=_("Print the routing slips of the issues received on a day."))
def slips(
    context: typer.Context,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, papers.routing_slips(catalogue, day_of(date)), output, paper, printer)


@app.command(help=_("Print the list of journals held."))
def held(
    context: typer.Context,
    branch: str = "",
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, papers.journals_held(catalogue, branch), output, paper, printer)


@app.command("binding", help=_("List what is ready to bind and what is at the binder."))
def list_binding(
    context: typer.Context,
    date: str = DATE,
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    if output or printer:
        deliver(catalogue, papers.binder_list(catalogue, day_of(date)), output, paper, printer)
        return
    rows = [
        [str(unit.volume.number) if unit.volume else "", unit.journal.title, unit.label, unit.state]
        for unit in binding.units(catalogue, day_of(date))
    ]
    say_table(([Column("#", "right"), *map(Column, (_("Journal"), _("Volume"), _("State")))], rows))


@app.command(
    help=_("Send a journal's first unit that is ready to the binder, and print the volume's number.")
)
def bind(context: typer.Context, journal: str = JOURNAL, date: str = DATE) -> None:
    catalogue, number = opened(context, journal)
    volume = binding.send_first(catalogue, number, day_of(date))
    say(f"{volume.number} {volume.label}")


@app.command(help=_("Take in a volume from the binder. One copy replaces its issues."))
def bound(
    context: typer.Context,
    volume: int,
    barcode: str = "",
    binder: str = "",
    cost: str = "",
    invoice: str = "",
    date: str = DATE,
) -> None:
    added = binding.come_back(
        open_catalogue(context),
        volume,
        day_of(date),
        barcode=barcode,
        binder=binder,
        cost=cost,
        invoice=invoice,
    )
    say(added.copy.inventory)


@app.command(help=_("Renew a subscription on the same terms, or place its first order."))
def renew(
    context: typer.Context,
    journal: str = JOURNAL,
    cost: str = "",
    starts: str = typer.Option("", metavar="DATE"),
) -> None:
    catalogue, number = opened(context, journal)
    tell(subscribing.order_words(catalogue, subscribing.order(catalogue, number, cost, starts)))


@app.command(help=_("Enter a subscription's invoice."))
def pay(
    context: typer.Context,
    journal: str = JOURNAL,
    invoice: str = typer.Option(...),
    cost: str = "",
    date: str = DATE,
) -> None:
    catalogue, number = opened(context, journal)
    tell(subscribing.order_words(catalogue, subscribing.pay(catalogue, number, invoice, cost, date)))


@app.command(help=_("End a subscription. Its holdings stay."))
def end(context: typer.Context, journal: str = JOURNAL, date: str = DATE) -> None:
    catalogue, number = opened(context, journal)
    subscribing.end(catalogue, number, day_of(date))
    tell(_("Subscription {number} is saved.").format(number=number))
