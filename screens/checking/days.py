"""Each operator's days of work, and how far they have been revised."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, Static

from screens.checking.page import ChecksPage
from screens.checking.sheet import SheetScreen
from screens.dialogs import Confirm
from screens.widgets.plain import plain
from screens.widgets.tables import fill
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.products import review_sheet
from workstation.listings.products.review_sheet import Period
from workstation.store import reviews
from workstation.store.reviews import Quality, Work


class DaysScreen(ChecksPage):
    HEADING = N_("Review sheet")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "revise", N_("Revise"), priority=True),
        Binding("ctrl+l", "print", N_("Print")),
        Binding("d", "period", N_("Dates")),
        Binding("m", "mark", N_("All revised")),
        Binding("i", "quality", N_("Quality index"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._period: Period | None = None
        self._days: list[Quality] = []

    def compose_body(self) -> ComposeResult:
        yield DataTable(cursor_type="row", classes="whole")
        yield Static(classes="foot")

    def on_screen_resume(self) -> None:
        self._reload()

    def _reload(self) -> None:
        def fetch() -> tuple[Period, list[Quality]]:
            period = self._period or review_sheet.latest_year(self.catalogue)
            days = reviews.quality(self.catalogue, *period)
            return period, sorted(days, key=lambda day: day.period, reverse=True)

        self.background(fetch, self._show, group="days")

    def _show(self, fetched: tuple[Period, list[Quality]]) -> None:
        self._period, self._days = fetched
        self.set_heading(f"{_(self.HEADING)} · {self._period}")
        fill(
            self.query_one(DataTable),
            review_sheet.quality_columns(),
            map(review_sheet.quality_cells, self._days),
        )
        text = _("No record was keyed or edited then.")
        if self._days:
            text = f"{review_sheet.index_line(reviews.total(self._days))}\n{review_sheet.kinds_key()}"
        self.query_one(".foot", Static).update(plain(text))

    def _day(self) -> Quality:
        if not self._days:
            raise AsientoError(_("No record was keyed or edited then."))
        return self._days[self.query_one(DataTable).cursor_row]

    def _work(self) -> list[Work]:
        day = self._day()
        if work := reviews.work(self.catalogue, day.period, day.period, day.operator):
            return work
        raise AsientoError(_("Those records have been deleted."))

    def on_data_table_row_selected(self) -> None:
        self.action_revise()

    def action_revise(self) -> None:
        self.app.push_screen(SheetScreen(self._work()))

    def action_print(self) -> None:
        day, catalogue = self._day(), self.catalogue
        self.preview(
            lambda: review_sheet.review_sheet(catalogue, Period(day.period, day.period), day.operator)
        )

    def action_quality(self) -> None:
        period, catalogue = self._period or Period(), self.catalogue
        self.preview(lambda: review_sheet.quality_listing(catalogue, period))

    def action_period(self) -> None:
        def choose(typed: str) -> None:
            self._period = review_sheet.period_of(typed)
            self._reload()

        self.ask_text(_("A day, a month, a year, or a range such as 2026-01..2026-03."), choose, blank=True)

    def action_mark(self) -> None:
        work = self._work()

        def answered(sure: bool | None) -> None:
            if sure:
                self.background(
                    lambda: reviews.mark_revised(self.catalogue, *work), lambda _none: self._reload()
                )

        question = _("Mark all that {operator} did on {day} as revised? It will count in the index.")
        self.app.push_screen(Confirm(question.format(operator=work[0].operator, day=work[0].day)), answered)
