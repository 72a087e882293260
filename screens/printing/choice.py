"""One labelled line of a small form."""

from collections.abc import Iterable
from typing import Any

from textual.containers import Horizontal
from textual.widgets import Checkbox, Input, Label, Select

from screens.widgets.plain import plain
from workstation.language import _


def select(choices: Iterable[tuple[str, str]]) -> Select[str]:
    return Select([(plain(label), value) for label, value in choices], allow_blank=False)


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
        self._say_state()

    @property
    def value(self) -> Any:
        return self._control.value

    def on_checkbox_changed(self) -> None:
        self._say_state()

    def _say_state(self) -> None:
        # The box itself changes only its colour.
        if isinstance(self._control, Checkbox):
            self._control.label = _("yes") if self._control.value else _("no")
