"""Backup, restore and verify."""

from collections.abc import Callable
from datetime import date
from pathlib import Path

from textual.app import ComposeResult
from textual.widgets import Static

from screens.dialogs import Ask, AskPath, Confirm, Inform, Working
from screens.page import Page
from screens.widgets.plain import plain
from screens.widgets.task_list import TaskList
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.upkeep import backups, soundness


class UpkeepScreen(Page[None]):
    HEADING = N_("Upkeep")
    MANUAL = "upkeep"
    DEFAULT_CSS = "UpkeepScreen > Static { margin: 1 2 0 2; }"

    def compose_body(self) -> ComposeResult:
        yield Static(plain(_("The whole library is in one file:\n{path}").format(path=self.catalogue.path)))
        yield TaskList(
            [
                (_("Make a backup"), _("A copy of everything, in one file"), self._ask_backup),
                (_("Verify the catalogue"), _("It changes nothing"), self._verify),
                (_("Rebuild the indexes"), _("If verifying finds one at fault"), self._rebuild),
                (_("Restore a backup"), _("The present catalogue is kept"), self._ask_restore),
            ]
        )

    def _carry_out(self, label: str, job: Callable[[Progress], str]) -> None:
        def tell(result: str | None) -> None:
            if result:
                self.app.push_screen(Inform(result))

        self.app.push_screen(Working(label, job), tell)

    def _ask_backup(self) -> None:
        def copy(target: Path | None) -> None:
            if target:
                self._carry_out(_("Copying"), lambda _progress: backups.backup(self.catalogue, target))

        name = f"{self.catalogue.path.stem}-{date.today()}.asiento"
        self.app.push_screen(AskPath(_("Write the backup to:"), name), copy)

    def _verify(self) -> None:
        self._carry_out(_("Verifying"), lambda progress: str(soundness.verify(self.catalogue, progress)))

    def _rebuild(self) -> None:
        self._carry_out(
            _("Rebuilding the indexes"), lambda progress: soundness.repair(self.catalogue, progress)
        )

    def _ask_restore(self) -> None:
        self.app.push_screen(Ask(_("The backup to restore.")), self._confirm_restore)

    def _confirm_restore(self, name: str | None) -> None:
        if not name:
            return
        source = Path(name).expanduser()

        def job(progress: Progress) -> str:
            return backups.restore(self.catalogue.path, source, progress)

        question = _("Replace the whole catalogue with {path}? The present one is kept beside it.")
        self.app.push_screen(
            Confirm(question.format(path=source)),
            lambda sure: self._carry_out(_("Restoring"), job) if sure else None,
        )
