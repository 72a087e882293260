"""What an import did, and the way on to the records it held."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.widgets import Static

from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.intake.files import FileImport, tally_line
from workstation.language import N_, _, format_count


class ReportScreen(Page[None]):
    HEADING = N_("Import report")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "held", N_("Held records")),
        Binding("enter", "back"),
    ]

    def __init__(self, job: FileImport, remark: str, *, can_review: bool) -> None:
        super().__init__()
        self._job = job
        self._remark = remark
        self._can_review = can_review and job.tally.held > 0

    def compose_body(self) -> ComposeResult:
        tally = self._job.tally
        lines = self._job.report()
        if tally.with_findings:
            line = _("Accepted with errors or warnings: {count}. Checks lists them.")
            lines.append(line.format(count=format_count(tally.with_findings)))
        first = [tally_line(tally), self._remark, _("Enter opens the held records.") * self._can_review]
        with Vertical(classes="exchange"):
            yield Static(plain("\n".join(filter(None, first))), id="tally")
            with VerticalScroll(classes="ruled") as details:
                details.border_title = plain(self._job.reading.source.path.name)
                yield Static(plain("\n".join(lines)))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return action != "held" or self._can_review

    def action_held(self) -> None:
        from screens.duplicates.queue import QueueScreen

        self.app.push_screen(QueueScreen())
