"""The menu of the library's profile."""

from collections.abc import Callable
from pathlib import Path

from textual.app import ComposeResult

from screens.dialogs import Ask, AskPath, Confirm, Inform
from screens.page import Page
from screens.profile.defaults import DefaultsScreen
from screens.profile.lookups import LookupsScreen
from screens.profile.shortcuts import ShortcutsScreen
from screens.profile.table import ProfileForm
from screens.widgets.task_list import TaskList
from workstation.errors import AsientoError
from workstation.formats.profile_files import export_profile, import_profile, read_files
from workstation.language import N_, _
from workstation.profile.editing import with_settings
from workstation.profile.library import Documents, Profile
from workstation.profile.worksheet import Values, first
from workstation.settings.profile import change_profile, load_profile


def _settings_saved(profile: Profile, values: Values) -> Documents:
    return with_settings(profile, first(values, "agency"), first(values, "language"))


class ProfileScreen(Page[None]):
    HEADING = N_("Library profile")
    MANUAL = "profile"

    _folder = ""
    """The last one exported to or imported from: editing files goes back and forth."""

    def _choices(self) -> list[tuple[str, str, Callable[[], object]]]:
        def opening(screen: Callable[[], Page[None]]) -> Callable[[], object]:
            return lambda: self.app.push_screen(screen())

        return [
            (_("The library"), _("Its code and its language of cataloguing"), self._edit_settings),
            (_("Default values"), _("What a new record starts with"), opening(DefaultsScreen)),
            (_("Shortcuts"), _("A few keys for a whole value"), opening(ShortcutsScreen)),
            (_("Lookup tables"), _("What may be typed, and what is written"), opening(LookupsScreen)),
            (_("Export the profile"), _("Worksheets, rules and help, as text files"), self._ask_export),
            (_("Import a profile"), _("A folder of those files, or one of them"), self._ask_import),
            (_("Drop changes"), _("Go back to the program's own profile"), self._ask_reset),
        ]

    def compose_body(self) -> ComposeResult:
        yield TaskList(self._choices())

    def _edit_settings(self) -> None:
        profile = load_profile(self.catalogue)
        given = {"agency": [profile.agency], "language": [profile.stated_language]}
        self.app.push_screen(ProfileForm(profile, "profile-library", _settings_saved, given))

    def _report(self, work: Callable[[], str]) -> None:
        """A refusal names a file and a line, so it stays on screen until it has been read."""

        def outcome() -> str:
            try:
                return work()
            except AsientoError as error:
                return str(error)

        self.background(outcome, lambda text: self.app.push_screen(Inform(text)))

    def _ask_export(self) -> None:
        def export(folder: Path) -> str:
            count = export_profile(load_profile(self.catalogue), folder, overwrite=True)
            self._folder = str(folder)
            return _("The profile was written to {path}: {count} files.").format(path=folder, count=count)

        self.app.push_screen(
            AskPath(
                _("Write the profile to the folder:"), self._folder or f"{self.catalogue.path.stem}-profile"
            ),
            lambda folder: self._report(lambda: export(folder)) if folder else None,
        )

    def _ask_import(self) -> None:
        def take_in(name: str) -> str:
            self._folder = name
            import_profile(self.catalogue, read_files([Path(name).expanduser()]))
            return _("The profile was imported.")

        self.app.push_screen(
            Ask(_("The folder or the file to import:"), self._folder),
            lambda name: self._report(lambda: take_in(name)) if name else None,
        )

    def _ask_reset(self) -> None:
        def reset() -> str:
            change_profile(self.catalogue, lambda _profile: {})
            return _("The profile is the shipped one again.")

        question = _("Drop every change to the profile? Only an exported copy can bring them back.")
        self.app.push_screen(Confirm(question), lambda sure: self._report(reset) if sure else None)
