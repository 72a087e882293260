"""The acquisitions menu."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial

from screens.acquisitions.copies import CopiesScreen
from screens.acquisitions.funds import FundsScreen
from screens.acquisitions.orders import OrdersScreen
from screens.acquisitions.shelves import ShelfScreen
from screens.acquisitions.suppliers import SuppliersScreen
from screens.acquisitions.unsettled import UnsettledScreen
from screens.dialogs import Ask
from screens.lists.menu import MenuPage, Task
from screens.printing.screen import LabelsScreen
from workstation.access.rights import Right
from workstation.acquisitions import letters, ordering, reports
from workstation.holdings.copies import require_copy
from workstation.language import N_, _
from workstation.listings.model import Listing
from workstation.store.catalogue import Catalogue


class AcquisitionsScreen(MenuPage):
    HEADING = N_("Acquisitions")
    MANUAL = "acquisitions"

    def tasks(self) -> list[Task]:
        printed, opening = _("To print or save"), self.opening
        return [
            Task(_("Orders and suggestions"), _("Order, receive, cancel"), opening(OrdersScreen)),
            Task(
                _("Branches and funds"),
                _("Grants, balances, the year-end close"),
                opening(FundsScreen),
                rights=(Right.ORDER, Right.APPROVE, Right.FUNDS, Right.SETTINGS),
            ),
            Task(
                _("Suppliers"),
                _("Addresses and delivery times"),
                opening(SuppliersScreen),
                rights=(Right.ORDER,),
            ),
            Task(_("Find a copy"), _("By inventory number or barcode"), self._ask_copy),
            Task(
                _("Shelf check"),
                _("What is missing or misplaced"),
                opening(ShelfScreen),
                rights=(Right.COPIES,),
            ),
            Task(
                _("Today's order letters"),
                printed,
                partial(self._preview, letters.order_letters),
                rights=(Right.ORDER,),
            ),
            Task(
                _("Reminder letters"),
                printed,
                partial(self._preview, letters.reminder_letters),
                rights=(Right.ORDER,),
            ),
            Task(
                _("Late orders"), printed, partial(self._preview, reports.late_orders), rights=(Right.ORDER,)
            ),
            Task(
                _("Statements by branch"),
                printed,
                self._ask_year,
                rights=(Right.ORDER, Right.APPROVE, Right.FUNDS),
            ),
            Task(
                _("Payments by supplier"),
                printed,
                partial(self._ask_period, reports.payments),
                rights=(Right.ORDER, Right.APPROVE, Right.FUNDS),
            ),
            Task(_("New acquisitions"), printed, partial(self._ask_period, reports.new_acquisitions)),
            Task(_("Labels"), _("For chosen or newly received copies"), opening(LabelsScreen)),
            Task(
                _("Copies to settle"),
                _("Repeated barcodes, unknown statuses"),
                opening(UnsettledScreen),
                rights=(Right.COPIES,),
            ),
            *(Task(title, printed, partial(self._preview, make)) for title, make in self._lists_in_use()),
        ]

    def _lists_in_use(self) -> Iterator[tuple[str, Callable[[Catalogue], Listing]]]:
        """A library that has no such orders is not offered their lists."""
        under_way = ordering.with_status(self.catalogue, *ordering.UNDER_WAY)
        if any(order.kind != "firm" for order in under_way):
            yield _("Standing orders and subscriptions"), reports.continuing
        if any(order.status == "pending" for order in under_way):
            yield _("Orders to approve"), reports.to_approve

    def _preview(self, make: Callable[[Catalogue], Listing]) -> None:
        # Made first, so that a refusal is said here and not over an empty preview.
        self.background(partial(make, self.catalogue), lambda made: self.preview(lambda: made))

    def _ask_year(self) -> None:
        def preview(year: str) -> None:
            if year and not (year.isdecimal() and len(year) == 4):
                self.complain(_("'{text}' is not a year.").format(text=year))
            else:
                self._preview(partial(reports.statements, year=int(year or 0)))

        self.ask(Ask(_("Which year? Empty for the open one."), blank=True), preview)

    def _ask_period(self, report: Callable[[Catalogue, str, str], Listing]) -> None:
        def preview(period: str) -> None:
            first, _space, last = period.partition(" ")
            self._preview(lambda catalogue: report(catalogue, first, last.strip()))

        today = date.today()
        question = _("First and last day, with a space between.")
        self.ask(Ask(question, f"{today.year}-01-01 {today}", blank=True), preview)

    def _ask_copy(self) -> None:
        def find(code: str) -> None:
            self.background(
                partial(require_copy, self.catalogue, code),
                lambda found: self.app.push_screen(CopiesScreen(found.number, found.position)),
            )

        self.ask(Ask(_("The copy's inventory number or barcode.")), find)
