"""Choosing the worksheet for a new record."""

from functools import partial

from screens.entry.screen import EntryScreen
from screens.lists.menu import MenuPage, Task
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue


def new_entry(catalogue: Catalogue, worksheet: str) -> EntryScreen:
    names = [known.name for known in load_profile(catalogue).worksheets_of()]
    if worksheet not in names:
        raise AsientoError(
            _("There is no worksheet “{name}” for records. There are: {names}.").format(
                name=worksheet, names=", ".join(names)
            )
        )
    return EntryScreen(worksheet)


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
