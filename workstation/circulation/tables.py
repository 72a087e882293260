"""Circulation in rows and sentences, the same on a screen, in a command and on paper."""

from collections.abc import Iterable, Sequence

from workstation import money
from workstation.circulation import notices, offline, reader_files
from workstation.circulation.accounts import Account, Lent, Reserved
from workstation.circulation.calendar import WEEKDAYS, Closure, shown
from workstation.circulation.fines import KINDS, Movement
from workstation.circulation.items import Item
from workstation.circulation.lending import Loaned
from workstation.circulation.policies import Policy, category_name
from workstation.circulation.queues import Routed
from workstation.circulation.readers import Reader
from workstation.circulation.returning import Returned
from workstation.language import N_, _, ngettext
from workstation.listings.model import Column, Listing, Paragraph, Rows, Table
from workstation.store.circulation.ledger import Logged
from workstation.store.circulation.loans import Transit

LOAN_KINDS = {
    "home": N_("Home loan"), "room": N_("On the premises"), "bindery": N_("At the binder"),
    "library": N_("At another library"),
}  # fmt: skip
_LOGGED = KINDS | {"overruled": N_("Overruled")}


def _rows(titles: Iterable[str], rows: Iterable[Sequence[object]], right: Sequence[int] = ()) -> Rows:
    columns = [Column(title, "right" if at in right else "left") for at, title in enumerate(titles)]
    return columns, [[str(cell) for cell in row] for row in rows]


def printed(title: str, table: Rows) -> Listing:
    return Listing(title, [Table(*table) if table[1] else Paragraph(_("There are none."))])


def lateness(one: Lent) -> str:
    if one.days_late:
        return ngettext("{count} day late", "{count} days late", one.days_late).format(count=one.days_late)
    return _("overdue") if one.overdue else ""


def turn(one: Reserved) -> str:
    held = one.reservation
    if one.lapsed:
        return _("not collected by {date}").format(date=held.last_day)
    if one.ready:
        return _("ready until {date}").format(date=held.last_day)
    if held.held:
        return _("on its way to {branch}").format(branch=held.branch)
    return _("no. {position} in the queue").format(position=one.position)


def standing(account: Account) -> list[str]:
    """What is to be said of a reader, beyond what blocks them."""
    late, ready = sum(one.overdue for one in account.loans), sum(one.ready for one in account.reservations)
    said = (
        (late, _("Overdue: {count}.").format(count=late)),
        (ready, _("To collect: {count}.").format(count=ready)),
        (account.owes > 0, _("Owes {amount}.").format(amount=money.shown(account.owes))),
        (account.owes < 0, _("Is owed {amount}.").format(amount=money.shown(-account.owes))),
        (account.reader.note, account.reader.note),
    )
    return [words for holds, words in said if holds]


def whither(routed: Routed | None) -> str:
    """What to do with a copy that is not simply to be shelved."""
    if not routed:
        return ""
    said = [_("Send to {branch}.").format(branch=routed.send_to)] if routed.send_to else []
    if reader := routed.reserved_for:
        words = (
            _("Set aside for {name} ({card}) until {date}.") if routed.last_day else _("For {name} ({card}).")
        )
        said.append(words.format(name=reader.name, card=reader.card, date=routed.last_day))
    return " ".join(said)


def moved(routed: Routed) -> str:
    """Of a copy that was on the pickup shelf."""
    return f"{routed.item.code} {routed.item.label}: {whither(routed) or _('Back on its shelf.')}"


def on_lending(made: Loaned) -> str:
    said = [_("Due {date}.").format(date=shown(made.loan.due))]
    said += [_("Overruled: {reason}").format(reason=reason) for reason in made.trail.overruled]
    return " ".join([*said, moved(made.freed)] if made.freed else said)


def on_return(back: Returned) -> str:
    """Empty if there is nothing to remark."""
    late = back.sanction
    said = (
        _("It was thought lost; any charge for it can now be waived.") * back.found,
        _("Open days late: {count}.").format(count=late.days_late) * bool(late.days_late),
        _("Fine: {amount}.").format(amount=money.shown(late.fine)) * bool(late.fine),
        _("Suspended until {date}.").format(date=late.suspended_until) * bool(late.suspended_until),
        whither(back.routed),
    )
    return " ".join(filter(None, said))


def readers(these: Iterable[Reader]) -> Rows:
    titles = _("Card number"), _("Name"), _("Category"), _("Branch"), _("Expires")
    return _rows(titles, ((r.card, r.name, category_name(r.category), r.branch, r.expires) for r in these))


def loans(these: Iterable[Lent]) -> Rows:
    titles = _("Copy no."), _("Title"), _("Reader"), _("Due back"), _("Overdue")
    return _rows(
        titles,
        (
            (
                o.item.code,
                o.item.label,
                f"{o.reader.name} ({o.reader.card})",
                shown(o.loan.due),
                o.days_late or "!" * o.overdue,
            )
            for o in these
        ),
        right=[4],
    )


def history(these: Iterable[Lent]) -> Rows:
    endings = {"lost": _("Lost"), "written off": _("Written off")}
    titles = _("Copy no."), _("Title"), _("Lent on"), _("Ended on"), ""
    return _rows(
        titles,
        (
            (
                o.item.code,
                o.item.label,
                o.loan.lent,
                o.loan.ended or "",
                endings.get(o.loan.ending, lateness(o)),
            )
            for o in these
        ),
    )


def reservations(these: Iterable[Reserved]) -> Rows:
    def state(one: Reserved) -> str:
        return (
            _("fetch: {mark}").format(mark=one.item.call_number or "—")
            if one.item and not one.reservation.held
            else turn(one)
        )

    titles = _("Title"), _("Reader"), _("Copy no."), _("Status")
    return _rows(titles, ((o.title, o.reader.name, o.item.code if o.item else "", state(o)) for o in these))


def transits(these: Iterable[tuple[Transit, Item]]) -> Rows:
    titles = _("Copy no."), _("Title"), _("Route"), _("Date")
    return _rows(titles, ((item.code, item.title, f"{t.origin} → {t.target}", t.sent) for t, item in these))


def policies(these: Iterable[Policy], materials: dict[str, str]) -> Rows:
    def row(one: Policy) -> Sequence[object]:
        period = f"{one.hours} h" if one.hours else f"{one.days} d" if one.days else _("not lent")
        sanctions = money.shown(one.fine) * bool(one.fine), f"×{one.suspension:g}" * bool(one.suspension)
        cell = category_name(one.category), materials.get(one.material, one.material), one.branch
        return *cell, period, one.renewals, *sanctions

    titles = _("Category"), _("Material"), _("Branch"), _("Loan"), _("Renewals"), _("Fine"), _("Suspension")
    return _rows(titles, map(row, these), right=range(3, 7))


def closures(these: Iterable[Closure]) -> Rows:
    titles = _("Closed"), _("Branch"), _("Reason")
    return _rows(
        titles, ((_(one.day) if one.day in WEEKDAYS else one.day, one.branch, one.reason) for one in these)
    )


def statement(these: Iterable[Movement]) -> Rows:
    return _rows(
        (_("Date"), _("Movement"), _("Copy no."), _("Note"), _("Amount"), _("Balance")),
        (
            (
                m.line.day,
                _(KINDS[m.line.kind]),
                m.code,
                m.about,
                money.shown(m.line.amount),
                money.shown(m.balance),
            )
            for m in these
        ),
        right=[4, 5],
    )


def debts(these: Iterable[tuple[Reader, int]]) -> Rows:
    titles = _("Card number"), _("Name"), _("Balance")
    return _rows(titles, ((reader.card, reader.name, money.shown(owes)) for reader, owes in these), right=[2])


def log(these: Iterable[tuple[Logged, Reader]]) -> Rows:
    def said(entry: Logged) -> str:
        return f"{_(_LOGGED[entry.kind])}: {entry.text}" if entry.kind in _LOGGED else entry.text

    titles = _("Date"), _("Operator"), _("Card number"), _("Copy no."), ""
    return _rows(titles, ((e.day, e.operator, reader.card, e.code, said(e)) for e, reader in these))


def notices_due(these: Iterable[notices.Notice]) -> Rows:
    return _rows(
        (_("Notice"), _("Card number"), _("Name"), _("E-mail")),
        ((_(notices.KINDS[one.kind]), one.reader.card, one.reader.name, one.reader.email) for one in these),
    )


def notices_sent(these: Iterable[tuple[notices.Told, Reader]]) -> Rows:
    return _rows(
        ("#", _("Date"), _("Notice"), _("Name"), _("Status")),
        (
            (
                t.id,
                t.day,
                f"{_(notices.KINDS[t.kind])} {t.turn}".removesuffix(" 1"),
                r.name,
                _(notices.WAYS[t.way]),
            )
            for t, r in these
        ),
        right=[0],
    )


def imported(these: Iterable[reader_files.Row]) -> Rows:
    return _rows(
        (_("Row"), _("Card number"), _("Name"), _("Category"), _("Expires"), ""),
        (
            (
                number,
                r.card,
                r.name,
                category_name(r.category),
                r.expires,
                _remarked(_(reader_files.OUTCOMES[outcome]), reason),
            )
            for number, outcome, r, reason in these
        ),
        right=[0],
    )


def posted(these: Iterable[offline.Noted]) -> Rows:
    return _rows(
        (_("Row"), _("Date"), _("Card number"), _("Copy no."), ""),
        (
            (n.row, shown(n.date), n.card, n.copy, _remarked(_(offline.OUTCOMES[n.outcome]), n.remark))
            for n in these
        ),
        right=[0],
    )


def _remarked(outcome: str, remark: str) -> str:
    return f"{outcome}: {remark}" if remark else outcome
