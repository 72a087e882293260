"""A record's path through the tables."""

from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.checks.trace import FAULT_MARK, trace_lines
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.marc import Record


class TraceScreen(ListPage[str]):
    HEADING = N_("Trace")
    MANUAL = "checks"
    WRAPS = SLOW = True

    def __init__(self, record: Record, worksheet: str = "") -> None:
        super().__init__()
        self._record = record
        self._worksheet = worksheet

    def on_mount(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {summary.title(self._record)}")

    def fetch(self) -> list[str]:
        return list(trace_lines(self._record, self._worksheet))

    def cells(self, item: str) -> list[Cell]:
        if not item.startswith(" "):
            return [plain(item, "bold")]
        return [plain(item, self.colour("error") if item.lstrip().startswith(FAULT_MARK) else "")]
