"""Where the menu and the command palette lead. A screen's module is imported when it is opened."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from textual.app import App

from workstation.files import forget_inputs
from workstation.language import N_


@dataclass(frozen=True, slots=True)
class Destination:
    name: str
    title: str
    about: str
    screen: str
    """`module:Class`, of a screen that needs no arguments."""

    def open(self, app: App[Any]) -> None:
        forget_inputs()
        module, _, name = self.screen.partition(":")
        app.push_screen(getattr(import_module(f"screens.{module}"), name)())


DESTINATIONS = (
    Destination(
        "new", N_("New record"), N_("Key a book, an article, a thesis…"), "entry.choose:ChooseWorksheet"
    ),
    Destination(
        "consult", N_("Consult"), N_("Search, browse and edit records"), "consult.screen:ConsultScreen"
    ),
    Destination(
        "print", N_("Print"), N_("Indexes, bulletins, cards and labels"), "printing.screen:PrintScreen"
    ),
    Destination(
        "import",
        N_("Import"),
        N_("MARC, CDS/ISIS, spreadsheets, citations"),
        "exchange.importing:ImportScreen",
    ),
    Destination(
        "export", N_("Export"), N_("Write records for another system"), "exchange.exporting:ExportScreen"
    ),
    Destination(
        "queue",
        N_("Held records"),
        N_("Imported records that wait for a decision"),
        "duplicates.queue:QueueScreen",
    ),
    Destination(
        "duplicates", N_("Duplicates"), N_("Compare and merge likely pairs"), "duplicates.pairs:PairsScreen"
    ),
    Destination(
        "checks", N_("Checks"), N_("Review sheet, findings, automaton"), "checking.screen:CheckingScreen"
    ),
    Destination(
        "authority",
        N_("Authorities"),
        N_("Names, descriptors and global changes"),
        "authority.screen:AuthorityScreen",
    ),
    Destination(
        "acquisitions",
        N_("Acquisitions"),
        N_("Orders, funds, suppliers, shelf check"),
        "acquisitions.screen:AcquisitionsScreen",
    ),
    Destination(
        "statistics",
        N_("Statistics"),
        N_("The collection and the work done"),
        "printing.statistics:StatisticsScreen",
    ),
    Destination(
        "history", N_("History"), N_("Undo changes, restore deleted records"), "history.changes:ChangesScreen"
    ),
    Destination(
        "profile",
        N_("Library profile"),
        N_("Lookup tables, shortcuts, defaults"),
        "profile.screen:ProfileScreen",
    ),
    Destination("upkeep", N_("Upkeep"), N_("Backups, verifying, language · idioma"), "upkeep:UpkeepScreen"),
    Destination("help", N_("Help"), N_("The manual"), "manual:ManualScreen"),
)
