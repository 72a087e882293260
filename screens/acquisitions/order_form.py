"""Placing an order or receiving a volume, after seeing what the library already holds or awaits."""

from dataclasses import asdict, replace

from screens.acquisitions.form import AcquisitionsForm, Answers, discount_given, price_given
from screens.form.editor import Choice
from screens.form.pick import Menu
from workstation.acquisitions import limits, ordering, standing
from workstation.acquisitions.ordering import Order
from workstation.acquisitions.receiving import Receipt
from workstation.language import _
from workstation.profile.worksheet import Values
from workstation.store.catalogue import Catalogue


def described(order: Order, answers: Answers) -> Order:
    """With what the suggestion and order forms have in common."""
    return replace(
        order, title=answers["title"], author=answers["author"], isbn=answers["isbn"], year=answers["year"],
        branch=answers["branch"], note=answers["note"],
    )  # fmt: skip


def on_terms(order: Order, answers: Answers) -> Order:
    """With what the order and standing order forms have in common."""
    return replace(
        described(order, answers), supplier=answers["supplier"], copies=int(answers["copies"]),
        unit_cost=answers.cost or 0, way=answers["way"], date=answers["date"],
    )  # fmt: skip


class _WorkForm(AcquisitionsForm):
    """Asks which work it is, if the catalogue seems to have it."""

    def __init__(
        self, catalogue: Catalogue, name: str, order: Order, given: dict[str, object], heading: str
    ) -> None:
        super().__init__(catalogue, name, self._attempt, asdict(replace(order, date="")) | given, heading)
        self._order = order
        self._ruling: int | None = None
        """The record that the work turned out to be, or 0 for a new work; it holds for one attempt."""

    def enter(self, order: Order, answers: Answers, new_work: bool) -> object:
        raise NotImplementedError

    def _attempt(self, answers: Answers) -> object:
        ruling, self._ruling = self._ruling, None
        return self.enter(replace(self._order, record=ruling or self._order.record), answers, ruling == 0)

    async def submit(self, values: Values) -> None:
        try:
            await super().submit(values)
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

    async def _rule(self, choice: Choice | None) -> None:
        if choice and choice.value is not None:
            self._ruling = choice.value
            await self.submit(self.values)


class OrderForm(_WorkForm):
    def __init__(self, catalogue: Catalogue, order: Order) -> None:
        heading = _("Another title for order {number}").format(number=order.part_of) if order.part_of else ""
        super().__init__(catalogue, "order", order, discount_given(order.discount), heading)

    def enter(self, order: Order, answers: Answers, new_work: bool) -> Order:
        placed = ordering.place(
            self.catalogue, on_terms(order, answers), new_work=new_work, discount=answers.discount
        )
        if placed.status == "open":
            self.app.notify(
                _("Order {number} is placed, due {date}.").format(number=placed.number, date=placed.due)
            )
        # The list of orders says these things itself; a record's copies do not.
        for notice in limits.notices(self.catalogue, placed) if self._order.record else ():
            self.app.notify(notice, severity="warning")
        return placed


class VolumeForm(_WorkForm):
    def __init__(self, catalogue: Catalogue, series: Order) -> None:
        volume = standing.volume_of(catalogue, series.number)
        super().__init__(
            catalogue, "volume", volume, price_given(series), f"{_('Volume received')}: {series.title}"
        )

    def enter(self, order: Order, answers: Answers, new_work: bool) -> Receipt:
        volume = replace(
            described(order, answers), branch=order.branch, copies=int(answers["copies"]),
            unit_cost=answers.cost or 0, discount=answers.discount or 0, date=answers["date"],
        )  # fmt: skip
        return standing.receive(
            self.catalogue,
            volume,
            new_work=new_work,
            invoice=answers["invoice"],
            barcodes=answers.every("barcode"),
        )
