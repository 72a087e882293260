"""The first and last line of every screen."""

from collections.abc import Callable

from textual.content import Content
from textual.widget import Widget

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
        self._place = "" if catalogue.read_only else f"{catalogue.path.stem} · {catalogue.operator}"

    def set_heading(self, heading: str) -> None:
        self._heading = heading
        self.refresh()

    def render(self) -> Content:
        left = Content.assemble(("Asiento", "bold $primary"), "  ", (printable(self._heading), "bold"))
        right = Content.styled(printable(self._place), "$text-muted")
        room = self.size.width - left.cell_length - right.cell_length
        return Content.assemble(left, " " * room, right) if room > 1 else left


class KeyBar(Widget):
    """The keys that work now, in the interface's language. Those that do not fit are in the palette."""

    def __init__(self, keys: Callable[[], list[tuple[str, str]]]) -> None:
        super().__init__()
        self._keys = keys

    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda _screen: self.refresh())

    def render(self) -> Content:
        def drawn(keys: list[tuple[str, str]]) -> Content:
            return Content("  ").join(
                Content.assemble((key, "bold $accent"), " ", what) for key, what in keys
            )

        keys = [*self._keys(), ("^P", _("More"))]
        # Help stays first, and Back and the palette last.
        while len(keys) > 3 and drawn(keys).cell_length > self.size.width:
            del keys[-3]
        return drawn(keys)
