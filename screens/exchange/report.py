"""What an import did, and the ways on: its certain fixes, and the records it held."""

from functools import partial
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.widgets import Static

from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.intake.appraisal import MARGIN
from workstation.intake.files import FileImport, tally_line
from workstation.intake.fixing import fix_import, fixed_line
from workstation.language import N_, _, format_count, ngettext


def _hanging(line: str) -> RenderableType:
    """A kind's example wraps clear of its count and tag."""
    if not line.startswith(" "):
        return plain(line)
    row = Table.grid(Column(width=MARGIN, no_wrap=True), Column(ratio=1), expand=True)
    row.add_row(plain(line[:MARGIN]), plain(line[MARGIN:]))
    return row


class ReportScreen(Page[None]):
    HEADING = N_("Import report")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "held", N_("Held records")),
        Binding("enter", "back"),
        Binding("ctrl+s", "fix", N_("Fix all")),
    ]

    def __init__(self, job: FileImport, remark: str, *, can_review: bool) -> None:
        super().__init__()
        self._job = job
        self._remark = remark
        self._can_review = can_review and job.tally.held > 0
        self._fixable = job.appraisal.fixable if can_review else 0

    def compose_body(self) -> ComposeResult:
        lines = [*self._job.report(), "", *self._job.appraisal.lines()]
        if self._job.tally.with_findings:
            lines.append(_("Findings keep no record out. Checks lists each one."))
        offer = ngettext(
            "Ctrl+S applies the certain fixes to {count} record.",
            "Ctrl+S applies the certain fixes to {count} records.",
            self._fixable,
        ).format(count=format_count(self._fixable))
        with Vertical(classes="exchange"):
            yield Static(self._summary(offer * bool(self._fixable)), id="tally")
            with VerticalScroll(classes="ruled") as details:
                details.border_title = plain(self._job.reading.source.path.name)
                yield Static(Group(*map(_hanging, lines)))

    def _summary(self, fixes: str) -> Text:
        held = _("Enter opens the held records.") * self._can_review
        return plain("\n".join(filter(None, (tally_line(self._job.tally), self._remark, fixes, held))))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool | None:
        return {"held": self._can_review, "fix": self._fixable > 0}.get(action, True)

    def action_fix(self) -> None:
        def fixed(count: int) -> None:
            self._fixable = 0
            self.query_one("#tally", Static).update(self._summary(fixed_line(count)))
            self.refresh_bindings()

        work = partial(fix_import, self.catalogue, self._job.tally.change or 0)
        self.with_progress(_("Checking"), work, fixed)

    def action_held(self) -> None:
        from screens.duplicates.queue import QueueScreen

        self.app.push_screen(QueueScreen())
