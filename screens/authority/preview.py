"""What a change would do to the records, shown before it is made."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from screens.dialogs import Working
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.intake.headings import Done, preview_moves, used_elsewhere
from workstation.intake.previewing import Preview
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.record.authority import Authority


class ChangePreview(Page[Done | None]):
    CSS_PATH = STYLES / "authority.tcss"
    HEADING = N_("Preview")
    MANUAL = "global-changes"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "apply", N_("Apply"))]

    def __init__(
        self, what: str, preview: Callable[[Progress], Preview], apply: Callable[[Progress], Done]
    ) -> None:
        super().__init__()
        self._what, self._preview, self._apply = what, preview, apply
        self.ready: Preview | None = None

    def compose_body(self) -> ComposeResult:
        yield Static(id="standing")
        with VerticalScroll():
            yield Static(id="examples")

    def on_mount(self) -> None:
        self.call_later(self.prepare)

    def prepare(self) -> None:
        self.app.push_screen(Working(_("Preparing the preview…"), self._preview), self._show)

    def remarks(self) -> list[str]:
        return []

    def _show(self, preview: Preview | None) -> None:
        self.ready = preview
        if preview is None:
            self.call_later(self.action_back)
            return
        lines = [plain(self._what, "bold"), plain(str(preview)), *map(plain, self.remarks())]
        self.query_one("#standing", Static).update(Text("\n").join(lines))
        theme = self.app.current_theme
        colours = {"  -": theme.error or "", "  +": theme.success or ""}
        lines = [plain(line, colours.get(line[:3], "bold")) for line in preview.lines()]
        if more := preview.records - len(preview.examples):
            lines.append(plain(_("… and {count} more").format(count=more)))
        self.query_one("#examples", Static).update(Text("\n").join(lines))
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self.ready and self.ready.records) if action == "apply" else True

    def action_apply(self) -> None:
        def ended(done: Done | None) -> None:
            if done:
                self.call_later(self._leave, done)

        self.app.push_screen(Working(_("Changing records"), self._apply), ended)

    def _leave(self, done: Done) -> None:
        self.dismiss(done)


class MovePreview(ChangePreview):
    """Renaming, merging or removing headings. `work` is told whether to reach every thesaurus."""

    MANUAL = "authorities"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("t", "everywhere", N_("All thesauri"))]

    def __init__(
        self,
        what: str,
        old: Sequence[Authority],
        new: Authority | None,
        work: Callable[[bool, Progress], Done],
    ) -> None:
        def preview(progress: Progress) -> Preview:
            self._elsewhere = used_elsewhere(self.catalogue, old) if new else ""
            return preview_moves(self.catalogue, old, new, everywhere=self._everywhere, progress=progress)

        super().__init__(what, preview, lambda progress: work(self._everywhere, progress))
        self._everywhere, self._elsewhere = False, ""

    def remarks(self) -> list[str]:
        how = _("They are included.") if self._everywhere else _("T includes them.")
        return [f"{self._elsewhere} {how}"] if self._elsewhere else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "everywhere":
            return bool(self._elsewhere)
        # The authority file changes even when no record does.
        return self.ready is not None if action == "apply" else True

    def action_everywhere(self) -> None:
        self._everywhere = not self._everywhere
        self.prepare()
