"""The copies that came from an older catalogue with a repeated barcode or an unknown status."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.copies import edit_copy
from screens.acquisitions.page import AcquisitionsList
from workstation.holdings.verification import Unsettled, unsettled
from workstation.language import N_
from workstation.record.citation import citation
from workstation.search import lookup


class UnsettledScreen(AcquisitionsList[Unsettled]):
    HEADING = N_("Copies to settle")
    EMPTY = N_("No copy needs settling.")
    COLUMNS = (N_("Record"), N_("Copy no."), N_("Barcode"), N_("Branch"), N_("Call number"))
    PANE = 4
    NEED_A_ROW = ("edit",)
    BINDINGS: ClassVar[list[BindingType]] = [Binding("e,enter", "edit", N_("Edit"))]

    def fetch(self) -> Sequence[Unsettled]:
        return unsettled(self.catalogue)

    def cells(self, item: Unsettled) -> Sequence[str]:
        copy = item.known.copy
        return str(item.known.number), copy.inventory, copy.barcode, copy.branch, copy.call_number

    def detail(self, item: Unsettled) -> str:
        return f"{item.fault}\n{citation(lookup.get(self.catalogue, item.known.number).record)}"

    def action_edit(self) -> None:
        edit_copy(self, self.current.known)
