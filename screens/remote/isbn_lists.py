"""Copying the records of a list of ISBNs, and what became of each."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from screens.dialogs import AskFile
from screens.lists.page import ListPage
from screens.page import Page
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.remote import servers
from workstation.remote.isbn_lists import OUTCOMES, Line, Report, copy_list, read_isbns


def ask_for_list(page: Page[Any]) -> None:
    def copied(path: Path, progress: Progress) -> Report:
        return copy_list(page.catalogue, read_isbns(path), progress=progress)

    def run(path: Path) -> None:
        page.with_progress(
            _("Asking"), partial(copied, path), lambda report: page.app.push_screen(ListReport(report))
        )

    servers.require(page.catalogue)
    page.ask(AskFile(_("The file that lists the ISBNs. Each record found gets one copy.")), run)


class ListReport(ListPage[Line]):
    HEADING = N_("List of ISBNs")
    MANUAL = "exchange"
    COLUMNS = ("ISBN", "", "")
    PANE = 2

    def __init__(self, report: Report) -> None:
        super().__init__()
        self._report = report

    def fetch(self) -> Sequence[Line]:
        return self._report.lines

    def listed(self) -> None:
        self.stand(str(self._report))

    def cells(self, item: Line) -> Sequence[str]:
        return item.isbn, _(OUTCOMES[item.outcome]), item.detail

    def detail(self, item: Line) -> str:
        return item.detail
