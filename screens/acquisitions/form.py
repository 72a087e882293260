"""The forms of acquisitions: a worksheet, and what to do with its values."""

import asyncio
from collections.abc import Callable, Mapping
from typing import Any

from screens.form.editor import Choice, Search
from screens.form.page import FormPage
from screens.form.pick import among
from workstation import money
from workstation.access.door import own_branch
from workstation.acquisitions import discounts, parties
from workstation.acquisitions.ordering import Order
from workstation.keying.typed import starting_values
from workstation.profile.worksheet import Values, WorksheetField, filled, first
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue


class Answers:
    """A form's values: `answers["title"]` is the first, `answers.every("barcode")` all of them."""

    def __init__(self, values: Values) -> None:
        self._values = values

    def __getitem__(self, name: str) -> str:
        return first(self._values, name)

    def every(self, name: str) -> list[str]:
        return filled(self._values, name)

    @property
    def cost(self) -> int | None:
        return money.cents(self["cost"]) if self["cost"] else None

    @property
    def discount(self) -> int | None:
        return discounts.stated(self["discount"])

    def count(self, name: str) -> int | None:
        return int(self[name]) if self[name] else None


def discount_given(discount: int) -> dict[str, object]:
    return {"discount": discount and discounts.written(discount)}


def price_given(order: Order) -> dict[str, object]:
    """An order's price, as a form proposes it."""
    return {"cost": order.list_price and money.decimal(order.list_price)} | discount_given(order.discount)


class AcquisitionsForm(FormPage[Any]):
    """Dismisses with what `commit` returns. If that is refused, the form stays as it was typed."""

    MANUAL = "acquisitions"

    def __init__(
        self,
        catalogue: Catalogue,
        name: str,
        commit: Callable[[Answers], object],
        given: Mapping[str, object] | None = None,
        heading: str = "",
    ) -> None:
        profile = load_profile(catalogue)
        worksheet = profile.worksheet(name)
        given = {**(given or {})}
        # A copy that is being edited keeps the branch it has, even none.
        if "inventory" not in given:
            given["branch"] = given.get("branch") or own_branch(catalogue)
        known = {field: [str(value)] for field, value in given.items() if value and worksheet.has(field)}
        super().__init__(worksheet, starting_values(profile, worksheet) | known, heading=heading)
        self._commit = commit

    def open(self) -> None:
        """What the form comes with is a proposal, which typing replaces."""
        super().open()
        for name, texts in self.values.items():
            if texts and name != "title":
                self.form.put(name, texts, proposed=True)
        self.form.place(0)

    def choices_for(self, field: WorksheetField) -> Search | None:
        if field.choices not in ("branches", "suppliers"):
            return None
        listing = parties.branches if field.choices == "branches" else parties.suppliers
        return among([Choice(party.code, party.code, party.name) for party in listing(self.catalogue)])

    async def submit(self, values: Values) -> None:
        self.dismiss(await asyncio.to_thread(self._commit, Answers(values)))
