"""What was scanned or typed at the desk: a card, a copy, or words of a name or a title."""

import re
from dataclasses import dataclass

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import readers
from workstation.circulation.items import Item, item_named, items_of
from workstation.circulation.readers import Reader
from workstation.holdings.copies import copies_of
from workstation.holdings.lendable import not_to_be_had
from workstation.holdings.whereabouts import whereabouts
from workstation.language import _
from workstation.record import summary
from workstation.search.answering import answer
from workstation.search.consultation import Request
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import loans
from workstation.store.database import gathered

_MOST_READERS = 30
_MOST_TITLES = 20


@dataclass(frozen=True, slots=True)
class Found:
    """A copy; or, with no code, a title that has none."""

    item: Item
    number: int | None
    where: str = ""


def shape(code: str) -> str:
    """The cards of a library are alike in this, and seldom like its copies."""
    return re.sub(r"\d", "9", code.strip().casefold())


@needs(Right.LEND, Right.READERS, in_transaction=True)
@gathered
def by_code(catalogue: Catalogue, code: str) -> list[Reader | Found]:
    """Two, where a library's cards and copies share numbers."""
    with catalogue.snapshot():
        reader, item = readers.holder(catalogue, code), item_named(catalogue, code, scanned=True)
        out = loans.latest(catalogue, None, code)
    is_copy = item.known or (out and not out.ended)
    return [*filter(None, [reader]), *[Found(item, item.number)] * bool(is_copy)]


def is_words(text: str) -> bool:
    return " " in text.strip() or not re.search(r"\d", text)


@needs(Right.LEND, Right.READERS)
def by_words(catalogue: Catalogue, text: str) -> list[Reader | Found]:
    found: list[Reader | Found] = [*readers.find(catalogue, text)[:_MOST_READERS]]
    hits = answer(catalogue, Request(text, forgiving=True), _MOST_TITLES).first
    with catalogue.snapshot():
        away = not_to_be_had(catalogue, hits)
        for stored in records.several(catalogue, hits):
            copies = copies_of(catalogue, stored.number)
            items = items_of(catalogue, [known.id for known in copies])
            for known in copies:
                remark = whereabouts(known.copy, away.get((known.number, known.position))).remark
                where = " ".join(filter(None, (known.copy.branch, remark or _("On the shelf"))))
                found.append(Found(items[known.id], stored.number, where))
            if not copies:
                found.append(
                    Found(Item("", title=summary.title(stored.record)), stored.number, _("No copies"))
                )
    return found
