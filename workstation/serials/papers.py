"""What serials print: claim letters, routing slips, the binder's list and the list of journals held."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby

from workstation.acquisitions import subscriptions as orders
from workstation.errors import AsientoError
from workstation.holdings.branches import Branch, branches
from workstation.language import _, language
from workstation.listings.model import (
    Block,
    Column,
    Entry,
    Heading,
    Letter,
    Listing,
    PageBreak,
    Paragraph,
    Span,
    Table,
)
from workstation.listings.settings import settings_for
from workstation.numbering.fields import runs_in
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.filing import title_key
from workstation.record.text import fold
from workstation.serials import binding
from workstation.serials.journals import Journal
from workstation.serials.standing import LETTERS, step
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Value
from workstation.store.searching.hits import Hits
from workstation.store.serials import holdings, issues, subscriptions
from workstation.store.serials.issues import Issue


def _with_journals(catalogue: Catalogue, listed: Sequence[Issue]) -> list[tuple[Journal, Issue]]:
    every = {one.number: one for one in subscriptions.every(catalogue)}
    found = ((every.get(issue.subscription), issue) for issue in listed)
    return [(Journal(records.get(catalogue, one.record), one), issue) for one, issue in found if one]


def _branch(catalogue: Catalogue, code: str) -> Branch:
    known = (branch for branch in branches(catalogue) if branch.code == code)
    return next(known, Branch(code, code or settings_for(catalogue).library))


def claim_letters(catalogue: Catalogue, day: date) -> Listing:
    """The letters noted on a day: one for each supplier and branch. With no supplier, to the publisher."""
    from babel.dates import format_date

    def addressees(claim: tuple[Journal, Issue]) -> tuple[str, str]:
        subscription, imprint = claim[0].subscription, summary.imprint(claim[0].stored.record)
        if subscription.supplier:
            party = orders.supplier(catalogue, subscription.supplier)
            return "\n".join(filter(None, (party.name, party.address, party.email))), subscription.branch
        return (imprint and imprint.get("b").strip(" ,:;")) or claim[0].title, subscription.branch

    claimed = _with_journals(catalogue, issues.claimed_on(catalogue, day.isoformat()))
    if not claimed:
        raise AsientoError(_("No claim is dated {day}.").format(day=day))
    blocks: list[Block] = []
    for (address, code), group in groupby(sorted(claimed, key=addressees), addressees):
        branch = _branch(catalogue, code)
        rows = [(journal, issue, issue.claims.split().index(day.isoformat())) for journal, issue in group]
        blocks += [
            PageBreak(),
            Paragraph(Span(branch.name, "bold")),
            *([Paragraph(branch.address)] if branch.address else []),
            Paragraph(format_date(day, "long", locale=language()), "right"),
            Paragraph(address),
            Paragraph(_("Dear supplier,")),
        ]
        openings = (
            _("The issues below have not reached us. Please send them, or tell us if they never came out."),
            _("We claimed the issues below three times. We now cancel them: please credit what we paid."),
        )
        for cancelled, opening in enumerate(openings):
            cells = [
                [journal.title, journal.issn, issue.label, issue.due, step(sent)]
                for journal, issue, sent in rows
                if (sent >= LETTERS) == cancelled
            ]
            titles = (_("Journal"), "ISSN", _("Issue"), _("Expected"), _("Letter"))
            blocks += [Paragraph(opening), Table(list(map(Column, titles)), cells)] if cells else []
        blocks += [Paragraph(_("Yours faithfully,")), Paragraph(branch.name)]
    return Listing(_("Claim letters"), blocks[1:], heads=False)


def routing_slips(catalogue: Catalogue, day: date, chosen: Sequence[Issue] = ()) -> Listing:
    """For these issues, or for those received on a day. Several go on a page, to be cut apart."""
    listed = _with_journals(catalogue, chosen or issues.received_on(catalogue, day.isoformat()))
    blocks: list[Block] = []
    for journal, issue in listed:
        if readers := list(filter(None, journal.subscription.routing.split("; "))):
            home = _branch(catalogue, journal.subscription.branch).name or _("the library")
            blank = "_" * 14
            blocks += [
                Heading(f"{journal.title}, {issue.label}"),
                Paragraph(
                    _("Please pass it on to the next name. The last returns it to {home}.").format(home=home)
                ),
                Table(
                    [Column(_("Name")), Column(_("Received")), Column(_("Passed on"))],
                    [[reader, blank, blank] for reader in readers],
                ),
            ]
    if not blocks:
        nothing = _("It has no routing list.") if chosen else _("No issue with a routing list came on {day}.")
        raise AsientoError(nothing.format(day=day))
    return Listing(_("Routing slips"), blocks, heads=False)


def binder_list(catalogue: Catalogue, day: date) -> Listing:
    rows = [
        [
            str(unit.volume.number), unit.journal.title, unit.label, unit.journal.subscription.call_number,
            str(len(unit.held)), "; ".join(issue.label for issue in unit.lacking), unit.volume.sent,
        ]
        for unit in binding.units(catalogue, day)
        if unit.volume
    ]  # fmt: skip
    if not rows:
        raise AsientoError(_("Nothing is at the binder."))
    columns = [Column("#", "right"), *map(Column, (_("Journal"), _("Volume"), _("Call number")))]
    columns += [Column(_("Issues"), "right"), Column(_("Lacks")), Column(_("Sent on"))]
    return Listing(_("At the binder"), [Table(columns, rows)])


def journals_held(catalogue: Catalogue, branch: str = "") -> Listing:
    """Every title with holdings, whether they come from check-in, from an import or from a cataloguer."""

    def blocks() -> Iterator[Block]:
        taken, initial = holdings.by_record(catalogue), ""
        names = {one.code: one.name for one in branches(catalogue)}
        serials = records.several(catalogue, {*Hits(catalogue, Value("type", "serial")).numbers(), *taken})
        titles = [holdings.laid_over(catalogue, one.record, taken.get(one.number, ())) for one in serials]
        for record in sorted(titles, key=title_key):
            shelved = {fold(copy.branch) for copy in copies(record)}
            runs = [
                run
                for run in runs_in(record)
                if run.words
                and (not branch or fold(branch) in ({fold(run.branch)} if run.branch else shelved))
            ]
            if runs and initial != (initial := title_key(record)[:1].upper()):
                yield Letter(initial)
            if runs:
                issn = record.value("022", "a").strip()
                yield Entry([Span(summary.title(record), "bold"), f". ISSN {issn}" if issn else ""])
            for run in runs:
                where = names.get(run.branch, run.branch)
                mark = run.call_number or summary.call_number(record)
                yield Entry(f"{where}: {run.words}" if where else run.words, indent=1, aside=mark, close=True)

    return Listing(_("Journals held"), blocks(), branch)
