"""The first and last line of every screen."""

from collections.abc import Callable

from textual.content import Content
from textual.events import Click, Key
from textual.widget import Widget

from workstation.access.door import may
from workstation.language import _
from workstation.record.text import printable
from workstation.store.catalogue import Catalogue

_KEY_NAMES = {
    "escape": "Esc", "delete": "Del", "insert": "Ins", "pageup": "PgUp", "pagedown": "PgDn",
    "up": "↑", "down": "↓", "left": "←", "right": "→", "slash": "/", "plus": "+", "minus": "-",
}  # fmt: skip


def key_label(key: str) -> str:
    """`ctrl+s` is `^S`."""
    *modifiers, name = key.split("+")
    prefix = "".join("^" if modifier == "ctrl" else f"{modifier.title()}+" for modifier in modifiers)
    return prefix + (_("Space") if name == "space" else _KEY_NAMES.get(name, name.title()))


class TitleBar(Widget):
    def __init__(self, heading: str, catalogue: Catalogue) -> None:
        super().__init__()
        self._heading = heading
        self._catalogue = catalogue

    def set_heading(self, heading: str) -> None:
        self._heading = heading
        self.refresh()

    def render(self) -> Content:
        left = Content.assemble(("Asiento", "bold $primary"), "  ", (printable(self._heading), "bold"))
        catalogue = self._catalogue
        at_work = not catalogue.read_only and may(catalogue)
        place = f"{catalogue.path.stem} · {catalogue.operator}" if at_work else ""
        right = Content.styled(printable(place), "$text-muted")
        room = self.size.width - left.cell_length - right.cell_length
        return Content.assemble(left, " " * room, right) if room > 1 else left


class Buttons(Widget):
    """A line that names keys, each as its key, its label and what it does. A click presses the key."""

    ALLOW_SELECT = False
    GAP = "   "

    def __init__(self, keys: Callable[[], list[tuple[str, str, str]]]) -> None:
        super().__init__()
        self._keys = keys

    def _shown(self) -> list[tuple[str, Content]]:
        return [
            (key, Content.assemble((label, "bold $accent"), " ", what)) for key, label, what in self._keys()
        ]

    def _joined(self, shown: list[tuple[str, Content]]) -> Content:
        return Content(self.GAP).join(text for _key, text in shown)

    def render(self) -> Content:
        return self._joined(self._shown())

    def on_click(self, event: Click) -> None:
        x = event.x - self.gutter.left
        for key, text in self._shown():
            if 0 <= x < text.cell_length:
                self.app.post_message(Key(key, None))
            x -= text.cell_length + len(self.GAP)


class KeyBar(Buttons):
    """The keys that work now, in the interface's language. Those that do not fit are in the palette."""

    GAP = "  "

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _screen: self.refresh())

    def _shown(self) -> list[tuple[str, Content]]:
        shown = [*super()._shown(), ("ctrl+p", Content.assemble(("^P", "bold $accent"), " ", _("More")))]
        # Help stays first, and Back and the palette last.
        while len(shown) > 3 and self._joined(shown).cell_length > self.size.width:
            del shown[-3]
        return shown


def buttons(hint: str, *keys: str) -> Buttons:
    """From a hint such as `Enter accepts   Esc cancels`, and the keys that it names."""
    named = [part.partition(" ") for part in hint.split(Buttons.GAP)]
    return Buttons(lambda: [(key, label, what) for key, (label, _, what) in zip(keys, named, strict=True)])
