"""Choosing the file to import: type its path, or walk the folders."""

import os
from pathlib import Path

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.events import Key, Paste
from textual.widgets import Static

from screens.exchange.sample import SampleScreen
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.inset import InsetList
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.language import N_, _
from workstation.record.text import fold
from workstation.typed_paths import cleaned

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
    except OSError, ValueError:
        return []
    names.sort(key=lambda found: (found.rstrip(os.sep) != name, not found.endswith(os.sep), fold(found)))
    return ([] if name else [os.pardir + os.sep]) + names[:_MOST_LISTED]


class ImportScreen(Page[None]):
    HEADING = N_("Import")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"

    _listed: tuple[str, list[str]] = ("", [])
    """What had been typed, and the names found for it."""

    def compose_body(self) -> ComposeResult:
        self._path = Boxes(Box("path", _("File")))
        self._form = Form(self._path, self._list, self._open)
        self._folder = InsetList("folder").add_class("ruled")
        self._folder.can_focus = False
        with Vertical(classes="exchange"):
            yield self._form
            hint = _("Type to narrow the list, or paste a path. Enter shows the file first.")
            yield Static(plain(hint), classes="said")
            yield self._folder

    def on_mount(self) -> None:
        self._enter(os.getcwd())
        self._list()

    def _enter(self, folder: str) -> None:
        self._path.write(os.path.join(folder, ""))
        self._form.redraw()

    async def typed(self, event: Key | Paste) -> bool:
        for_list = isinstance(event, Key) and event.key in ("up", "down", "pageup", "pagedown")
        return await (self._folder if for_list else self._form).typed(event)

    @property
    def _typed(self) -> str:
        return cleaned(self._path["path"])

    def _list(self) -> None:
        typed = self._typed
        self.background(lambda: (typed, _entries(typed)), self._show, group="folder")

    def _show(self, listed: tuple[str, list[str]]) -> None:
        if listed == self._listed or listed[0] != self._typed:
            return
        self._listed = listed
        self._folder.fill([name] for name in listed[1])
        self._folder.go_to(0)

    def _open(self) -> None:
        typed = self._typed
        if self._listed[0] != typed:
            self._show((typed, _entries(typed)))
        names = self._listed[1]
        if not names:
            self.complain(_("There is no file {path}.").format(path=typed))
            return
        name = names[self._folder.cursor]
        path = os.path.abspath(os.path.join(os.path.dirname(os.path.expanduser(typed)), name))
        if name.endswith(os.sep):
            self._enter(path)
        else:
            self.ask(SampleScreen(Path(path)), lambda _imported: self.dismiss())
