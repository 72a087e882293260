"""The automaton's tables: read one, try a value on it, save its drawing."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.dialogs import AskPath
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.automaton.drawing import dot_lines, table_lines
from workstation.automaton.named import NamedTable, named_tables, tried
from workstation.language import N_, _
from workstation.listings.products.extracts import write_lines
from workstation.record.text import fold


class TablesScreen(ListPage[NamedTable]):
    HEADING = N_("Tables of the automaton")
    MANUAL = "checks"
    EMPTY = N_("No table has that name.")
    NEED_A_ROW = ("save",)
    PANE = 1
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown", "turn_pane(1)", N_("Scroll"), priority=True),
        Binding("pageup", "turn_pane(-1)", priority=True),
        Binding("ctrl+s", "save", N_("Save the drawing")),
    ]

    boxes: Boxes

    def make_boxes(self) -> Boxes:
        return Boxes(
            Box("sought", _("Search"), placeholder=_("Find a table by tag or name")),
            Box(
                "tried",
                _("Value"),
                placeholder=_("Tab, then a value to try; or indicators and codes: 10 $a $b"),
            ),
        )

    def boxes_changed(self) -> None:
        self.reload(row=0 if self.boxes.row.name == "sought" else None)

    def fetch(self) -> list[NamedTable]:
        sought = fold(self.boxes["sought"])
        found = [named for named in named_tables() if sought in fold(f"{named.name} {named.about}")]
        return sorted(found, key=lambda named: not fold(named.name).startswith(sought))

    def cells(self, item: NamedTable) -> list[Cell]:
        return [item.name]

    def detail(self, item: NamedTable) -> Text:
        return Text.assemble(
            plain(f"{item.about}\n", "bold"),
            plain(f"{item.pattern}\n" * bool(item.pattern), self.colour("secondary")),
            plain("\n".join(["", *table_lines(item.make(), widest_input=16)])),
        )

    def describe(self, item: NamedTable) -> None:
        super().describe(item)
        line, accepted = tried(item.make(), typed) if (typed := self.boxes["tried"]) else ("", True)
        self.stand(line, "" if accepted else self.colour("error"))

    def action_save(self) -> None:
        named = self.current

        def write(path: Path) -> str:
            write_lines(dot_lines(named.make(), named.name), path)
            return _("Written to {path}.").format(path=path)

        self.ask(
            AskPath(_("Write the Graphviz drawing to:"), f"{named.name.replace('/', '-')}.dot"),
            lambda path: self.background(partial(write, path), self.notify),
        )
