"""Where the menu and the command palette lead. A screen's module is imported when it is opened."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from textual.app import App

from workstation.access.rights import Right
from workstation.files import forget_inputs
from workstation.intake import queue
from workstation.language import N_
from workstation.settings.first_start import answers
from workstation.store.catalogue import Catalogue

GROUPS = DAILY, CATALOGUE, PUBLISHING, LIBRARY = (
    N_("Every day"),
    N_("Catalogue"),
    N_("Publish"),
    N_("Library"),
)


@dataclass(frozen=True, slots=True)
class Destination:
    group: str
    """Of the menu. Without one it is reached from another page, and from the palette."""
    title: str
    about: str
    screen: str
    """`module:Class`, of a screen that needs no arguments but these."""
    arguments: tuple[str, ...] = ()
    letter: str = ""
    rights: tuple[Right, ...] = ()
    """It is offered to whoever has any of these; with none, to all the staff."""
    is_used: Callable[[Catalogue], object] = lambda _catalogue: True
    """Whether this library has a use for it on the menu."""

    def open(self, app: App[Any]) -> None:
        forget_inputs()
        module, _, name = self.screen.partition(":")
        app.push_screen(getattr(import_module(f"screens.{module}"), name)(*self.arguments))


# In this order they choose their letters.
DESTINATIONS = (
    Destination(
        DAILY,
        N_("New record"),
        N_("Key a book, an article, a thesis…"),
        "entry.choose:ChooseWorksheet",
        rights=(Right.KEY,),
    ),
    Destination(DAILY, N_("Consult"), N_("Search, browse and edit records"), "consult.screen:ConsultScreen"),
    Destination(
        PUBLISHING, N_("Print"), N_("Indexes, bulletins, cards and labels"), "printing.screen:PrintScreen"
    ),
    Destination(
        CATALOGUE,
        N_("Import"),
        N_("MARC, CDS/ISIS, spreadsheets, citations"),
        "exchange.importing:ImportScreen",
        rights=(Right.IMPORT, Right.CHANGE),
    ),
    Destination(
        PUBLISHING, N_("Export"), N_("Write records for another system"), "exchange.exporting:ExportScreen"
    ),
    Destination(
        CATALOGUE,
        N_("Held records"),
        N_("Imported records that need a decision"),
        "duplicates.queue:QueueScreen",
        rights=(Right.IMPORT,),
        is_used=queue.count,
    ),
    Destination(
        "",
        N_("Duplicates"),
        N_("Compare and merge likely pairs"),
        "duplicates.pairs:PairsScreen",
        rights=(Right.DELETE,),
    ),
    Destination(
        CATALOGUE,
        N_("Checks"),
        N_("Duplicates, findings, review sheet"),
        "checking.screen:CheckingScreen",
        rights=(Right.KEY, Right.REVISE, Right.DELETE),
    ),
    Destination(
        CATALOGUE,
        N_("Authorities"),
        N_("Names, descriptors and global changes"),
        "authority.screen:AuthorityScreen",
        rights=(Right.AUTHORITIES, Right.CHANGE),
    ),
    Destination(
        DAILY,
        N_("Acquisitions"),
        N_("Orders, funds, suppliers, shelf check"),
        "acquisitions.screen:AcquisitionsScreen",
        rights=(Right.ORDER, Right.APPROVE, Right.FUNDS, Right.COPIES, Right.SETTINGS),
    ),
    Destination(
        DAILY,
        N_("Circulation"),
        N_("The loans desk, readers, reservations"),
        "circulation.screen:CirculationScreen",
        rights=(Right.LEND, Right.READERS, Right.HISTORY, Right.SETTINGS),
        is_used=lambda catalogue: answers(catalogue).lends,
    ),
    Destination(
        DAILY,
        N_("Journals"),
        N_("Check-in, claims, binding, renewals"),
        "serials.screen:SerialsScreen",
        rights=(Right.SERIALS, Right.ORDER),
        is_used=lambda catalogue: answers(catalogue).takes_journals,
    ),
    Destination(
        PUBLISHING,
        N_("Statistics"),
        N_("The collection and the work done"),
        "printing.statistics:StatisticsScreen",
    ),
    Destination(
        CATALOGUE,
        N_("History"),
        N_("Undo changes, restore deleted records"),
        "history.changes:ChangesScreen",
        rights=(Right.KEY, Right.CHANGE, Right.DELETE),
    ),
    Destination(
        LIBRARY,
        N_("Library profile"),
        N_("Lookup tables, shortcuts, defaults"),
        "profile.screen:ProfileScreen",
        rights=(Right.SETTINGS,),
    ),
    Destination(LIBRARY, N_("Upkeep"), N_("Backups, verifying, language · idioma"), "upkeep:UpkeepScreen"),
    Destination(LIBRARY, N_("Staff"), N_("Accounts, roles, signing out"), "staff.screen:StaffScreen"),
    Destination(
        PUBLISHING, N_("Web catalogue"), N_("The readers' site, PINs, suggestions"), "web.screen:WebScreen"
    ),
    Destination(LIBRARY, N_("Help"), N_("The manual"), "manual:ManualScreen", letter="?"),
)
