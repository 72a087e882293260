"""Running the application from a command."""

import os
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

from textual.screen import Screen

from screens.app import Asiento
from workstation.access.rights import Right
from workstation.access.signing_in import PASSWORD_VARIABLE
from workstation.commands.console import Options, open_catalogue, sign_in, tell, tell_error
from workstation.errors import AsientoError
from workstation.language import _, set_language
from workstation.settings.language import usual_language
from workstation.store.catalogue import Catalogue
lazy from screens.entry.choose import ChooseWorksheet
lazy from screens.entry.screen import EntryScreen
lazy from screens.menu import MenuScreen
lazy from workstation.settings.profile import load_profile


def menu(given: Options) -> None:
    launch(
        lambda: open_catalogue(given, create=True, signed=False), lambda _opened: MenuScreen(questions_from=0)
    )


def new_record(given: Options, worksheet: str = "") -> None:
    opening = partial(open_catalogue, given, create=True, signed=False)
    launch(opening, lambda opened: _first_screen(opened, worksheet), Right.KEY)


def _first_screen(catalogue: Catalogue, worksheet: str) -> Screen[Any]:
    if not worksheet:
        return ChooseWorksheet()
    names = [known.name for known in load_profile(catalogue).worksheets_of()]
    if worksheet not in names:
        raise AsientoError(
            _("There is no worksheet “{name}” for records. There are: {names}.").format(
                name=worksheet, names=", ".join(names)
            )
        )
    return EntryScreen(worksheet)


def launch(
    opening: Callable[[], Catalogue],
    start: Callable[[Catalogue], Screen[Any]] | None = None,
    right: Right | None = None,
) -> None:
    """Open the catalogue, then the menu or the screen that `start` makes, until that screen is left."""
    catalogue = opening()
    first = start(catalogue) if start else None
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise AsientoError(_("The screens need a terminal. 'asiento --help' lists the commands for scripts."))
    if not catalogue.read_only and os.environ.get(PASSWORD_VARIABLE):
        sign_in(catalogue)
    app = Asiento(catalogue, first, right=right)
    app.run()
    while app.again:
        if not app.keeps_language:
            set_language(usual_language())
        app = Asiento(catalogue, app.next_first() if app.next_first else None)
        app.run()
    if app.farewell:
        tell(app.farewell)
    if app.failure:
        tell_error(app.failure)
        sys.exit(2)
