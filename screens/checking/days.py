"""Each operator's days of work, and how far they have been revised."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.checking.sheet import SheetScreen
from screens.dialogs import Ask
from screens.lists.page import ListPage
from screens.lists.rows import Table
from workstation.errors import AsientoError
from workstation.intake import reviews
from workstation.intake.reviews import Quality, Work
from workstation.language import N_, _
from workstation.listings.products import review_sheet
from workstation.listings.products.review_sheet import Period


class DaysScreen(ListPage[Quality]):
    HEADING = N_("Review sheet")
    MANUAL = "checks"
    EMPTY = N_("No record was keyed or edited then.")
    NEED_A_ROW = ("revise", "print", "all_revised")
    PANE = 3
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revise", N_("Revise")),
        Binding("ctrl+l", "print", N_("Print")),
        Binding("d", "period", N_("Dates")),
        Binding("m", "all_revised", N_("All revised")),
        Binding("i", "quality", N_("Quality index"), show=False),
    ]

    _period: Period | None = None

    def fetch(self) -> list[Quality]:
        self._period = self._period or review_sheet.latest_year(self.catalogue)
        return sorted(
            reviews.quality(self.catalogue, *self._period), key=lambda day: day.period, reverse=True
        )

    def listed(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {self._period}")

    def table(self, items: Sequence[Quality]) -> Table:
        return review_sheet.quality_columns(), [review_sheet.quality_cells(day) for day in items]

    def detail(self, item: Quality) -> str:
        return f"{review_sheet.index_line(reviews.total(list(self.items)))}\n{review_sheet.kinds_key()}"

    def _work(self) -> list[Work]:
        day = self.current
        if work := reviews.work(self.catalogue, day.period, day.period, day.operator):
            return work
        raise AsientoError(_("Those records have been deleted."))

    def action_revise(self) -> None:
        self.app.push_screen(SheetScreen(self._work()))

    def action_print(self) -> None:
        day, catalogue = self.current, self.catalogue
        self.preview(
            lambda: review_sheet.review_sheet(catalogue, Period(day.period, day.period), day.operator)
        )

    def action_quality(self) -> None:
        period, catalogue = self._period or Period(), self.catalogue
        self.preview(lambda: review_sheet.quality_listing(catalogue, period))

    def action_period(self) -> None:
        def choose(typed: str) -> None:
            self._period = review_sheet.period_of(typed)
            self.reload(row=0)

        self.ask(Ask(_("A day, a month, a year, or a range such as 2026-01..2026-03."), blank=True), choose)

    def action_all_revised(self) -> None:
        work = self._work()
        question = _("Mark all that {operator} did on {day} as revised? It will count in the index.")
        self.confirm(
            question.format(operator=work[0].operator, day=work[0].day),
            lambda: self.change(partial(reviews.mark_revised, self.catalogue, work)),
        )
