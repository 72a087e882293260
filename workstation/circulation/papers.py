"""What a reader is handed or sent: the slip, the card and letters."""

from collections.abc import Iterator, Sequence
from datetime import date

from workstation import money
from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import accounts, notices, policies, tables
from workstation.circulation.calendar import moment, shown, stamp
from workstation.circulation.notices import Notice
from workstation.circulation.policies import GENERAL, category_name
from workstation.circulation.readers import Reader, exported
from workstation.errors import AsientoError
from workstation.holdings.branches import Branch, branches
from workstation.language import _, language
from workstation.listings.layout.stock import PAPERS, label_stock
from workstation.listings.model import (
    Block,
    Column,
    Entry,
    Listing,
    PageBreak,
    Paragraph,
    Piece,
    Span,
    Stock,
    Table,
)
from workstation.listings.settings import settings_for
from workstation.record.wrapping import cells, clip
from workstation.store.catalogue import Catalogue

_RECEIPT_TITLE = 80
_CARD = (85.6, 54.0)
"""Millimetres: a bank card, which fits the usual laminating pouch."""


def _branch(catalogue: Catalogue, code: str) -> Branch:
    known = branches(catalogue)
    only = known[0] if len(known) == 1 and not code else Branch(code, code)
    return next((branch for branch in known if branch.code == code), only)


def _letterhead(catalogue: Catalogue, code: str) -> list[str]:
    branch = _branch(catalogue, code)
    return list(dict.fromkeys(filter(None, (settings_for(catalogue).library, branch.name, branch.address))))


def _head(lines: list[str]) -> list[Block]:
    return [
        *(Paragraph(Span(line, "bold")) for line in lines[:1]),
        *map(Paragraph, filter(None, ["\n".join(lines[1:])])),
    ]


def _long(day: str) -> str:
    from babel.dates import format_date

    return f"{format_date(date.fromisoformat(day[:10]), 'long', locale=language())} {day[11:]}".strip()


def _on_a_roll(what: str, when: str) -> list[Block]:
    """A receipt has no room for columns."""
    return [Paragraph(clip(what, "", cells, _RECEIPT_TITLE)), Entry(Span(when, "bold"), close=True)]


@needs(Right.LEND, Right.READERS)
def slip(catalogue: Catalogue, card: str, branch: str = "", day: str = "") -> Listing:
    """All that a reader has out, has reserved and owes."""
    account = accounts.account(catalogue, card, day)
    reader, desk = account.reader, policies.settings(catalogue)
    blocks = _head(_letterhead(catalogue, branch or reader.branch))
    blocks.append(Paragraph(f"{reader.name} · {reader.card}\n{shown(stamp(moment(day)))}"))
    if account.loans:
        in_order = sorted(account.loans, key=lambda one: one.loan.due)
        rows = [
            [one.item.code, one.item.label, _long(one.loan.due), tables.lateness(one)] for one in in_order
        ]
        if desk.slip_width:
            for code, title, due, late in rows:
                blocks += _on_a_roll(
                    f"{code} · {title}", " · ".join(filter(None, (f"{_('Due back')}: {due}", late)))
                )
        else:
            blocks.append(
                Table([Column(_("Copy no.")), Column(_("Title")), Column(_("Due back")), Column("")], rows)
            )
    else:
        blocks.append(Paragraph(_("Nothing is on loan.")))
    if desk.slip_width:
        for one in account.reservations:
            blocks += _on_a_roll(one.title, f"{_('Reserved')}: {tables.turn(one)}")
    elif account.reservations:
        rows = [[one.title, tables.turn(one)] for one in account.reservations]
        blocks.append(Table([Column(_("Reserved")), Column("")], rows))
    remarks = [_("Owes {amount}.").format(amount=money.shown(account.owes))] * (account.owes > 0)
    remarks += map(str, accounts.bars(reader, stamp(moment(day))[:10]))
    return Listing(
        _("Loan slip"),
        [*blocks, *map(Paragraph, remarks)],
        heads=False,
        roll=desk.slip_width,
        printer=desk.slip_printer,
    )


@needs(Right.READERS)
def cards(
    catalogue: Catalogue, these: Sequence[Reader], paper: str | None = None, sheet: str = ""
) -> Listing:
    """To cut out; or on a `sheet` of labels, to stick on cards that the library has."""
    if not these:
        raise AsientoError(_("There is no reader to print a card for."))
    exported(catalogue, these)
    settings = settings_for(catalogue, paper)
    stock = (
        label_stock(sheet, settings.paper)
        if sheet
        else Stock(PAPERS[settings.paper], 2, 4, _CARD, (6, 6), cut=True)
    )

    def card(reader: Reader) -> Piece:
        terms = (
            category_name(reader.category) * (reader.category != GENERAL),
            _branch(catalogue, reader.branch).name,
        )
        lines = [Span(settings.library), Span(reader.name, "bold"), Span(" · ".join(filter(None, terms)))]
        lines.append(Span(reader.expires and _("valid until {date}").format(date=reader.expires), "italic"))
        return Piece([line for line in lines[bool(sheet) :] if line.text], reader.card)

    return Listing(_("Readers' cards"), map(card, these), stock=stock)


def _listed(catalogue: Catalogue, notice: Notice) -> tuple[list[str], list[list[str]]]:
    rows = [
        [m.code, m.title, _long(m.told.deadline), _branch(catalogue, m.branch).name] for m in notice.matters
    ]
    titles = [
        _("Copy no."),
        _("Title"),
        _("Due back") if notice.kind == "overdue" else _("Kept until"),
        _("Branch"),
    ]
    width = 4 if any(row[3] for row in rows) else 3
    return titles[:width], [row[:width] for row in rows if notice.kind != "suspension"]


def letters(catalogue: Catalogue, these: Sequence[Notice]) -> Listing:
    if not these:
        raise AsientoError(_("No letter is due."))

    def blocks() -> Iterator[Block]:
        for place, notice in enumerate(these):
            reader, words = notice.reader, notices.filled(catalogue, notice)
            head, (titles, rows) = _letterhead(catalogue, reader.branch), _listed(catalogue, notice)
            yield from [PageBreak()] * bool(place)
            yield from _head(head)
            yield Paragraph(_long(notice.matters[0].told.day), "right")
            yield Paragraph("\n".join(filter(None, (f"{reader.name} ({reader.card})", reader.address))))
            yield Paragraph(Span(words.subject, "bold"))
            yield from map(Paragraph, filter(None, (words.greeting, words.text)))
            if rows:
                yield Table([Column(title) for title in titles], rows)
            yield from map(Paragraph, filter(None, (words.closing, *head[:1])))

    return Listing(_("Letters to readers"), blocks(), heads=False)


def as_message(catalogue: Catalogue, notice: Notice) -> str:
    """The same letter as plain text, which a phone can wrap."""
    words, (titles, rows) = notices.filled(catalogue, notice), _listed(catalogue, notice)
    listed = [
        f"- {title} ({code})\n  {titles[2]}: {', '.join(filter(None, rest))}" for code, title, *rest in rows
    ]
    signature = "\n".join(_letterhead(catalogue, notice.reader.branch))
    return (
        "\n\n".join(filter(None, (words.greeting, words.text, "\n".join(listed), words.closing, signature)))
        + "\n"
    )
