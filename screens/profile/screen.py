"""The menu of the library's profile."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from screens.dialogs import AskFile, AskPath
from screens.first_start import FirstStartScreen
from screens.lists.menu import MenuPage, Task
from screens.profile.defaults import DefaultsScreen
from screens.profile.lookups import LookupsScreen
from screens.profile.page import ProfileForm
from screens.profile.shortcuts import ShortcutsScreen
from screens.remote.servers import ServersScreen
from workstation.errors import AsientoError
from workstation.formats.profile_files import export_profile, import_profile, read_files
from workstation.language import N_, _
from workstation.profile.editing import with_settings
from workstation.profile.library import Documents, Profile
from workstation.profile.worksheet import Values, first
from workstation.settings.profile import change_profile, load_profile


def _settings_saved(profile: Profile, values: Values) -> Documents:
    return with_settings(profile, **{name: first(values, name) for name in values})


class ProfileScreen(MenuPage):
    HEADING = N_("Library profile")
    MANUAL = "profile"

    _folder = ""
    """The last one exported to or imported from: editing files goes back and forth."""

    def tasks(self) -> list[Task]:
        opening = self.opening
        return [
            Task(
                _("The library"),
                _("Its code, RDA or AACR2, and its language of cataloguing"),
                self._edit_settings,
            ),
            Task(_("Default values"), _("What a new record starts with"), opening(DefaultsScreen)),
            Task(_("Shortcuts"), _("A few keys for a whole value"), opening(ShortcutsScreen)),
            Task(_("Lookup tables"), _("What may be typed, and what is written"), opening(LookupsScreen)),
            Task(_("Servers"), _("The libraries that records are copied from"), opening(ServersScreen)),
            Task(_("Export the profile"), _("Worksheets, rules and help, as text files"), self._ask_export),
            Task(_("Import a profile"), _("A folder of those files, or one of them"), self._ask_import),
            Task(_("Drop changes"), _("Go back to the program's own profile"), self._ask_reset),
            Task(
                _("First questions"),
                _("The name; whether it lends and takes journals"),
                opening(partial(FirstStartScreen, 1)),
            ),
        ]

    def _edit_settings(self) -> None:
        profile = load_profile(self.catalogue)
        given = {name: [value] for name, value in profile.settings.items()}
        self.app.push_screen(ProfileForm(profile, "profile-library", _settings_saved, given))

    def _report(self, work: Callable[[], str]) -> None:
        """A refusal names a file and a line, so it stays on screen until it has been read."""

        def outcome() -> str:
            try:
                return work()
            except AsientoError as error:
                return str(error)

        self.background(outcome, self.inform, keys_wait=True)

    def _ask_export(self) -> None:
        def export(folder: Path) -> str:
            count = export_profile(load_profile(self.catalogue), folder, overwrite=True)
            self._folder = str(folder)
            return _("The profile was written to {path}: {count} files.").format(path=folder, count=count)

        proposed = self._folder or f"{self.catalogue.path.stem}-profile"
        question = _("Write the profile to the folder:")
        self.ask(AskPath(question, proposed), lambda folder: self._report(lambda: export(folder)))

    def _ask_import(self) -> None:
        def take_in(path: Path) -> str:
            self._folder = str(path)
            import_profile(self.catalogue, read_files([path]))
            return _("The profile was imported.")

        question = _("The folder or the file to import:")
        self.ask(AskFile(question, self._folder), lambda path: self._report(lambda: take_in(path)))

    def _ask_reset(self) -> None:
        def reset() -> str:
            change_profile(self.catalogue, lambda _profile: {})
            return _("The profile is the shipped one again.")

        question = _("Drop every change to the profile? Only an exported copy can bring them back.")
        self.confirm(question, lambda: self._report(reset))
