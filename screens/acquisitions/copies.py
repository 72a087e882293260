"""A record's copies."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from functools import partial
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers
from screens.acquisitions.order_form import OrderForm
from screens.acquisitions.page import AcquisitionsList
from screens.page import Rights
from screens.printing.screen import LabelsScreen
from workstation.access.rights import Right
from workstation.acquisitions import tables
from workstation.acquisitions.ordering import Order
from workstation.holdings import copies
from workstation.holdings.copies import Registered
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.record import summary
from workstation.record.citation import citation
from workstation.record.copies import Copy
from workstation.search import lookup
from workstation.search.related import copies_away


def _copy(answers: Answers) -> Copy:
    return Copy(*(answers[field.name] for field in fields(Copy)))


def edit_copy(page: AcquisitionsList[Any], known: Registered) -> None:
    change = partial(copies.change_copy, page.catalogue, known)
    page.open_form("copy", lambda answers: change(_copy(answers)), asdict(known.copy))


class CopiesScreen(AcquisitionsList[Registered]):
    HEADING = N_("Copies")
    EMPTY = N_("This record has no copies. N adds one.")
    MARKS = True
    RIGHTS: ClassVar[Rights] = {
        "add": Right.COPIES,
        "edit": Right.COPIES,
        "remove": Right.DELETE,
        "order": Right.ORDER,
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "add", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("delete", "remove", N_("Remove")),
        Binding("l", "labels", N_("Labels")),
        Binding("o", "order", N_("Order more")),
    ]

    def __init__(self, number: int, position: int = 0) -> None:
        super().__init__()
        self._position: int | None = position
        self._number = number

    def on_mount(self) -> None:
        self.set_heading(_("Copies of record {number}").format(number=self._number))

    def fetch(self) -> Sequence[Registered]:
        self._stored = lookup.get(self.catalogue, self._number)
        self._away = copies_away(self.catalogue, self._number) or {}
        return copies.copies_of(self.catalogue, self._number)

    def listed(self) -> None:
        if self._position:
            self.go_to(self._position)
        self._position = None

    def table(self, items: Sequence[Registered]) -> Rows:
        away = [self._away.get(known.position) for known in items]
        return tables.copies(self.catalogue, [known.copy for known in items], away)

    def detail(self, item: Registered) -> str:
        return f"{copies.particulars(self.catalogue, item)}\n{citation(self._stored.record)}"

    def action_add(self) -> None:
        given = {"call_number": summary.call_number(lookup.get(self.catalogue, self._number).record)}
        self.open_form(
            "copy", lambda answers: copies.add_copies(self.catalogue, self._number, [_copy(answers)]), given
        )

    def action_edit(self) -> None:
        edit_copy(self, self.current)

    def action_remove(self) -> None:
        question = _("Remove copy {inventory}? One that left the library is better marked withdrawn.")
        remove = partial(copies.remove_copy, self.catalogue, self.current)
        self.confirm(question.format(inventory=self.current.copy.inventory), lambda: self.change(remove))

    def action_labels(self) -> None:
        self.app.push_screen(LabelsScreen([copies.code_of(known) for known in self.chosen]))

    def action_order(self) -> None:
        record = lookup.get(self.catalogue, self._number).record
        order = Order(
            title=summary.title(record), author=next(iter(summary.authors(record)), ""), record=self._number
        )
        self.app.push_screen(OrderForm(self.catalogue, order))
