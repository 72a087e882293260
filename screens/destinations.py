"""Where the menu and the command palette lead. A screen's module is imported when it is opened."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from textual.app import App

from workstation.files import forget_inputs
from workstation.language import N_


@dataclass(frozen=True, slots=True)
class Destination:
    title: str
    about: str
    screen: str
    """`module:Class`, of a screen that needs no arguments."""
    letter: str = ""

    def open(self, app: App[Any]) -> None:
        forget_inputs()
        module, _, name = self.screen.partition(":")
        app.push_screen(getattr(import_module(f"screens.{module}"), name)())


DESTINATIONS = (
    Destination(N_("New record"), N_("Key a book, an article, a thesis…"), "entry.choose:ChooseWorksheet"),
    Destination(N_("Consult"), N_("Search, browse and edit records"), "consult.screen:ConsultScreen"),
    Destination(N_("Print"), N_("Indexes, bulletins, cards and labels"), "printing.screen:PrintScreen"),
    Destination(
        N_("Import"), N_("MARC, CDS/ISIS, spreadsheets, citations"), "exchange.importing:ImportScreen"
    ),
    Destination(N_("Export"), N_("Write records for another system"), "exchange.exporting:ExportScreen"),
    Destination(
        N_("Held records"), N_("Imported records that wait for a decision"), "duplicates.queue:QueueScreen"
    ),
    Destination(N_("Duplicates"), N_("Compare and merge likely pairs"), "duplicates.pairs:PairsScreen"),
    Destination(N_("Checks"), N_("Review sheet, findings, automaton"), "checking.screen:CheckingScreen"),
    Destination(
        N_("Authorities"), N_("Names, descriptors and global changes"), "authority.screen:AuthorityScreen"
    ),
    Destination(
        N_("Acquisitions"),
        N_("Orders, funds, suppliers, shelf check"),
        "acquisitions.screen:AcquisitionsScreen",
    ),
    Destination(
        N_("Circulation"), N_("The loans desk, readers, reservations"), "circulation.screen:CirculationScreen"
    ),
    Destination(N_("Journals"), N_("Check-in, claims, binding, renewals"), "serials.screen:SerialsScreen"),
    Destination(
        N_("Statistics"), N_("The collection and the work done"), "printing.statistics:StatisticsScreen"
    ),
    Destination(N_("History"), N_("Undo changes, restore deleted records"), "history.changes:ChangesScreen"),
    Destination(
        N_("Library profile"), N_("Lookup tables, shortcuts, defaults"), "profile.screen:ProfileScreen"
    ),
    Destination(N_("Upkeep"), N_("Backups, verifying, language · idioma"), "upkeep:UpkeepScreen"),
    Destination(N_("Help"), N_("The manual"), "manual:ManualScreen", letter="?"),
)
