"""Backups, verifying, restoring, and the language of the screens."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path

from screens.dialogs import Ask, AskPath, Choose
from screens.lists.menu import MenuPage, Task
from workstation.access import signing_in
from workstation.access.rights import Right
from workstation.language import N_, _
from workstation.progress import Progress
from workstation.settings.language import save_language
from workstation.store.address import Server, address_of
from workstation.typed_paths import typed_path
from workstation.upkeep import automatic, backups, public_roles, soundness, transferring

UPKEEP = (Right.UPKEEP,)


class UpkeepScreen(MenuPage):
    HEADING = N_("Upkeep")
    MANUAL = "upkeep"

    def tasks(self) -> list[Task]:
        verify = partial(self.with_progress, _("Verifying"), partial(soundness.verify, self.catalogue))
        repair = partial(
            self.with_progress, _("Rebuilding the indexes"), partial(soundness.repair, self.catalogue)
        )
        public = Task(
            _("Roles for the public"), _("They read no readers' data"), self._ask_role, rights=UPKEEP
        )
        return [
            Task(_("Make a backup"), _("A copy of everything, in one file"), self._ask_backup, rights=UPKEEP),
            Task(_("Verify the catalogue"), _("It changes nothing"), partial(verify, self._tell)),
            Task(
                _("Rebuild the indexes"),
                _("If verifying finds one at fault"),
                partial(repair, self._tell),
                rights=UPKEEP,
            ),
            Task(_("Restore a backup"), _("The present catalogue is kept"), self._ask_restore, rights=UPKEEP),
            Task(_("Automatic backups"), _("Their folder; on or off"), self._ask_arrangement, rights=UPKEEP),
            Task(
                _("Transfer the library"), _("To an empty file or database"), self._ask_target, rights=UPKEEP
            ),
            *([public] if isinstance(self.catalogue.path, Server) else []),
            Task(_("Language · Idioma"), "English, español", self._ask_language),
        ]

    def listed(self) -> None:
        if isinstance(path := self.catalogue.path, Server):
            place = _("The whole library is in one database:\n{path}").format(path=path)
        else:
            place = _("The whole library is in one file:\n{path}").format(path=path)
        self.background(
            partial(automatic.describe, self.catalogue),
            lambda said: self.stand(f"{place}\n{said}"),
            group="standing",
        )

    def _ask_language(self) -> None:
        choices = [("English", "en"), ("Español", "es"), (_("That of the system"), "system")]
        self.ask(Choose(_("Language · Idioma"), choices), self._take_language)

    def _take_language(self, code: str) -> None:
        save_language(code)
        # What is on the screens is in the old language, so they begin again, unless work is open on one.
        if all(isinstance(page, MenuPage) for page in self.app.screen_stack[1:]):
            self.asiento.begin_again()
        else:
            self.inform(_("The language changes the next time Asiento starts."))

    def _tell(self, result: object) -> None:
        self.inform(str(result))

    def _ask_backup(self) -> None:
        name = f"{self.catalogue.path.stem}-{date.today()}.asiento"
        self.ask(AskPath(_("Write the backup to:"), name), self._back_up)

    def _back_up(self, target: Path, overwrite: bool = False) -> None:
        def job(progress: Progress) -> str | backups.NotACopyError:
            try:
                return backups.backup(self.catalogue, target, overwrite=overwrite, progress=progress)
            except backups.NotACopyError as refusal:
                return refusal

        def done(result: str | backups.NotACopyError) -> None:
            if isinstance(result, str):
                self.inform(result)
            else:
                question = _("Destroy what it holds and write the backup there?")
                self.confirm(f"{result} {question}", partial(self._back_up, target, overwrite=True))

        self.with_progress(_("Copying"), job, done)

    def _ask_restore(self) -> None:
        self.background(
            partial(automatic.latest, self.catalogue),
            lambda path: self.ask(Ask(_("The backup to restore."), str(path or "")), self._confirm_restore),
            keys_wait=True,
        )

    def _confirm_restore(self, name: str) -> None:
        source = typed_path(name)
        job = partial(
            backups.restore,
            self.catalogue.path,
            source,
            operator=self.catalogue.operator,
            sign_in=partial(signing_in.share, self.catalogue),
        )
        question = _("Replace the whole catalogue with {path}? The present one is kept beside it.")
        if isinstance(self.catalogue.path, Server):
            question = _(
                "Replace the catalogue of every site with {path}? The present one is kept in a file."
            )
        self.confirm(
            question.format(path=source), partial(self.with_progress, _("Restoring"), job, self._tell)
        )

    def _ask_target(self) -> None:
        def transfer(name: str) -> None:
            target = given if isinstance(given := address_of(name.strip()), Server) else typed_path(name)
            self.with_progress(
                _("Copying"), partial(transferring.transfer, self.catalogue, target), self._tell
            )

        self.ask(Ask(_("A file, or postgresql://ROLE@HOST/DATABASE.")), transfer)

    def _ask_role(self) -> None:
        def grant(role: str, revoke: bool = False) -> None:
            self.background(partial(public_roles.grant, self.catalogue, role.strip(), revoke), self._tell)

        def choose(granted: list[str]) -> None:
            choices: list[tuple[str, Callable[[], None]]] = [
                (_("Admit a role"), lambda: self.ask(Ask(_("The role's name on the server.")), grant)),
                *((_("Shut out {role}").format(role=role), partial(grant, role, True)) for role in granted),
            ]
            self.ask(Choose(_("Roles for the public"), choices), lambda chosen: chosen())

        self.background(partial(public_roles.granted, self.catalogue), choose, keys_wait=True)

    def _ask_arrangement(self) -> None:
        def arrange(on: bool, folder: str = "") -> None:
            work = partial(
                automatic.arrange, self.catalogue, on=on, folder=typed_path(folder) if folder else None
            )
            self.background(work, lambda _done: self.reload(), keys_wait=True)

        on = automatic.arrangement(self.catalogue).on
        asking = Ask(
            _("The folder for automatic backups, best on another disk."),
            str(automatic.folder_of(self.catalogue)),
        )
        choices = [
            (_("Choose their folder"), lambda: self.ask(asking, partial(arrange, True))),
            (_("Turn them off") if on else _("Turn them on"), partial(arrange, not on)),
        ]
        self.ask(Choose(_("Automatic backups"), choices), lambda chosen: chosen())
