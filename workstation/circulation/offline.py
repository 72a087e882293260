"""Posting the loans and returns that were noted while the system was down."""

from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.circulation import lending, readers, returning, sheets
from workstation.circulation.acts import Occasion, RefusedError
from workstation.circulation.calendar import iso_day, shown
from workstation.circulation.items import item_named, not_on_loan
from workstation.errors import AsientoError
from workstation.holdings.copies import find_copies
from workstation.language import N_, _, format_count
from workstation.progress import Progress, unwatched
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans
from workstation.store.circulation.readers import with_card

HEADINGS = {
    "date": "day;when;date and time;loan date;timestamp;fecha;día;fecha y hora;fecha de préstamo",
    "time": "hour;hora",
    "card": "reader;patron;member;borrower;library card;carné;carnet;credencial;tarjeta;lector;usuario;socio",
    "copy": "item;barcode;inventory;book;item barcode;ejemplar;inventario;código de barras;libro;registro",
    "action": "operation;movement;type;acción;operación;movimiento;tipo",
}
OUTCOMES = {
    "lent": N_("lent"),
    "returned": N_("returned"),
    "skipped": N_("posted before"),
    "refused": N_("refused"),
}
_OUT = {
    "out",
    "loan",
    "lend",
    "lent",
    "issue",
    "checkout",
    "check out",
    "prestamo",
    "prestado",
    "salida",
    "p",
}
_IN = {"in", "return", "returned", "checkin", "check in", "devolucion", "devuelto", "entrada", "d"}


class Noted(NamedTuple):
    row: int
    date: str
    card: str
    """Empty for a return."""
    copy: str
    outcome: str = ""
    remark: str = ""


class _RehearsedError(Exception):
    pass


def summary(posted: list[Noted]) -> str:
    counts = {outcome: format_count(sum(one.outcome == outcome for one in posted)) for outcome in OUTCOMES}
    return _("Lent: {lent}. Returned: {returned}. Posted before: {skipped}. Refused: {refused}.").format(
        **counts
    )


def _read(path: Path, dates: str, encoding: str | None) -> list[Noted]:
    sheet = sheets.read_sheet(path, HEADINGS, None, encoding, unheaded=("date", "card", "copy", "action"))
    if not {"date", "copy"} <= {role for _name, role in sheet.columns}:
        raise AsientoError(_("{path} needs the columns date, card and copy.").format(path=path))
    order = sheets.order_of((row.get("date", "") for _number, row in sheet.rows), dates)
    shifted = _("The row has more cells than headings. Check that none has shifted.")
    noted = [Noted(number, "", "", "", "refused", shifted) for number in sheet.shifted]
    for number, row in sheet.rows:
        card, copy, action = row.get("card", ""), row.get("copy", ""), fold(row.get("action", ""))
        try:
            if action not in (*_OUT, *_IN, ""):
                raise AsientoError(_("'{text}' is neither a loan nor a return.").format(text=row["action"]))
            if not copy or (action in _OUT and not card):
                raise AsientoError(_("The row lacks its copy or its card."))
            day = sheets.date_in(f"{row.get('date', '')} {row.get('time', '')}".strip(), order)
            iso_day(day)
            noted.append(
                Noted(number, day, "" if action in _IN else sheets.code_in(card), sheets.code_in(copy))
            )
        except AsientoError as error:
            noted.append(Noted(number, row.get("date", ""), card, copy, "refused", str(error)))
    # Within a day the file's order holds, unless every row of it has a time.
    untimed = {one.date for one in noted if len(one.date) == 10}
    return sorted(noted, key=lambda one: one.date[:10] if one.date[:10] in untimed else one.date)


@needs(Right.LEND)
def post_file(
    catalogue: Catalogue,
    path: Path,
    *,
    branch: str = "",
    dates: str = "",
    encoding: str | None = None,
    dry_run: bool = False,
    progress: Progress = unwatched,
) -> list[Noted]:
    """In the order of their dates, all or none. Posting a file again changes nothing.

    These loans have happened, so the rules that would have refused them are overruled, and that is recorded.
    """
    require(catalogue, Right.OVERRULE)
    noted, posted, seen = _read(path, dates, encoding), [], Counter[tuple[object, ...]]()
    with suppress(_RehearsedError), catalogue.transaction():
        for done, one in enumerate(noted):
            progress(done, len(noted))
            posted.append(one if one.outcome else _post(catalogue, _as_known(catalogue, one), branch, seen))
        if dry_run:
            raise _RehearsedError
    return sorted(posted)


def _as_known(catalogue: Catalogue, noted: Noted) -> Noted:
    card = noted.card if with_card(catalogue, noted.card) else sheets.ungrouped(noted.card)
    copy = noted.copy if find_copies(catalogue, noted.copy) else sheets.ungrouped(noted.copy)
    return noted._replace(card=card, copy=copy)


def _post(catalogue: Catalogue, noted: Noted, branch: str, seen: Counter[tuple[object, ...]]) -> Noted:
    """Every refusal comes before anything is written, since the transaction goes on."""
    occasion = Occasion(noted.date, branch, overrule=True, scanned=True)
    try:
        item, day = item_named(catalogue, noted.copy, scanned=True), iso_day(noted.date)
        past = loans.of_copy(catalogue, item.id, item.code)
        if not (item.known or past):
            raise not_on_loan(item)
        if not (holder := readers.holder(catalogue, noted.card)) and noted.card:
            raise RefusedError(_("No reader has the card '{card}'.").format(card=noted.card))
        reader = holder.id if holder else None
        seen[key := (item.code, day, reader)] += 1
        alike = [
            one
            for one in past
            if (one.lent == day and one.reader in (reader, None) if reader else one.ended == day)
        ]
        if len(alike) >= seen[key]:
            return noted._replace(outcome="skipped")
        if not reader:
            late = returning.take_back(
                catalogue, noted.copy, replace(occasion, overrule=False)
            ).sanction.days_late
            remark = _("Open days late: {count}.").format(count=late) if late else ""
            return noted._replace(outcome="returned", remark=remark)
        remarks = []
        if out := next((one for one in past if not one.ended), None):
            if out.reader == reader:
                raise RefusedError(_("This reader has it already, until {date}.").format(date=shown(out.due)))
            returning.take_back(catalogue, noted.copy, occasion)
            remarks.append(_("Its earlier loan was ended."))
        made = lending.lend(catalogue, noted.card, noted.copy, occasion, uncatalogued=True)
        return noted._replace(outcome="lent", remark=" ".join([*remarks, *map(str, made.trail.overruled)]))
    except RefusedError as error:
        return noted._replace(outcome="refused", remark=str(error))
