"""The statistics, one chart at a time."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import ClassVar

from screens.form.boxes import one_of
from screens.form.editor import Box
from screens.printing import delivery
from screens.printing.chooser import Chooser, Sample
from workstation.language import N_, _
from workstation.listings.model import Listing
from workstation.listings.products.statistics import (
    DATA_ENDINGS,
    chart,
    histogram,
    statistics_listing,
    write_data,
)
from workstation.listings.products.tallies import (
    OF_FREQUENCY,
    OF_WORK,
    PERIODS,
    TALLIES,
    TOP,
    Scope,
    scope_of,
)
from workstation.listings.selection import selection
from workstation.listings.writers.text import unpaged


class StatisticsScreen(Chooser):
    """Previewing, saving and printing take every tally; the list chooses the one on the screen."""

    HEADING = N_("Statistics")
    MANUAL = "statistics"
    ITEMS: ClassVar[dict[str, str]] = {name: tally.title for name, tally in TALLIES.items()}

    def further_boxes(self) -> list[Box]:
        return [
            Box("top", _("How many"), placeholder=str(TOP), digits=3),
            one_of("period", _("Period"), ((period, _(name)) for period, name in PERIODS.items())),
            Box("first", _("From the date"), placeholder=_("year-month-day")),
            Box("last", _("To the date"), placeholder=_("year-month-day")),
        ]

    def choices_of(self, item: str) -> Sequence[str]:
        return ("period", "first", "last") if item in OF_WORK else ("top",) if item in OF_FREQUENCY else ()

    @property
    def listing_title(self) -> str:
        return _("Statistics")

    def _scope_maker(self) -> Callable[[], Scope]:
        catalogue, values = self.catalogue, self.boxes.values
        top, work = int(values["top"] or TOP), (values["period"], values["first"], values["last"])
        return lambda: scope_of(selection(catalogue, values["query"], marked=self.numbers), top, *work)

    def maker(self) -> Callable[[], Listing]:
        make_scope = self._scope_maker()
        return lambda: statistics_listing(make_scope(), list(TALLIES))

    def sampler(self, width: int) -> Callable[[], Sample]:
        make_scope, name = self._scope_maker(), self.item

        def sample() -> Sample:
            scope = make_scope()
            rows = TALLIES[name].rows(scope)
            blocks = [*(histogram(rows, width) if name == "years" else ()), *chart(name, rows, scope)]
            return Sample(scope.selection.description, [unpaged(blocks, width)])

        return sample

    def action_save(self) -> None:
        make_scope = self._scope_maker()

        def data(path: Path) -> None:
            write_data(make_scope(), list(TALLIES), path, csv=path.suffix.lower() == ".csv")

        delivery.save(self, self.maker(), self.listing_title, dict.fromkeys(DATA_ENDINGS, data))
