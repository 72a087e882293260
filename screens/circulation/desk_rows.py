"""What the desk shows: the reader, the refusals that stand, and the list under them."""

from collections.abc import Sequence
from typing import Any

from rich.text import Text

from screens.circulation.counter import Counter, Done, Refusal
from screens.lists.rows import Table
from screens.page import Page
from screens.widgets.plain import plain
from workstation.circulation import tables
from workstation.circulation.accounts import Lent, Reserved
from workstation.circulation.calendar import shown
from workstation.circulation.policies import category_name
from workstation.circulation.readers import Reader
from workstation.circulation.scans import Found
from workstation.language import _
from workstation.listings.model import Column

Listed = Lent | Reserved | Done | Reader | Found

REFUSALS_SHOWN = 4
_DONE_SHOWN = 100
_MARGINS = 12
_LEAST_TITLE = 20


def listed(counter: Counter) -> Sequence[Listed]:
    """What was found; or the reader's loans, newest first; or what has come in at this sitting."""
    if counter.found:
        return counter.found
    if account := counter.account:
        ready = [one for one in account.reservations if one.ready]
        return [*ready, *account.loans[::-1], *(one for one in account.reservations if not one.ready)]
    came_in = [done for done in counter.done[::-1] if not done.card]
    return sorted(came_in, key=lambda done: not done.needs_a_hand)[:_DONE_SHOWN]


def table(page: Page[Any], counter: Counter, items: Sequence[Listed]) -> Table:
    alarm, heed = f"bold {page.colour('error')}", f"bold {page.colour('warning')}"

    def cells(one: Listed) -> tuple[str | Text, ...]:
        match one:
            case Lent(loan, item):
                renewed = _("renewed ×{count}").format(count=loan.renewals) * bool(loan.renewals)
                usual = _("lent now") if item.code in counter.lent_now else renewed
                state = plain(tables.lateness(one), alarm) if one.overdue else plain(usual, "dim")
                return item.code, item.label, shown(loan.due), state
            case Reserved():
                code = one.item.code if one.item and one.reservation.held else ""
                return code, one.title, _("Reserved"), plain(tables.turn(one), heed if one.ready else "dim")
            case Done():
                return (
                    one.item.code,
                    one.item.label,
                    plain(one.verb, "dim"),
                    plain(one.remark, heed * one.needs_a_hand),
                )
            case Reader():
                return one.card, one.name, _("Reader"), category_name(one.category)
            case Found():
                return one.item.code, one.item.label, one.item.call_number, one.where

    rows = [[plain(cell) if isinstance(cell, str) else cell for cell in cells(one)] for one in items]
    # Titles give way, so that only a remark ever takes a second line.
    others = sum(max((row[at].cell_len for row in rows), default=0) for at in (0, 2, 3))
    for row in rows:
        row[1].truncate(max(page.size.width - others - _MARGINS, _LEAST_TITLE), overflow="ellipsis")
    return [Column("")] * 4, rows


def standing(page: Page[Any], counter: Counter, has_branches: bool) -> Text:
    """Two lines, so that the list does not jump."""
    choosing = _("Up, Down and Enter choose.") * bool(counter.found)
    if not (account := counter.account):
        unset = _("F2 says which branch this desk is at.") * (has_branches and not counter.occasion.branch)
        if waiting := counter.needing_a_hand:
            unset = _("Copies that need you: {count}. They come first until Esc.").format(count=waiting)
        hint = _("Scan a card to lend, or a copy to take it back.")
        return Text.assemble(plain(_("Returns"), "bold"), "  ", plain(f"{hint}\n{choosing or unset}", "dim"))
    reader = account.reader
    out = _("on loan: {count}").format(count=len(account.loans))
    terms = " · ".join(filter(None, (reader.card, category_name(reader.category), reader.branch, out)))
    modes = (
        _("On the premises") + "."
        if counter.room
        else counter.due and _("Due {date}.").format(date=counter.due)
    )
    second = [
        *(plain(str(block), f"bold {page.colour('error')}") for block in account.blocks),
        *(plain(words, page.colour("warning")) for words in (*tables.standing(account), modes) if words),
    ]
    hint = choosing or _("Scan copies to lend them. Esc or the next card ends.")
    return Text.assemble(
        plain(reader.name, "bold"),
        "  ",
        plain(terms),
        "\n",
        Text(" ").join(second) if second else plain(hint, "dim"),
    )


def to_overrule(counter: Counter) -> Refusal | None:
    return next((one for one in counter.refusals[:REFUSALS_SHOWN] if one.overruling), None)


def to_take_back(counter: Counter) -> Refusal | None:
    return next((one for one in counter.refusals[:REFUSALS_SHOWN] if one.taking_back), None)


def refusals(counter: Counter, width: int) -> Text:
    def line(one: Refusal) -> Text:
        """The reason is never cut; the title has what is left of the line."""
        said = Text.assemble("✗ ", plain(one.code and f"{one.code}: ", "bold"), plain(one.reason))
        whole = said + plain(f"  {one.title}", "dim")
        whole.truncate(width, overflow="ellipsis")
        return whole if one.title and said.cell_len < width - 6 else said

    more = len(counter.refusals[REFUSALS_SHOWN:])
    keys = [
        _("Not done. Esc shows {count} more.").format(count=more) if more else _("Not done. Esc clears this.")
    ]
    if first := to_take_back(counter):
        keys.append(_("F4 takes {copy} back.").format(copy=first.code))
    if first := to_overrule(counter):
        keys.append(_("F6 overrules for {copy}.").format(copy=first.code or "…"))
    return Text("\n").join(
        [*map(line, counter.refusals[:REFUSALS_SHOWN]), plain(f"  {' '.join(keys)}", "dim")]
    )
