"""The main menu."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.destinations import DESTINATIONS, GROUPS
from screens.lists.menu import MenuPage, Task, lettered
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.intake import drafts, queue
from workstation.language import N_, _, format_count, ngettext
from workstation.search import lookup
from workstation.settings import first_start
lazy from screens.first_start import FirstStartScreen


class MenuScreen(MenuPage):
    HEADING = N_("Menu")
    COLUMNS = ("", "", "", "")
    SHOWS_QUIT = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "app.help_quit")]

    def __init__(self, *, questions_from: int | None = None) -> None:
        """A new catalogue is asked its first questions, from this one on."""
        super().__init__()
        self._questions_from = questions_from
        self._groups: dict[str, str] = {}

    def tasks(self) -> list[Task]:
        every = lettered(
            [
                Task(
                    _(place.title), _(place.about), partial(place.open, self.app), place.letter, place.rights
                )
                for place in DESTINATIONS
            ]
        )
        listed = []
        self._groups = {}
        for group in GROUPS:
            tasks = [
                task
                for place, task in zip(DESTINATIONS, every, strict=True)
                if place.group == group and place.is_used(self.catalogue) and self.may_start(task)
            ]
            self._groups |= {task.title: _(group) for task in tasks[:1]}
            listed += tasks
        return listed

    def cells(self, item: Task) -> Sequence[Cell]:
        return plain(self._groups.get(item.title, ""), self.colour("primary")), *super().cells(item)

    def on_mount(self) -> None:
        if warning := self.catalogue.location_warning():
            self.notify(warning, severity="warning", timeout=20)
        if self._questions_from is not None and first_start.is_due(self.catalogue):
            again = partial(MenuScreen, questions_from=1)
            self.ask(FirstStartScreen(self._questions_from, again), lambda place: place.open(self.app))

    def listed(self) -> None:
        # Not in a thread: coming later, its lines would move the rows from under the pointer.
        self.stand(self._summary())

    def _summary(self) -> str:
        total, waiting = lookup.count(self.catalogue), queue.count(self.catalogue)
        unfinished = len(drafts.abandoned(self.catalogue))
        if not (total or waiting or unfinished):
            return _(
                "This catalogue is empty. Choose New record to key the first one, or Import to load a file. "
                "To try Asiento on sample records, quit and run: asiento demo"
            )
        sentences = (
            (total, ngettext("{count} record in the catalogue.", "{count} records in the catalogue.", total)),
            (
                waiting,
                ngettext("{count} waits in the queue.", "{count} wait in the queue.", waiting),
            ),
            (
                unfinished,
                ngettext(
                    "{count} draft is under New record.", "{count} drafts are under New record.", unfinished
                ),
            ),
        )
        return " ".join(sentence.format(count=format_count(count)) for count, sentence in sentences if count)
