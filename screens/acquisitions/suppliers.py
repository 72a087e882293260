"""Suppliers."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers
from screens.acquisitions.page import AcquisitionsTable
from workstation.acquisitions import parties, reports, tables
from workstation.language import N_
from workstation.listings.model import Rows
from workstation.store.documents import directory
from workstation.store.documents.directory import Supplier


class SuppliersScreen(AcquisitionsTable[Supplier]):
    HEADING = N_("Suppliers")
    EMPTY = N_("There is no supplier yet. N adds one.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e", "edit", N_("Edit")),
        Binding("p", "payments", N_("Payments")),
    ]

    def fetch(self) -> tuple[Sequence[Supplier], Rows]:
        suppliers = directory.suppliers(self.catalogue)
        return suppliers, tables.suppliers(suppliers)

    def detail(self, thing: Supplier) -> str:
        return " · ".join(filter(None, (thing.name, thing.address, thing.email)))

    def _save(self, code: str, answers: Answers) -> Supplier:
        days = int(answers["days"] or 0)
        supplier = Supplier(
            answers["code"], answers["name"], answers["region"], days, answers["address"], answers["email"]
        )
        return parties.save_supplier(self.catalogue, supplier, replaces=code)

    def action_new(self) -> None:
        self.open_form("supplier", partial(self._save, ""))

    def on_data_table_row_selected(self) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        self.open_form("supplier", partial(self._save, self.current.code), asdict(self.current))

    def action_payments(self) -> None:
        self.preview(partial(reports.payments, self.catalogue, supplier=self.current.code))
