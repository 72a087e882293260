"""Choosing the worksheet for a new record."""

from functools import partial

from screens.entry.screen import EntryScreen
from screens.lists.menu import MenuPage, Task
from workstation.language import N_
from workstation.settings.profile import load_profile


class ChooseWorksheet(MenuPage):
    HEADING = N_("New record")
    MANUAL = "keying"

    def tasks(self) -> list[Task]:
        return [
            Task(
                str(sheet.title),
                str(sheet.about),
                self.opening(partial(EntryScreen, sheet.name)),
                letter=str(place) if place < 10 else "",
            )
            for place, sheet in enumerate(load_profile(self.catalogue).worksheets_of(), 1)
        ]
