"""The main menu."""

from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.destinations import DESTINATIONS
from screens.lists.menu import MenuPage, Task
from workstation.intake import drafts, queue
from workstation.language import N_, _, format_count, ngettext
from workstation.search import lookup


class MenuScreen(MenuPage):
    HEADING = N_("Menu")
    SHOWS_QUIT = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "app.help_quit")]

    def tasks(self) -> list[Task]:
        return [
            Task(_(place.title), _(place.about), partial(place.open, self.app), place.letter, place.rights)
            for place in DESTINATIONS
        ]

    def on_mount(self) -> None:
        if warning := self.catalogue.location_warning():
            self.notify(warning, severity="warning", timeout=20)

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
