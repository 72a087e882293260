"""The Checks screen: where the review sheet, the findings and the automaton are reached."""

from collections.abc import Callable

from textual.app import ComposeResult

from screens.checking.page import ChecksPage
from screens.widgets.task_list import TaskList
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.search import lookup
from workstation.typed_paths import typed_path


class CheckingScreen(ChecksPage):
    HEADING = N_("Checks")

    def _choices(self) -> list[tuple[str, str, Callable[[], None]]]:
        return [
            (_("Review sheet"), _("Revise what each operator keyed, day by day"), self._review),
            (_("Quality index"), _("Errors per record, by operator and month"), self._quality),
            (_("Check the catalogue"), _("Every finding, by kind, with its fix"), self._check_catalogue),
            (_("Check a file"), _("Before importing it or sending it away"), self._check_file),
            (_("Tables of the automaton"), _("Read them, try a value, save a drawing"), self._tables),
            (_("Trace a record"), _("Its path through every table"), self._trace),
            (_("Extract fields"), _("Fixed-width or delimited lines"), self._extract),
        ]

    def compose_body(self) -> ComposeResult:
        yield TaskList(self._choices())

    def _review(self) -> None:
        from screens.checking.days import DaysScreen

        self.app.push_screen(DaysScreen())

    def _quality(self) -> None:
        from workstation.listings.products.review_sheet import Period, quality_listing

        catalogue = self.catalogue
        self.preview(lambda: quality_listing(catalogue, Period()))

    def _check_catalogue(self) -> None:
        from screens.checking.findings import FindingsScreen

        self.app.push_screen(FindingsScreen())

    def _check_file(self) -> None:
        from screens.checking.findings import FindingsScreen

        self.ask_text(
            _("The file to check:"),
            lambda name: self.app.push_screen(FindingsScreen(typed_path(name))),
        )

    def _tables(self) -> None:
        from screens.checking.tables import TablesScreen

        self.app.push_screen(TablesScreen())

    def _trace(self) -> None:
        from screens.checking.trace import TraceScreen

        def trace(typed: str) -> None:
            if not typed.isdecimal() or len(typed) > 18:
                raise AsientoError(_("There is no record {number}.").format(number=typed))
            stored = lookup.get(self.catalogue, int(typed))
            self.app.push_screen(TraceScreen(stored.record, stored.worksheet))

        self.ask_text(
            _("The number of the record to trace:"), trace, str(lookup.last_number(self.catalogue) or "")
        )

    def _extract(self) -> None:
        from screens.checking.extract import ExtractScreen

        self.app.push_screen(ExtractScreen())
