"""What a change would do to the records, shown before it is made."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.intake.headings import Done, preview_moves, used_elsewhere
from workstation.intake.previewing import Preview
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.record.authority import Authority


class ChangePreview(ListPage[str]):
    """Answers with what was done, if the change is applied."""

    HEADING = N_("Preview")
    MANUAL = "global-changes"
    NEED_A_ROW: ClassVar[tuple[str, ...]] = ("apply",)
    WRAPS = SLOW = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "apply", N_("Apply"))]

    def __init__(
        self, what: str, preview: Callable[[Progress], Preview], apply: Callable[[Progress], Done]
    ) -> None:
        super().__init__()
        self._what, self._preview, self._apply = what, preview, apply
        self.ready: Preview | None = None

    def reload(self, row: int | None = None) -> None:
        self.with_progress(_("Preparing the preview…"), self._preview, self._show, self.action_back)

    def remarks(self) -> list[str]:
        return []

    def _show(self, preview: Preview) -> None:
        self.ready = preview
        self.stand("\n".join([self._what, str(preview), *self.remarks()]))
        more = preview.records - len(preview.examples)
        self.fill([*preview.lines(), *[_("… and {count} more").format(count=more)] * bool(more)], empty=" ")

    def cells(self, item: str) -> list[Cell]:
        return [
            plain(item, {"  -": self.colour("error"), "  +": self.colour("success")}.get(item[:3], "bold"))
        ]

    def action_apply(self) -> None:
        self.with_progress(_("Changing records"), self._apply, self.dismiss)


class MovePreview(ChangePreview):
    """Renaming, merging or removing headings. `work` is given `everywhere` and `progress`."""

    MANUAL = "authorities"
    # The authority file changes even when no record does.
    NEED_A_ROW = ()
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
        return bool(self._elsewhere) if action == "everywhere" else super().check_action(action, parameters)

    def action_everywhere(self) -> None:
        self._everywhere = not self._everywhere
        self.reload()
