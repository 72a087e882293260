"""The list of things to do that each area's first screen shows."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text
from textual.events import Callback
from textual.widgets import OptionList

from screens.widgets.plain import plain


class TaskList(OptionList):
    DEFAULT_CSS = """
    TaskList, TaskList:focus {
        margin: 1 2; background: $background; background-tint: $foreground 0%;
        text-wrap: nowrap; text-overflow: ellipsis;
    }
    """

    def __init__(self, tasks: Sequence[tuple[str, str, Callable[[], Any]]]) -> None:
        """Each task is its title, a line about it, and what starts it."""
        self._starts = [start for _title, _about, start in tasks]
        width = max(len(title) for title, _about, _start in tasks) + 3
        lines = (
            Text.assemble(plain(title.ljust(width)), plain(about, "dim")) for title, about, _start in tasks
        )
        super().__init__(*lines, compact=True)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        event.stop()
        # Run by the page, which shows any refusal.
        self.screen.post_message(Callback(self._starts[event.option_index]))
