"""Imports, merges and global changes that can be undone, and deleted records that can come back."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import AskRecord
from screens.history.record import RecordHistoryScreen
from screens.lists.page import ListPage
from screens.lists.rows import Table
from screens.page import Rights
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.intake import rewriting, saving
from workstation.intake.history import (
    Change,
    change_cells,
    deleted,
    recent,
    restored_report,
    revisions,
    undone_report,
)
from workstation.intake.rewriting import EditedSinceError
from workstation.language import N_, _
from workstation.listings.model import Column
from workstation.progress import Progress
from workstation.record import summary
from workstation.store.stored import Stored


class ChangesScreen(ListPage[Change | Stored]):
    HEADING = N_("History")
    MANUAL = "history"
    RIGHTS: ClassVar[Rights] = {
        "restore": Right.KEY,
        "undo_change": (Right.CHANGE, Right.DELETE, Right.AUTHORITIES, Right.IMPORT),
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "undo_change", N_("Undo")),
        Binding("enter", "restore", N_("Restore")),
        Binding("tab,shift+tab", "other_list", N_("Other list")),
        Binding("v", "versions", N_("Versions of a record")),
    ]

    _of_deleted = False

    def fetch(self) -> Sequence[Change | Stored]:
        return deleted(self.catalogue) if self._of_deleted else recent(self.catalogue)

    def listed(self) -> None:
        shown, other = _("Imports, merges and global changes"), _("Deleted records")
        self.stand(f"{shown}  [{other}]" if self._of_deleted else f"[{shown}]  {other}")

    def table(self, items: Sequence[Change | Stored]) -> Table:
        changes = _("No."), _("When"), _("Operator"), _("Records"), _("What was done")
        titles = (_("Record"), _("Title")) if isinstance(items[0], Stored) else changes
        return [Column(title) for title in titles], [self.cells(item) for item in items]

    def cells(self, item: Change | Stored) -> Sequence[str]:
        return (
            (str(item.number), summary.title(item.record)) if isinstance(item, Stored) else change_cells(item)
        )

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("undo_change", "restore"):
            return bool(self.items) and self._of_deleted == (action == "restore")
        return super().check_action(action, parameters)

    def action_other_list(self) -> None:
        self._of_deleted = not self._of_deleted
        self.reload(row=0)

    def action_undo_change(self) -> None:
        if isinstance(change := self.current, Stored):
            return
        if change.undone_by or change.kind == "undo":
            raise AsientoError(_("Change {number} cannot be undone again.").format(number=change.id))

        def undo(around_edits: bool = False) -> None:
            def work(progress: Progress) -> str | EditedSinceError:
                try:
                    undone = rewriting.undo(self.catalogue, change.id, progress, around_edits=around_edits)
                except EditedSinceError as refusal:
                    return refusal
                return undone_report(change.id, undone)

            self.with_progress(_("Undoing"), work, ended)

        def ended(outcome: str | EditedSinceError) -> None:
            if isinstance(outcome, str):
                self.inform(outcome)
            else:
                self.confirm(f"{outcome} {_('Undo the rest, and keep the edits?')}", lambda: undo(True))

        self.confirm(_("Undo this change?\n{change}").format(change=change.description), undo)

    def action_restore(self) -> None:
        if isinstance(gone := self.current, Stored):
            self.change(
                partial(saving.restore, self.catalogue, gone),
                lambda _back: self.notify(restored_report(gone)),
            )

    def action_versions(self) -> None:
        def show(number: int) -> None:
            revisions(self.catalogue, number)  # Refuses a number that was never given.
            self.app.push_screen(RecordHistoryScreen(number))

        gone = self.current if self.items else None
        self.ask(
            AskRecord(_("The number of the record:"), str(gone.number) if isinstance(gone, Stored) else ""),
            show,
        )
