"""Choosing the file to import: type its path, or walk the folders."""

import os
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.events import Key, Paste
from textual.widgets import OptionList, Static

from screens.exchange.sample import SampleScreen
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.language import N_, _
from workstation.record.text import fold

_MOST_LISTED = 500


def _entries(typed: str) -> list[str]:
    """The names in the typed folder that hold the rest of what was typed; folders end in a slash."""
    folder, name = os.path.split(os.path.expanduser(typed))
    try:
        with os.scandir(folder or ".") as found:
            names = [
                entry.name + os.sep * entry.is_dir()
                for entry in found
                if fold(name) in fold(entry.name) and (name.startswith(".") or not entry.name.startswith("."))
            ]
    except (OSError, ValueError):
        return []
    names.sort(key=lambda found: (found.rstrip(os.sep) != name, not found.endswith(os.sep), fold(found)))
    return ([] if name else [os.pardir + os.sep]) + names[:_MOST_LISTED]


class ImportScreen(Page[None]):
    HEADING = N_("Import")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "move(-1)", priority=True),
        Binding("down", "move(1)", priority=True),
        Binding("pageup", "move(-10)", priority=True),
        Binding("pagedown", "move(10)", priority=True),
    ]

    _listed: tuple[str, list[str]] = ("", [])
    """What had been typed, and the names found for it."""

    def compose_body(self) -> ComposeResult:
        self._path = Boxes(Box("path", _("File")))
        self._form = Form(self._path, self._list, self._open)
        with Vertical(classes="exchange"):
            yield self._form
            hint = _("Type to narrow the list, or paste a path. Enter shows the file first.")
            yield Static(plain(hint), classes="said")
            folder = OptionList(id="folder", compact=True, classes="ruled")
            folder.can_focus = False
            yield folder

    def on_mount(self) -> None:
        self._enter(os.getcwd())
        self._list()

    def _enter(self, folder: str) -> None:
        self._path.write(os.path.join(folder, ""))
        self._form.redraw()

    async def typed(self, event: Key | Paste) -> bool:
        # The arrows are for the list, even when the path takes two lines.
        return not (isinstance(event, Key) and event.key in ("up", "down")) and await super().typed(event)

    @property
    def _typed(self) -> str:
        """A path that was pasted or dropped after the proposed folder starts afresh."""
        text: str = self._path["path"].strip()
        text = text.rpartition(f"{os.sep}'")[2].removesuffix("'") if text.endswith("'") else text
        if os.sep * 2 in text:
            return os.sep + text.rpartition(os.sep * 2)[2]
        return (
            "~" + os.sep + text.rpartition(f"{os.sep}~{os.sep}")[2] if f"{os.sep}~{os.sep}" in text else text
        )

    def _list(self) -> None:
        typed = self._typed
        self.background(lambda: (typed, _entries(typed)), self._show, group="folder")

    def _show(self, listed: tuple[str, list[str]]) -> None:
        if listed == self._listed or listed[0] != self._typed:
            return
        self._listed = listed
        folder = self.query_one(OptionList).set_options(plain(name) for name in listed[1])
        folder.highlighted = 0 if listed[1] else None

    def action_move(self, step: int) -> None:
        folder = self.query_one(OptionList)
        if folder.option_count:
            folder.highlighted = max(0, min((folder.highlighted or 0) + step, folder.option_count - 1))

    def on_option_list_option_selected(self) -> None:
        self._open()
        self._list()

    def _open(self) -> None:
        typed = self._typed
        if self._listed[0] != typed:
            self._show((typed, _entries(typed)))
        names = self._listed[1]
        if not names:
            self.complain(_("There is no file {path}.").format(path=typed))
            return
        name = names[self.query_one(OptionList).highlighted or 0]
        path = os.path.abspath(os.path.join(os.path.dirname(os.path.expanduser(typed)), name))
        if name.endswith(os.sep):
            self._enter(path)
        else:
            self.ask(SampleScreen(Path(path)), lambda _imported: self.dismiss())
