"""Who changed what in one record, and the way back to any version."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.lists.comparing import Compared, ComparingPage
from screens.page import Rights
from workstation.access.rights import Right
from workstation.intake import saving
from workstation.intake.history import Revision, moment, restorable, restored_report, revisions
from workstation.language import N_, _
from workstation.record import summary
from workstation.store.stored import Stored


class RecordHistoryScreen(ComparingPage[Revision]):
    """Answers with the current version if one was restored."""

    HEADING = N_("History")
    MANUAL = "history"
    COLUMNS = (N_("Version"), N_("When"), N_("Operator"), N_("What was done"))
    ONLY_DIFFERENCES = True
    RIGHTS: ClassVar[Rights] = {"restore": Right.KEY}
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "restore", N_("Restore this version"))]

    def __init__(self, number: int) -> None:
        super().__init__()
        self._number = number
        self._restored: Stored | None = None

    def on_mount(self) -> None:
        self.set_heading(_("History of record {number}").format(number=self._number))

    def fetch(self) -> list[Revision]:
        return revisions(self.catalogue, self._number)[::-1]

    def cells(self, item: Revision) -> Sequence[str]:
        tags = " ".join(dict.fromkeys(row.tag for row in item.differences()))
        what = f"{item.action}: {tags}" if tags else item.action
        return str(item.version.version), moment(item.version.at), item.version.operator, what

    def compared(self, item: Revision) -> Compared:
        version, title = item.version, _("Version {version}")
        before = title.format(version=version.version - 1) if item.before.fields else ""
        after = _("Out of the catalogue") if version.deleted else title.format(version=version.version)
        note = summary.title(item.before if version.deleted else version.record)
        return Compared(note, item.before, version.record, before, after)

    def action_restore(self) -> None:
        version = restorable(self.catalogue, self.current.version)
        restore = partial(saving.restore, self.catalogue, version)

        def restored(stored: Stored) -> None:
            self._restored = stored
            self.notify(restored_report(version))
            self.go_to(0)

        question = _("Restore version {version}? The later versions stay in the history.")
        self.confirm(question.format(version=version.version), lambda: self.change(restore, restored))

    def action_back(self) -> None:
        self.dismiss(self._restored)
