"""Suppliers."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.acquisitions.form import Answers, discount_given
from screens.acquisitions.page import AcquisitionsList
from workstation.acquisitions import parties, reports, tables
from workstation.acquisitions.parties import Supplier
from workstation.language import N_
from workstation.listings.model import Rows


class SuppliersScreen(AcquisitionsList[Supplier]):
    HEADING = N_("Suppliers")
    EMPTY = N_("There is no supplier yet. N adds one.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("p", "payments", N_("Payments")),
    ]

    def fetch(self) -> Sequence[Supplier]:
        return parties.suppliers(self.catalogue)

    def table(self, items: Sequence[Supplier]) -> Rows:
        return tables.suppliers(items)

    def detail(self, item: Supplier) -> str:
        return " · ".join(filter(None, (item.name, item.address, item.email)))

    def _save(self, code: str, answers: Answers) -> Supplier:
        days = int(answers["days"] or 0)
        supplier = Supplier(
            answers["code"], answers["name"], answers["region"], days, answers["address"], answers["email"],
            answers.discount or 0,
        )  # fmt: skip
        return parties.save_supplier(self.catalogue, supplier, replaces=code)

    def action_new(self) -> None:
        self.open_form("supplier", partial(self._save, ""))

    def action_edit(self) -> None:
        given = asdict(self.current) | discount_given(self.current.discount)
        self.open_form("supplier", partial(self._save, self.current.code), given)

    def action_payments(self) -> None:
        self.preview(partial(reports.payments, self.catalogue, supplier=self.current.code))
