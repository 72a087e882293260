"""Imports, merges and global changes that can be undone, and deleted records that can come back."""

import asyncio
from collections.abc import Iterable, Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import DataTable, Static

from screens.dialogs import Confirm, Inform, Working
from screens.duplicates.ruling import RulingPage
from screens.history.record import RecordHistoryScreen
from screens.page import STYLES
from screens.widgets.plain import plain
from screens.widgets.tables import fill
from workstation.errors import AsientoError
from workstation.intake import rewriting, saving
from workstation.intake.history import change_cells, restored_report, revisions, undone_report
from workstation.language import N_, _
from workstation.listings.model import Column
from workstation.record import summary
from workstation.store import changes, records
from workstation.store.changes import Change
from workstation.store.stored import Stored


class ChangesScreen(RulingPage[None]):
    HEADING = N_("History")
    MANUAL = "history"
    CSS_PATH = STYLES / "duplicates.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "undo", N_("Undo"), priority=True),
        Binding("enter", "restore", N_("Restore"), priority=True),
        Binding("tab", "app.focus_next", N_("Other list")),
        Binding("v", "versions", N_("Versions of a record")),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._changes: list[Change] = []
        self._deleted: list[Stored] = []
        self._change_table: DataTable[object] = DataTable(cursor_type="row")
        self._deleted_table: DataTable[object] = DataTable(cursor_type="row")

    def compose_body(self) -> ComposeResult:
        yield Static(plain(_("Imports, merges and global changes")), classes="section")
        yield self._change_table
        yield Static(plain(_("Deleted records")), classes="section")
        yield self._deleted_table

    async def on_mount(self) -> None:
        await self._list()
        (self._deleted_table if self._deleted and not self._changes else self._change_table).focus()

    async def _list(self, _answer: object = None) -> None:
        self._changes = await asyncio.to_thread(changes.recent, self.catalogue)
        self._deleted = await asyncio.to_thread(records.deleted, self.catalogue)
        _fill(
            self._change_table,
            (_("No."), _("When"), _("Operator"), _("Records"), _("What was done")),
            map(change_cells, self._changes),
        )
        _fill(
            self._deleted_table,
            (_("Record"), _("Title")),
            ((str(gone.number), summary.title(gone.record)[:200]) for gone in self._deleted),
        )
        self.refresh_bindings()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "undo":
            return self.focused is self._change_table and bool(self._changes)
        return action != "restore" or self._chosen_record() is not None

    def _chosen_record(self) -> Stored | None:
        if self.focused is self._deleted_table and self._deleted:
            return self._deleted[self._deleted_table.cursor_row]
        return None

    def action_undo(self) -> None:
        change = self._changes[self._change_table.cursor_row]
        if change.undone_by or change.kind == "undo":
            raise AsientoError(_("Change {number} cannot be undone again.").format(number=change.id))

        async def report(undone: rewriting.Undone) -> None:
            await self._list()
            self.app.push_screen(Inform(undone_report(change.id, undone)))

        def undo(_yes: bool) -> None:
            self.ask(
                Working(_("Undoing"), lambda progress: rewriting.undo(self.catalogue, change.id, progress)),
                report,
            )

        self.ask(Confirm(_("Undo this change?\n{change}").format(change=change.description)), undo)

    async def action_restore(self) -> None:
        if gone := self._chosen_record():
            await asyncio.to_thread(saving.restore, self.catalogue, gone)
            self.app.notify(restored_report(gone))
            await self._list()

    def action_versions(self) -> None:
        def show(number: int) -> None:
            revisions(self.catalogue, number)  # Refuses a number that was never given.
            self.ask(RecordHistoryScreen(number), self._list)

        gone = self._chosen_record()
        self.ask_number(_("The number of the record:"), show, str(gone.number) if gone else "")


def _fill(table: DataTable[object], columns: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    listed = list(rows)
    nothing = [*[plain("")] * (len(columns) - 1), plain(_("There are none."), "dim")]
    fill(table, [Column(title) for title in columns], listed or [nothing])
    table.show_cursor = bool(listed)
