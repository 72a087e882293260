"""One labelled line of a small form."""

from collections.abc import Iterable
from typing import Any

from textual.containers import Horizontal
from textual.widgets import Checkbox, Input, Label, Select

from screens.widgets.plain import plain
from workstation.language import _


def select(choices: Iterable[tuple[str, str]], chosen: str = "") -> Select[str]:
    options = [(plain(label), value) for label, value in choices]
    return Select(options, allow_blank=False, value=chosen or options[0][1])


class YesNo(Checkbox):
    """Says its state in a word, since Textual's box changes only its colour."""

    def on_mount(self) -> None:
        self.watch(self, "value", self._say)

    def _say(self, value: bool) -> None:
        self.BUTTON_INNER = "X" if value else " "
        self.label = _("yes") if value else _("no")


class Choice(Horizontal):
    DEFAULT_CSS = """
    Choice { height: 1; }
    Choice > Label { width: 17; color: $text-muted; }
    Choice:focus-within > Label { color: $accent; text-style: bold; }
    Choice > Input, Choice > Select, Choice > Checkbox { width: 1fr; max-width: 61; }
    """

    def __init__(self, name: str, label: str, control: Input | Select[str] | Checkbox) -> None:
        control.id, control.compact = name, True
        super().__init__(Label(plain(label)), control)
        self.choice = name
        self._control = control

    @property
    def value(self) -> Any:
        return self._control.value
