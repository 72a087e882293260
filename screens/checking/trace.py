"""A record's path through the tables."""

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from screens.page import Page
from screens.widgets.plain import plain
from workstation.checks.trace import FAULT_MARK, trace_lines
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.marc import Record


class TraceScreen(Page[None]):
    HEADING = N_("Trace")
    MANUAL = "checks"
    DEFAULT_CSS = "TraceScreen VerticalScroll { padding: 0 1; }"

    def __init__(self, record: Record, worksheet: str = "") -> None:
        super().__init__()
        self._record = record
        self._worksheet = worksheet

    def compose_body(self) -> ComposeResult:
        with VerticalScroll():
            yield Static(id="trace")

    def on_mount(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {summary.title(self._record)}")
        self.background(lambda: list(trace_lines(self._record, self._worksheet)), self._show)

    def _show(self, lines: list[str]) -> None:
        def style(line: str) -> str:
            if not line.startswith(" "):
                return "bold"
            return self.colour("error") if line.lstrip().startswith(FAULT_MARK) else ""

        self.query_one("#trace", Static).update(Text("\n").join(plain(line, style(line)) for line in lines))
