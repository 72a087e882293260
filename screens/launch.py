"""Running the application from a command."""

import os
import sys
from collections.abc import Callable
from typing import Any

import typer
from textual.screen import Screen

from screens.app import Asiento
from workstation.access.rights import Right
from workstation.access.signing_in import PASSWORD_VARIABLE
from workstation.commands.console import sign_in, tell, tell_error
from workstation.errors import AsientoError
from workstation.language import _, set_language
from workstation.settings.language import usual_language
from workstation.store.catalogue import Catalogue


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
        app = Asiento(catalogue)
        app.run()
    if app.farewell:
        tell(app.farewell)
    if app.failure:
        tell_error(app.failure)
        raise typer.Exit(2)
