"""What a change would do to the records, shown before it is made."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Choose
from screens.lists.page import ListPage
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.intake.headings import Done, preview_moves, used_elsewhere
from workstation.intake.previewing import Preview, spelling_line
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.record.authority import Authority

_SPELLINGS_SHOWN = 4
_SPELLINGS_OFFERED = 12


class ChangePreview(ListPage[str]):
    """Answers with what was done, if the change is applied.

    Both jobs are given `progress`, and also `spellings` once some have been taken.
    """

    HEADING = N_("Preview")
    MANUAL = "global-changes"
    NEED_A_ROW: ClassVar[tuple[str, ...]] = ("apply",)
    WRAPS = SLOW = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "apply", N_("Apply")),
        Binding("o", "spellings", N_("Other spellings")),
    ]

    def __init__(self, what: str, preview: Callable[..., Preview], apply: Callable[..., Done]) -> None:
        super().__init__()
        self._what, self._preview, self._apply = what, preview, apply
        self.ready: Preview | None = None
        self._taken: set[str] = set()

    def reload(self, row: int | None = None) -> None:
        self.with_progress(
            _("Preparing the preview…"), self._job(self._preview), self._show, self.action_back
        )

    def _job[T](self, work: Callable[..., T]) -> Callable[[Progress], T]:
        taken = {"spellings": self._taken} if self._taken else {}
        return lambda progress: work(progress=progress, **taken)

    def remarks(self) -> list[str]:
        return []

    def _show(self, preview: Preview) -> None:
        self.ready = preview
        self.stand(
            "\n".join([self._what, str(preview), *self.remarks(), *preview.spelling_lines(_SPELLINGS_SHOWN)])
        )
        more = preview.records - len(preview.examples)
        self.fill([*preview.lines(), *[_("… and {count} more").format(count=more)] * bool(more)], empty=" ")

    def cells(self, item: str) -> list[Cell]:
        return [
            plain(item, {"  -": self.colour("error"), "  +": self.colour("success")}.get(item[:3], "bold"))
        ]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "spellings":
            return bool(self.ready and self.ready.spellings)
        return super().check_action(action, parameters)

    def action_spellings(self) -> None:
        def take(texts: set[str]) -> None:
            self._taken = texts
            self.reload()

        met = self.ready.spellings if self.ready else ()
        taken = {one.text for one in met if one.taken}
        choices = [(spelling_line(one), taken ^ {one.text}) for one in met[:_SPELLINGS_OFFERED]]
        if len(met) > 1:
            choices += [
                (_("Include them all"), {one.text for one in met}),
                (_("Leave them all alone"), set()),
            ]
        self.ask(Choose(_("Include or leave which spelling?"), choices), take)

    def action_apply(self) -> None:
        self.with_progress(_("Changing records"), self._job(self._apply), self.dismiss)


class MovePreview(ChangePreview):
    """Renaming, merging or removing headings. `work` is also given `everywhere`."""

    MANUAL = "authorities"
    # The authority file changes even when no record does.
    NEED_A_ROW = ()
    BINDINGS: ClassVar[list[BindingType]] = [Binding("t", "everywhere", N_("All thesauri"))]

    def __init__(
        self, what: str, old: Sequence[Authority], new: Authority | None, work: Callable[..., Done]
    ) -> None:
        def preview(**given: Any) -> Preview:
            self._elsewhere = used_elsewhere(self.catalogue, old) if new else ""
            return preview_moves(self.catalogue, old, new, everywhere=self._everywhere, **given)

        super().__init__(what, preview, lambda **given: work(everywhere=self._everywhere, **given))
        self._everywhere, self._elsewhere = False, ""

    def remarks(self) -> list[str]:
        how = _("They are included.") if self._everywhere else _("T includes them.")
        return [f"{self._elsewhere} {how}"] if self._elsewhere else []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self._elsewhere) if action == "everywhere" else super().check_action(action, parameters)

    def action_everywhere(self) -> None:
        self._everywhere = not self._everywhere
        self.reload()
