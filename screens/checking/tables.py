"""The automaton's tables: read one, try a value on it, save its drawing."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input, Static

from screens.dialogs import AskPath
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
    SEARCH = N_("Find a table by tag or name")
    EMPTY = N_("No table has that name.")
    NEED_A_ROW = ("save",)
    PANE = 1
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown", "turn_pane(1)", N_("Scroll"), priority=True),
        Binding("pageup", "turn_pane(-1)", priority=True),
        Binding("ctrl+s", "save", N_("Save the drawing")),
    ]

    def compose_body(self) -> ComposeResult:
        yield from super().compose_body()
        hint = _("Tab, then a value to try; or indicators and codes: 10 $a $b")
        yield Input(placeholder=hint, compact=True, id="try", select_on_focus=False)
        yield Static(classes="foot")

    def fetch(self) -> list[NamedTable]:
        sought = fold(self.sought)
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

    def go_to(self, row: int) -> None:
        super().go_to(row)
        self.on_input_changed()

    def on_input_changed(self) -> None:
        typed, text = self.query_one("#try", Input).value, plain("")
        if typed and self.items:
            line, accepted = tried(self.current.make(), typed)
            text = plain(line, self.colour("secondary" if accepted else "error"))
        self.query_one(".foot", Static).update(text)

    def action_save(self) -> None:
        named = self.current

        def write(path: Path) -> str:
            write_lines(dot_lines(named.make(), named.name), path)
            return _("Written to {path}.").format(path=path)

        self.ask(
            AskPath(_("Write the Graphviz drawing to:"), f"{named.name.replace('/', '-')}.dot"),
            lambda path: self.background(partial(write, path), self.notify),
        )
