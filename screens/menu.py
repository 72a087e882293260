"""The menu."""

from string import ascii_lowercase
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, Paste
from textual.widgets import OptionList, Static

from screens.destinations import DESTINATIONS
from screens.form.ordered import InOrder
from screens.page import Page
from screens.widgets.plain import plain
from workstation.intake import drafts
from workstation.language import N_, _, format_count, ngettext
from workstation.record.text import fold
from workstation.search import lookup
from workstation.store import held
from workstation.store.sqlite.location import location_warning


def _shortcuts(titles: list[str]) -> list[str]:
    """Each title's initial; if an earlier title has that, the first of its other letters that is free."""
    initials = [fold(title)[0] for title in titles]
    letters: list[str] = []
    for title, initial in zip(titles, initials, strict=True):
        others = (
            letter for letter in fold(title).replace(" ", "") + ascii_lowercase if letter not in initials
        )
        letters.append(next(letter for letter in (initial, *others) if letter not in letters))
    return letters


class MenuScreen(Page[None], InOrder):
    AUTO_FOCUS = "#menu"
    HEADING = N_("Menu")
    SHOWS_QUIT = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape", "back", N_("Back"), show=False),
    ]

    def compose_body(self) -> ComposeResult:
        titles = [_(destination.title) for destination in DESTINATIONS]
        # The last entry is the manual.
        self._letters = [*_shortcuts(titles[:-1]), "?"]
        width = max(map(len, titles)) + 3
        yield Static(id="standing")
        yield OptionList(
            *(
                Text.assemble((f" {letter.upper()}  ", "bold"), title.ljust(width), (_(place.about), "dim"))
                for letter, title, place in zip(self._letters, titles, DESTINATIONS, strict=True)
            ),
            id="menu",
            compact=True,
        )

    def on_mount(self) -> None:
        if warning := location_warning(self.catalogue.path):
            self.app.notify(warning, severity="warning", timeout=20)

    def on_screen_resume(self) -> None:
        self.background(self._standing, lambda text: self.query_one("#standing", Static).update(plain(text)))

    def _standing(self) -> str:
        total, waiting = lookup.count(self.catalogue), held.count(self.catalogue)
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

    async def typed(self, event: Key | Paste) -> bool:
        if not isinstance(event, Key):
            return True
        menu = self.query_one(OptionList)
        if (letter := (event.character or "").lower()) in self._letters:
            menu.highlighted = self._letters.index(letter)
        elif event.key != "enter":
            return False
        DESTINATIONS[menu.highlighted or 0].open(self.app)
        return True

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        DESTINATIONS[event.option_index].open(self.app)

    def action_back(self) -> None:
        self.app.notify(_("Ctrl+Q quits."))
