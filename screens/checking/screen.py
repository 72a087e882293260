"""The Checks screen: where the review sheet, duplicates, the findings and the automaton are reached."""

from functools import partial

from screens.checking.days import DaysScreen
from screens.checking.extract import ExtractScreen
from screens.checking.findings import FindingsScreen
from screens.checking.tables import TablesScreen
from screens.checking.trace import TraceScreen
from screens.dialogs import AskFile, AskRecord
from screens.duplicates.pairs import PairsScreen
from screens.lists.menu import MenuPage, Task
from workstation.access.rights import Right
from workstation.language import N_, _
from workstation.listings.products.review_sheet import Period, quality_listing
from workstation.search import lookup


class CheckingScreen(MenuPage):
    HEADING = N_("Checks")
    MANUAL = "checks"

    def tasks(self) -> list[Task]:
        page, quality = self.opening, partial(quality_listing, self.catalogue, Period())
        return [
            Task(
                _("Review sheet"),
                _("Revise what each operator keyed, day by day"),
                page(DaysScreen),
                rights=(Right.REVISE,),
            ),
            Task(
                _("Quality index"),
                _("Errors per record, by operator and month"),
                lambda: self.preview(quality),
                rights=(Right.REVISE,),
            ),
            Task(_("Check the catalogue"), _("Every finding, by kind, with its fix"), page(FindingsScreen)),
            Task(_("Check a file"), _("Before importing it or sending it away"), self._check_file),
            Task(
                _("Tables of the automaton"), _("Read them, try a value, save a drawing"), page(TablesScreen)
            ),
            Task(_("Trace a record"), _("Its path through every table"), self._trace),
            Task(_("Extract fields"), _("Fixed-width or delimited lines"), page(ExtractScreen)),
            Task(
                _("Duplicates"),
                _("Compare and merge likely pairs"),
                page(PairsScreen),
                rights=(Right.DELETE,),
            ),
        ]

    def _check_file(self) -> None:
        self.ask(AskFile(_("The file to check:")), lambda path: self.app.push_screen(FindingsScreen(path)))

    def _trace(self) -> None:
        def trace(number: int) -> None:
            stored = lookup.get(self.catalogue, number)
            self.app.push_screen(TraceScreen(stored.record, stored.worksheet))

        last = lookup.last_number(self.catalogue)
        self.ask(AskRecord(_("The number of the record to trace:"), str(last or "")), trace)
