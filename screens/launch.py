"""Running the application from a command."""

import sys
from collections.abc import Callable
from typing import Any

import typer
from textual.screen import Screen

from screens.app import Asiento
from workstation.commands.console import tell, tell_error
from workstation.errors import AsientoError
from workstation.language import _, set_language
from workstation.settings.language import usual_language
from workstation.store.catalogue import Catalogue


def launch(opening: Callable[[], Catalogue], start: Callable[[Catalogue], Screen[Any]] | None = None) -> None:
    """Open the catalogue, then the menu or the screen that `start` makes, until that screen is left."""
    catalogue = opening()
    first = start(catalogue) if start else None
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise AsientoError(_("The screens need a terminal. 'asiento --help' lists the commands for scripts."))
    app = Asiento(catalogue, first)
    app.run()
    while app.again:
        set_language(usual_language())
        app = Asiento(catalogue)
        app.run()
    if app.farewell:
        tell(app.farewell)
    if app.failure:
        tell_error(app.failure)
        raise typer.Exit(2)
