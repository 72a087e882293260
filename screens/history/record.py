"""Who changed what in one record, and the way back to any version."""

import asyncio
from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Confirm
from screens.duplicates.desk import Desk, View
from workstation.errors import AsientoError
from workstation.intake import saving
from workstation.intake.history import Revision, moment, restored_report, revisions
from workstation.language import N_, _
from workstation.record import summary
from workstation.store.stored import Stored


class RecordHistoryScreen(Desk[Revision, Stored | None]):
    """Answers with the current version if one was restored."""

    HEADING = N_("History")
    MANUAL = "history"
    ONLY_DIFFERENCES = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "restore", N_("Restore this version"), priority=True)
    ]

    def __init__(self, number: int) -> None:
        super().__init__()
        self._number = number
        self._latest: Stored | None = None
        self._restored: Stored | None = None

    async def on_mount(self) -> None:
        await self._list()

    async def _list(self) -> None:
        self.set_heading(_("History of record {number}").format(number=self._number))
        found = await asyncio.to_thread(revisions, self.catalogue, self._number)
        self._latest = found[-1].version
        self.fill(found[::-1], row=0)

    def columns(self) -> Sequence[str]:
        return _("Version"), _("When"), _("Operator"), _("What was done")

    def cells(self, item: Revision) -> Sequence[str]:
        tags = " ".join(dict.fromkeys(row.tag for row in item.differences()))
        what = f"{item.action}: {tags}" if tags else item.action
        return str(item.version.version), moment(item.version.at), item.version.operator, what

    def view(self, item: Revision) -> View:
        version, title = item.version, _("Version {version}")
        before = title.format(version=version.version - 1) if item.before.fields else ""
        after = _("Out of the catalogue") if version.deleted else title.format(version=version.version)
        note = summary.title(item.before if version.deleted else version.record)
        return View(note, item.before, version.record, before, after)

    def action_restore(self) -> None:
        if (item := self.current) is None:
            return
        version = item.version
        if version.deleted:
            version = revisions(self.catalogue, self._number)[version.version - 2].version
        elif version == self._latest:
            raise AsientoError(_("That is the current version."))

        async def restore(_yes: bool) -> None:
            self._restored = await asyncio.to_thread(saving.restore, self.catalogue, version)
            self.app.notify(restored_report(version))
            await self._list()

        question = _("Restore version {version}? The later versions stay in the history.")
        self.ask(Confirm(question.format(version=version.version)), restore)

    def action_back(self) -> None:
        self.dismiss(self._restored)
