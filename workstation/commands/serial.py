from dataclasses import asdict
from itertools import islice

import typer

from workstation.commands import serial_pending
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.serial_options import DATE, JOURNAL, issue_json, opened
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Column
from workstation.numbering.designation import Designation, designation_in
from workstation.numbering.pattern import pattern_of
from workstation.numbering.prediction import issues_after
from workstation.numbering.wording import label
from workstation.serials import back_runs, check_in, journals, lending, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.serials.standing import Standing
from workstation.typed_dates import day_of

app = typer.Typer(help=_("Journals: subscriptions, check-in, claims and binding."), no_args_is_help=True)

_ISSUE = typer.Argument("", metavar="[ISSUE]", help=_("Its numbers, as in 2:5."))
_DATED = typer.Option("", help=_("The date on its cover: 2026-03, 2026-07/08, 2026-03-15, spring 2026."))
_PATTERN = typer.Option("", help=_("The subfields of an 853."))
_FIRST = typer.Option("", help=_("With --pattern: the subfields of the first issue's 863."))
_FREQUENCY = typer.Option("m", help=_("Without --pattern: d, i, c, w, j, e, s, m, b, q, t, f, a, g, h or x."))
_OF = typer.Option(
    "", "--of", metavar="supplement|index", help=_("Its supplement or its index, not its issues.")
)


def _kind(of: str) -> str:
    if of not in ("", check_in.SUPPLEMENT, check_in.INDEX):
        raise AsientoError(_("--of takes supplement or index."))
    return of or check_in.REGULAR


def _in_hand(pattern: str, first: str, frequency: str, issue: str, dated: str) -> Designation | None:
    if pattern:
        return designation_in(pattern_of(pattern), first)
    volume, _colon, number = issue.rpartition(":")
    wanted = Schedule(frequency, volume, number, dated, number_caption=_("no."), continuous=not volume)
    return first_issue(wanted) if issue or dated else None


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
    journal: str = JOURNAL,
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
    catalogue, number = opened(context, journal)
    wanted = amended(
        subscribing.get(catalogue, number), branch=branch, call_number=call_number, material=material,
        supplier=supplier, routing=routing, tolerance=tolerance, first_claim=first_claim,
        next_claims=next_claims, binding=bind_by,
    )  # fmt: skip
    tell(_("Subscription {number} is saved.").format(number=subscribing.amend(catalogue, wanted).number))


@app.command("pattern", help=_("Change the pattern from an issue on, or take an ended journal again."))
def change_pattern(
    context: typer.Context,
    journal: str = JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    frequency: str = _FREQUENCY,
    pattern: str = _PATTERN,
    first: str = _FIRST,
    of: str = _OF,
) -> None:
    catalogue, number = opened(context, journal)
    if not (in_hand := _in_hand(pattern, first, frequency, issue, dated)):
        raise AsientoError(_("Give the date of the issue."))
    subscribing.go_on(catalogue, number, in_hand, _kind(of))
    tell(_("Subscription {number} is saved.").format(number=number))


@app.command("list", help=_("List the subscriptions, each with the issue expected."))
def list_journals(
    context: typer.Context, words: str = typer.Argument(""), date: str = DATE, as_json: bool = json_option()
) -> None:
    found = journals.journals(open_catalogue(context), day_of(date), words)
    if as_json:
        say_json(
            {
                "subscriptions": [
                    _terms(one) | {"next": one.expected and issue_json(one.expected)} for one in found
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
    context: typer.Context, journal: str = JOURNAL, date: str = DATE, as_json: bool = json_option()
) -> None:
    catalogue, number = opened(context, journal)
    found = journals.journal(catalogue, number, day_of(date))
    if as_json:
        held = journals.held(catalogue, found.subscription)
        say_json(_terms(found) | {"holdings": held, "issues": list(map(issue_json, found.issues))})
        return
    say(f"{found.title}\n{journals.particulars(catalogue, found)}\n")
    columns = list(map(Column, (_("Issue"), _("Expected"), _("State"), _("Received"))))
    say_table(
        (columns, [[one.issue.label, one.issue.due, one.words, one.issue.received] for one in found.issues])
    )


@app.command(help=_("Check in the expected issue, or the one named."))
def receive(
    context: typer.Context,
    journal: str = JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    special: str = typer.Option("", metavar="TITLE", help=_("Receive a special issue")),
    index: str = typer.Option("", metavar="TITLE", help=_("Receive an index")),
    of: str = _OF,
    duplicate: bool = typer.Option(
        False, "--duplicate", help=_("If it was received before, note a duplicate.")
    ),
    date: str = DATE,
    as_json: bool = json_option(),
) -> None:
    (catalogue, number), day = opened(context, journal), day_of(date)
    try:
        if special or index:
            kind = check_in.SPECIAL if special else check_in.INDEX
            came = check_in.receive_outside(catalogue, number, kind, special or index, day)
        elif issue or dated:
            came = check_in.receive_typed(catalogue, number, issue, dated, day, _kind(of))
        else:
            came = check_in.receive_expected(catalogue, number, day, _kind(of))
    except check_in.AlreadyReceivedError as error:
        if not duplicate:
            raise
        came = check_in.note_duplicate(catalogue, error.issue)
    if as_json:
        say_json(issue_json(Standing(came, came.state)))
    tell(_("Received: {issue}.").format(issue=came.label))


@app.command(
    help=_("Say that an issue was not published, is given up or was discarded; or take back its entry.")
)
def mark(
    context: typer.Context,
    journal: str = JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    state: str = typer.Option(..., "--as", metavar="unpublished|given-up|discarded|awaited"),
    of: str = _OF,
) -> None:
    catalogue, number = opened(context, journal)
    found = check_in.find(catalogue, number, issue, dated, _kind(of))
    if state == "awaited":
        check_in.take_back(catalogue, [found])
    else:
        check_in.set_aside(catalogue, [found], state.replace("-", " "))


@app.command("back-run", help=_("Enter the issues that the library already has, as a range."))
def back_run(
    context: typer.Context,
    journal: str = JOURNAL,
    first: str = typer.Option("", "--from", help=_("Its numbers, as in 2:5.")),
    dated: str = _DATED,
    last: str = typer.Option(..., "--to"),
    lacking: str = typer.Option("", metavar="'3:5, 4:1-3, 7'"),
    frequency: str = typer.Option("", help=_("Frequency then")),
) -> None:
    catalogue, number = opened(context, journal)
    opening = back_runs.opening_issue(catalogue, number, first, dated, frequency)
    tell(str(back_runs.enter_run(catalogue, number, opening, last, lacking)))


@app.command(help=_("Make a received issue a copy, to lend or label it, and print its inventory number."))
def copy(
    context: typer.Context,
    journal: str = JOURNAL,
    issue: str = _ISSUE,
    dated: str = _DATED,
    barcode: str = "",
    of: str = _OF,
) -> None:
    catalogue, number = opened(context, journal)
    say(
        lending.as_copy(
            catalogue, check_in.find(catalogue, number, issue, dated, _kind(of)), barcode
        ).copy.inventory
    )


app.add_typer(serial_pending.app)
