"""The automaton's tables: read one, try a value on it, save its drawing."""

from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import Input, OptionList, Static

from screens.checking.page import ChecksPage
from screens.dialogs import AskPath
from screens.widgets.plain import plain
from workstation.automaton.drawing import dot_lines, table_lines
from workstation.automaton.named import NamedTable, named_tables, tried
from workstation.language import N_, _
from workstation.listings.products.extracts import write_lines
from workstation.record.text import fold


class TablesScreen(ChecksPage):
    HEADING = N_("Tables of the automaton")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)", N_("Choose"), key_display="↑↓", priority=True),
        Binding("up", "move(-1)", priority=True),
        Binding("pagedown", "page(1)", N_("Scroll"), priority=True),
        Binding("pageup", "page(-1)", priority=True),
        Binding("ctrl+s", "save", N_("Save the drawing")),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._all = list(named_tables())
        self._listed: list[NamedTable] = []

    def compose_body(self) -> ComposeResult:
        yield Input(placeholder=_("Find a table by tag or name"), compact=True, id="find")
        with Horizontal(classes="whole"):
            names = OptionList(compact=True)
            names.can_focus = False
            yield names
            with VerticalScroll(can_focus=False):
                yield Static(id="table")
        yield Input(
            placeholder=_("Tab, then a value to try; or indicators and codes: 10 $a $b"),
            compact=True,
            id="try",
        )
        yield Static(classes="foot")

    def on_mount(self) -> None:
        self._list("")

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input.id == "find":
            self._list(fold(event.value))
        else:
            self._try()

    def _list(self, sought: str) -> None:
        found = [named for named in self._all if sought in fold(f"{named.name} {named.about}")]
        self._listed = sorted(found, key=lambda named: not fold(named.name).startswith(sought))
        names = self.query_one(OptionList)
        names.set_options(plain(named.name) for named in self._listed)
        names.highlighted = 0
        self.on_option_list_option_highlighted()

    @property
    def _named(self) -> NamedTable | None:
        return self._listed[self.query_one(OptionList).highlighted or 0] if self._listed else None

    def on_option_list_option_highlighted(self) -> None:
        text = plain(_("No table has that name."))
        if named := self._named:
            text = plain(f"{named.about}\n", "bold") + plain(
                f"{named.pattern}\n" * bool(named.pattern), self.colour("")
            )
            text += plain("\n".join(["", *table_lines(named.make(), widest_input=16)]), "not bold")
        self.query_one("#table", Static).update(text)
        self.query_one(VerticalScroll).scroll_home(animate=False)
        self._try()

    def _try(self) -> None:
        typed, text = self.query_one("#try", Input).value, plain("")
        if typed and self._named:
            line, accepted = tried(self._named.make(), typed)
            text = plain(line, self.colour("" if accepted else "error"))
        self.query_one(".foot", Static).update(text)

    def action_move(self, step: int) -> None:
        names = self.query_one(OptionList)
        (names.action_cursor_down if step > 0 else names.action_cursor_up)()

    def action_page(self, step: int) -> None:
        table = self.query_one(VerticalScroll)
        table.scroll_relative(y=step * (table.size.height - 1), animate=False)

    def action_save(self) -> None:
        if (named := self._named) is None:
            return

        def save(path: Path | None) -> None:
            if path:
                self.background(
                    lambda: write_lines(dot_lines(named.make(), named.name), path),
                    lambda _none: self.app.notify(_("Written to {path}.").format(path=path)),
                )

        self.app.push_screen(
            AskPath(_("Write the Graphviz drawing to:"), f"{named.name.replace('/', '-')}.dot"), save
        )
