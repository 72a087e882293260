"""Placing an order, after seeing what the library already holds or awaits."""

import asyncio
from dataclasses import asdict, replace

from screens.acquisitions.form import AcquisitionsForm, Answers
from screens.form.editor import Choice
from screens.form.pick import Menu
from workstation import money
from workstation.acquisitions import ordering
from workstation.acquisitions.ordering import Order
from workstation.language import _
from workstation.profile.worksheet import Values
from workstation.store.catalogue import Catalogue


def described(order: Order, answers: Answers) -> Order:
    """With what the suggestion and order forms have in common."""
    return replace(
        order, title=answers["title"], author=answers["author"], isbn=answers["isbn"], year=answers["year"],
        branch=answers["branch"], note=answers["note"],
    )  # fmt: skip


class OrderForm(AcquisitionsForm):
    def __init__(self, catalogue: Catalogue, order: Order) -> None:
        super().__init__(catalogue, "order", self._place, asdict(replace(order, date="")))
        self._order = order
        self._ruling: int | None = None
        """The record that the work turned out to be, or 0 for a new work; it holds for one attempt."""

    def _place(self, answers: Answers) -> Order:
        ruling, self._ruling = self._ruling, None
        order = replace(
            described(self._order, answers),
            supplier=answers["supplier"],
            copies=int(answers["copies"]),
            unit_cost=money.cents(answers["cost"] or "0"),
            way=answers["way"],
            date=answers["date"],
            record=ruling or self._order.record,
        )
        return ordering.place(self.catalogue, order, new_work=ruling == 0)

    async def submit(self, values: Values) -> None:
        try:
            placed = await asyncio.to_thread(self._place, Answers(values))
        except ordering.AlreadyKnownError as known:
            further = _("Order further copies of record {number}")
            choices = [
                Choice(None, _("Go back to the order")),
                *(
                    Choice(work.stored.number, further.format(number=work.stored.number))
                    for work in known.works
                ),
                Choice(0, _("It is another work: order it")),
            ]
            self.ask(Menu(str(known), choices), self._rule)
        else:
            self.app.notify(
                _("Order {number} is placed, due {date}.").format(number=placed.number, date=placed.due)
            )
            self.dismiss(placed)

    async def _rule(self, choice: Choice | None) -> None:
        if choice and choice.value is not None:
            self._ruling = choice.value
            await self.submit(self.values)
