"""What a change would do to the records, shown before it is made."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from screens.page import Page
from screens.widgets.plain import plain
from workstation.intake.headings import Done, preview_moves, used_elsewhere
from workstation.intake.previewing import Preview
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.record.authority import Authority


class ChangePreview(Page[Done | None]):
    DEFAULT_CSS = """
    ChangePreview VerticalScroll { padding: 0 1; }
    ChangePreview #standing { height: auto; padding: 0 1; background: $surface; }
    """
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
        self.with_progress(_("Preparing the preview…"), self._preview, self._show, self.action_back)

    def remarks(self) -> list[str]:
        return []

    def _show(self, preview: Preview) -> None:
        self.ready = preview
        lines = [plain(self._what, "bold"), plain(str(preview)), *map(plain, self.remarks())]
        self.query_one("#standing", Static).update(Text("\n").join(lines))
        colours = {"  -": self.colour("error"), "  +": self.colour("success")}
        lines = [plain(line, colours.get(line[:3], "bold")) for line in preview.lines()]
        if more := preview.records - len(preview.examples):
            lines.append(plain(_("… and {count} more").format(count=more)))
        self.query_one("#examples", Static).update(Text("\n").join(lines))
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self.ready and self.ready.records) if action == "apply" else True

    def action_apply(self) -> None:
        self.with_progress(_("Changing records"), self._apply, self.dismiss)


class MovePreview(ChangePreview):
    """Renaming, merging or removing headings. `work` is given `everywhere` and `progress`."""

    MANUAL = "authorities"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("t", "everywhere", N_("All thesauri"))]

    def __init__(
        self, what: str, old: Sequence[Authority], new: Authority | None, work: Callable[..., Done]
    ) -> None:
        def preview(progress: Progress) -> Preview:
            self._elsewhere = used_elsewhere(self.catalogue, old) if new else ""
            return preview_moves(self.catalogue, old, new, everywhere=self._everywhere, progress=progress)

        super().__init__(what, preview, lambda progress: work(everywhere=self._everywhere, progress=progress))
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
        self.on_mount()
