"""Where the menu and the command palette lead. A screen's module is imported when it is opened."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from textual.app import App

from workstation.access.rights import Right
from workstation.files import forget_inputs
from workstation.language import N_


@dataclass(frozen=True, slots=True)
class Destination:
    title: str
    about: str
    screen: str
    """`module:Class`, of a screen that needs no arguments."""
    letter: str = ""
    rights: tuple[Right, ...] = ()
    """It is offered to whoever has any of these; with none, to all the staff."""

    def open(self, app: App[Any]) -> None:
        forget_inputs()
        module, _, name = self.screen.partition(":")
        app.push_screen(getattr(import_module(f"screens.{module}"), name)())


DESTINATIONS = (
    Destination(
        N_("New record"),
        N_("Key a book, an article, a thesis…"),
        "entry.choose:ChooseWorksheet",
        rights=(Right.KEY,),
    ),
    Destination(N_("Consult"), N_("Search, browse and edit records"), "consult.screen:ConsultScreen"),
    Destination(N_("Print"), N_("Indexes, bulletins, cards and labels"), "printing.screen:PrintScreen"),
    Destination(
        N_("Import"),
        N_("MARC, CDS/ISIS, spreadsheets, citations"),
        "exchange.importing:ImportScreen",
        rights=(Right.IMPORT, Right.CHANGE),
    ),
    Destination(N_("Export"), N_("Write records for another system"), "exchange.exporting:ExportScreen"),
    Destination(
        N_("Held records"),
        N_("Imported records that wait for a decision"),
        "duplicates.queue:QueueScreen",
        rights=(Right.IMPORT,),
    ),
    Destination(
        N_("Duplicates"),
        N_("Compare and merge likely pairs"),
        "duplicates.pairs:PairsScreen",
        rights=(Right.DELETE,),
    ),
    Destination(
        N_("Checks"),
        N_("Review sheet, findings, automaton"),
        "checking.screen:CheckingScreen",
        rights=(Right.KEY, Right.REVISE),
    ),
    Destination(
        N_("Authorities"),
        N_("Names, descriptors and global changes"),
        "authority.screen:AuthorityScreen",
        rights=(Right.AUTHORITIES, Right.CHANGE),
    ),
    Destination(
        N_("Acquisitions"),
        N_("Orders, funds, suppliers, shelf check"),
        "acquisitions.screen:AcquisitionsScreen",
        rights=(Right.ORDER, Right.APPROVE, Right.FUNDS, Right.COPIES, Right.SETTINGS),
    ),
    Destination(
        N_("Circulation"),
        N_("The loans desk, readers, reservations"),
        "circulation.screen:CirculationScreen",
        rights=(Right.LEND, Right.READERS, Right.HISTORY, Right.SETTINGS),
    ),
    Destination(
        N_("Journals"),
        N_("Check-in, claims, binding, renewals"),
        "serials.screen:SerialsScreen",
        rights=(Right.SERIALS, Right.ORDER),
    ),
    Destination(
        N_("Statistics"), N_("The collection and the work done"), "printing.statistics:StatisticsScreen"
    ),
    Destination(
        N_("History"),
        N_("Undo changes, restore deleted records"),
        "history.changes:ChangesScreen",
        rights=(Right.KEY, Right.CHANGE, Right.DELETE),
    ),
    Destination(
        N_("Library profile"),
        N_("Lookup tables, shortcuts, defaults"),
        "profile.screen:ProfileScreen",
        rights=(Right.SETTINGS,),
    ),
    Destination(N_("Upkeep"), N_("Backups, verifying, language · idioma"), "upkeep:UpkeepScreen"),
    Destination(N_("Staff"), N_("Accounts, roles, signing out"), "staff.screen:StaffScreen"),
    Destination(N_("Help"), N_("The manual"), "manual:ManualScreen", letter="?"),
)
