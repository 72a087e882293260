from dataclasses import asdict
from itertools import islice
from pathlib import Path

import typer

from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Column
from workstation.numbering.designation import Designation, designation_in
from workstation.numbering.pattern import pattern_of
from workstation.numbering.prediction import issues_after
from workstation.numbering.wording import label
from workstation.serials import back_runs, binding, check_in, claims, journals, lending, papers, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.serials.standing import Standing
from workstation.serials.typed import day_of
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("Journals: subscriptions, check-in, claims and binding."), no_args_is_help=True)

_JOURNAL = typer.Argument(
    ..., metavar="JOURNAL", help=_("A subscription's number, an ISSN, or words of the title.")
)
_ISSUE = typer.Argument("", metavar="[ISSUE]", help=_("Its numbers, as in 2:5."))
_DATED = typer.Option("", help=_("The date on its cover: 2026-03, 2026-07/08, 2026-03-15, spring 2026."))
_DATE = typer.Option("", "--date", metavar="DATE", help=_("The day it happened, if not today."))
_PATTERN = typer.Option("", help=_("The subfields of an 853."))
_FIRST = typer.Option("", help=_("With --pattern: the subfields of the first issue's 863."))
_FREQUENCY = typer.Option("m", help=_("Without --pattern: d, i, c, w, j, e, s, m, b, q, t, f, a, g, h or x."))


def _opened(context: typer.Context, journal: str) -> tuple[Catalogue, int]:
    catalogue = open_catalogue(context)
    return catalogue, journals.named(catalogue, journal)


def _in_hand(pattern: str, first: str, frequency: str, issue: str, dated: str) -> Designation | None:
    if pattern:
        return designation_in(pattern_of(pattern), first)
    volume, _colon, number = issue.rpartition(":")
    wanted = Schedule(frequency, volume, number, dated, number_caption=_("no."), continuous=not volume)
    return first_issue(wanted) if issue or dated else None


def _issue_json(one: Standing) -> dict[str, object]:
    issue = one.issue
    return {
        "fields": {} if issue.title else issue.designation.values,
        "label": issue.label,
        "kind": issue.kind,
        "expected": issue.due or None,
        "state": one.state,
        "received": issue.received or None,
        "duplicates": issue.duplicates,
        "claims": issue.claims.split(),
        "claim_on": one.claim_on and one.claim_on.isoformat(),
    }


@app.command(help=_("Show the issues that follow one, by a MARC 21 pattern. It needs no catalogue."))
def predict(
    pattern: str = typer.Option(..., help=_("The subfields of an 853.")),
    after: str = typer.Option(..., help=_("The subfields of an 863.")),
    count: int = typer.Option(1, min=1, max=10_000),
    as_json: bool = json_option(),
) -> None:
    issues = [
        {
            "fields": issue.values,
            "label": label(issue),
            "expected": issue.span and issue.span.first.isoformat(),
        }
        for issue in islice(issues_after(designation_in(pattern_of(pattern), after)), count)
    ]
    if as_json:
        say_json({"issues": issues})
    else:
        rows = [[str(issue["label"]), str(issue["expected"] or "")] for issue in issues]
        say_table(([Column(_("Issue")), Column(_("Expected"))], rows))


@app.command(
    help=_("Begin taking a journal. Without an issue, it goes on from the 853 and 863 of its record.")
)
def subscribe(
    context: typer.Context,
    record: int,
    issue: str = _ISSUE,
    dated: str = _DATED,
    frequency: str = _FREQUENCY,
    pattern: str = _PATTERN,
    first: str = _FIRST,
    branch: str | None = None,
    call_number: str | None = None,
    supplier: str | None = None,
    cost: str = typer.Option("", help=_("Place its order, for a year at this cost.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    wanted = amended(
        subscribing.proposal(catalogue, record), branch=branch, call_number=call_number, supplier=supplier
    )
    taken = subscribing.subscribe(catalogue, wanted, _in_hand(pattern, first, frequency, issue, dated), cost)
    if as_json:
        say_json({"subscription": taken.number, "order": taken.order_number})
    saved = _("Subscription {number} is saved.").format(number=taken.number)
    tell(f"{saved} {subscribing.order_words(catalogue, taken)}".strip())


@app.command(help=_("Change a subscription's terms."))
def edit(
    context: typer.Context,
    journal: str = _JOURNAL,
    branch: str | None = None,
    call_number: str | None = None,
    material: str | None = None,
    supplier: str | None = None,
    routing: str | None = typer.Option(None, help=_("names, separated by ;")),
    tolerance: int | None = typer.Option(None, help=_("Days' tolerance")),
    first_claim: int | None = typer.Option(None, help=_("Days to first claim")),
    next_claims: int | None = typer.Option(None, help=_("Days between claims")),
    bind_by: str | None = typer.Option(None, "--binding", metavar="volume|year|N"),
) -> None:
    catalogue, number = _opened(context, journal)
    wanted = amended(
        subscribing.get(catalogue, number), branch=branch, call_number=call_number, material=material,
        supplier=supplier, routing=routing, tolerance=tolerance, first_claim=first_claim,
        next_claims=next_claims, binding=bind_by,
    )  # fmt: skip
    tell(_("Subscription {number} is saved.").format(number=subscribing.amend(catalogue, wanted).number))


@app.command("pattern", help=_("Change the pattern from an issue on, or take an ended journal again."))
def change_pattern(
    context: typer.Context,
    journal: str = _JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    frequency: str = _FREQUENCY,
    pattern: str = _PATTERN,
    first: str = _FIRST,
) -> None:
    catalogue, number = _opened(context, journal)
    if not (in_hand := _in_hand(pattern, first, frequency, issue, dated)):
        raise AsientoError(_("Give the date of the issue."))
    subscribing.go_on(catalogue, number, in_hand)
    tell(_("Subscription {number} is saved.").format(number=number))


@app.command("list", help=_("List the subscriptions, each with the issue expected."))
def list_journals(
    context: typer.Context, words: str = typer.Argument(""), date: str = _DATE, as_json: bool = json_option()
) -> None:
    found = journals.journals(open_catalogue(context), day_of(date), words)
    if as_json:
        say_json(
            {
                "subscriptions": [
                    _terms(one) | {"next": one.expected and _issue_json(one.expected)} for one in found
                ]
            }
        )
        return
    rows = [
        [
            str(one.subscription.number),
            one.title,
            one.subscription.branch,
            one.expected.issue.label if one.expected else _("ended"),
        ]
        for one in found
    ]
    say_table(([Column("#", "right"), *map(Column, (_("Journal"), _("Branch"), _("Next issue")))], rows))


def _terms(journal: journals.Journal) -> dict[str, object]:
    terms = {
        name: value
        for name, value in asdict(journal.subscription).items()
        if name not in ("taken", "holdings")
    }
    return terms | {"title": journal.title}


@app.command(help=_("Show a journal's holdings and every issue."))
def show(
    context: typer.Context, journal: str = _JOURNAL, date: str = _DATE, as_json: bool = json_option()
) -> None:
    catalogue, number = _opened(context, journal)
    found = journals.journal(catalogue, number, day_of(date))
    if as_json:
        held = journals.held(catalogue, found.subscription)
        say_json(_terms(found) | {"holdings": held, "issues": list(map(_issue_json, found.issues))})
        return
    say(f"{found.title}\n{journals.particulars(catalogue, found)}\n")
    columns = list(map(Column, (_("Issue"), _("Expected"), _("State"), _("Received"))))
    say_table(
        (columns, [[one.issue.label, one.issue.due, one.words, one.issue.received] for one in found.issues])
    )


@app.command(help=_("Check in the expected issue, or the one named."))
def receive(
    context: typer.Context,
    journal: str = _JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    special: str = typer.Option("", metavar="TITLE", help=_("Receive a special issue")),
    index: str = typer.Option("", metavar="TITLE", help=_("Receive an index")),
    duplicate: bool = typer.Option(
        False, "--duplicate", help=_("If it was received before, note a duplicate.")
    ),
    date: str = _DATE,
    as_json: bool = json_option(),
) -> None:
    (catalogue, number), day = _opened(context, journal), day_of(date)
    try:
        if special or index:
            kind = check_in.SPECIAL if special else check_in.INDEX
            came = check_in.receive_outside(catalogue, number, kind, special or index, day)
        elif issue or dated:
            came = check_in.receive_typed(catalogue, number, issue, dated, day)
        else:
            came = check_in.receive_expected(catalogue, number, day)
    except check_in.AlreadyReceivedError as error:
        if not duplicate:
            raise
        came = check_in.note_duplicate(catalogue, error.issue)
    if as_json:
        say_json(_issue_json(Standing(came, came.state)))
    tell(_("Received: {issue}.").format(issue=came.label))


@app.command(
    help=_("Say that an issue was not published, is given up or was discarded; or take back its entry.")
)
def mark(
    context: typer.Context,
    journal: str = _JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    state: str = typer.Option(..., "--as", metavar="unpublished|given-up|discarded|awaited"),
) -> None:
    catalogue, number = _opened(context, journal)
    found = check_in.find(catalogue, number, issue, dated)
    if state == "awaited":
        check_in.take_back(catalogue, [found])
    else:
        check_in.set_aside(catalogue, [found], state.replace("-", " "))


@app.command("back-run", help=_("Enter the issues that the library already has, as a range."))
def back_run(
    context: typer.Context,
    journal: str = _JOURNAL,
    first: str = typer.Option("", "--from", help=_("Its numbers, as in 2:5.")),
    dated: str = _DATED,
    last: str = typer.Option(..., "--to"),
    lacking: str = typer.Option("", metavar="'3:5, 4:1-3, 7'"),
    frequency: str = typer.Option("", help=_("Frequency then")),
) -> None:
    catalogue, number = _opened(context, journal)
    opening = back_runs.opening_issue(catalogue, number, first, dated, frequency)
    tell(
        _("Issues added to the holdings: {count}.").format(
            count=back_runs.enter_run(catalogue, number, opening, last, lacking)
        )
    )


@app.command(help=_("Make a received issue a copy, to lend or label it, and print its inventory number."))
def copy(
    context: typer.Context,
    journal: str = _JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    barcode: str = "",
) -> None:
    catalogue, number = _opened(context, journal)
    say(lending.as_copy(catalogue, check_in.find(catalogue, number, issue, dated), barcode).copy.inventory)


@app.command("claims", help=_("List the missing issues, each with the day of its next letter."))
def list_claims(context: typer.Context, date: str = _DATE, as_json: bool = json_option()) -> None:
    found = claims.outstanding(open_catalogue(context), day_of(date))
    if as_json:
        say_json(
            {
                "claims": [
                    {"subscription": j.subscription.number, "title": j.title} | _issue_json(one)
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
    date: str = _DATE,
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
    date: str = _DATE,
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
    date: str = _DATE,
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
def bind(context: typer.Context, journal: str = _JOURNAL, date: str = _DATE) -> None:
    catalogue, number = _opened(context, journal)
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
    date: str = _DATE,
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
    journal: str = _JOURNAL,
    cost: str = "",
    starts: str = typer.Option("", metavar="DATE"),
) -> None:
    catalogue, number = _opened(context, journal)
    tell(subscribing.order_words(catalogue, subscribing.order(catalogue, number, cost, starts)))


@app.command(help=_("Enter a subscription's invoice."))
def pay(
    context: typer.Context,
    journal: str = _JOURNAL,
    invoice: str = typer.Option(...),
    cost: str = "",
    date: str = _DATE,
) -> None:
    catalogue, number = _opened(context, journal)
    tell(subscribing.order_words(catalogue, subscribing.pay(catalogue, number, invoice, cost, date)))


@app.command(help=_("End a subscription. Its holdings stay."))
def end(context: typer.Context, journal: str = _JOURNAL, date: str = _DATE) -> None:
    catalogue, number = _opened(context, journal)
    subscribing.end(catalogue, number, day_of(date))
    tell(_("Subscription {number} is saved.").format(number=number))
