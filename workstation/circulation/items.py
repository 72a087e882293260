"""What a code at the desk stands for: a copy of the register, or a number that is not catalogued yet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from workstation.circulation.acts import Act, RefusedError
from workstation.errors import AsientoError
from workstation.holdings.copies import Registered, find_copies, require_copy
from workstation.language import _
from workstation.record import summary
from workstation.record.text import nfc, printable
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans
from workstation.store.circulation.loans import Loan


@dataclass(frozen=True, slots=True)
class Item:
    code: str
    known: Registered | None = None
    title: str = ""
    call_number: str = ""

    @property
    def id(self) -> int | None:
        return self.known.id if self.known else None

    @property
    def number(self) -> int | None:
        return self.known.number if self.known else None

    @property
    def label(self) -> str:
        return self.title or _("(not catalogued)")


def items_of(catalogue: Catalogue, ids: Iterable[int | None]) -> dict[int | None, Item]:
    return items_for(catalogue, register.with_ids(catalogue, {one for one in ids if one}))


def items_for(catalogue: Catalogue, found: list[Registered]) -> dict[int | None, Item]:
    described = {
        stored.number: (summary.title(stored.record), summary.call_number(stored.record))
        for stored in records.several(catalogue, {known.number for known in found})
    }
    items: dict[int | None, Item] = {}
    for known in found:
        title, mark = described.get(known.number, ("—", ""))
        code = known.copy.inventory or known.copy.barcode or f"id:{known.id}"
        items[known.id] = Item(code, known, title, known.copy.call_number or mark)
    return items


def item_named(catalogue: Catalogue, code: str, scanned: bool = False) -> Item:
    found = find_copies(catalogue, code, scanned=scanned)
    if len(found) > 1:
        try:
            found = [require_copy(catalogue, code)]
        except AsientoError as error:
            raise RefusedError(str(error)) from error
    return items_for(catalogue, found)[found[0].id] if found else Item(printable(nfc(code)).strip())


def handled(act: Act, code: str) -> tuple[Item, Loan | None]:
    """The item with its open loan, or else its last one."""
    item = item_named(act.catalogue, code, act.occasion.scanned)
    act.handles(item.id, item.code)
    return item, loans.latest(act.catalogue, item.id, item.code)


def on_loan(act: Act, code: str) -> tuple[Item, Loan]:
    item, loan = handled(act, code)
    if loan is None or loan.ended:
        raise not_on_loan(item)
    if act.day < loan.lent:
        raise RefusedError(_("It was lent on {date}, which is later.").format(date=loan.lent))
    return item, loan


def not_on_loan(item: Item) -> RefusedError:
    unknown = _("No copy has the inventory number or barcode '{code}'.").format(code=item.code)
    return RefusedError(_("It is not on loan.") if item.known else unknown)


def class_of(call_number: str) -> str:
    """The tens of a decimal class, or the letters of any other: `863.44 R85` is 860, `PQ7297` is PQ."""
    # A prefix such as REF or J says where it stands, not what it is about.
    if decimal := re.match(r"(?:(?:[RJIC]|[^\W\d]{3,4})[\s/-]+)?(\d\d)\d(?!\d)", call_number):
        return f"{decimal[1]}0"
    return found[0].upper() if (found := re.match(r"\d|[^\W\d]{1,3}", call_number)) else ""
