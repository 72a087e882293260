"""The `asiento` entry point. Textual is imported only by the commands that open a screen."""

import gc
import sys
from contextlib import nullcontext
from typing import TYPE_CHECKING

from screens.form.typeahead import holding_keys

if TYPE_CHECKING:
    import typer

SCREEN_COMMANDS = {name: f"screens.commands.{name}" for name in ("new", "edit", "consult", "demo")}


def _menu(context: typer.Context) -> None:
    from screens.launch import launch
    from workstation.commands.console import open_catalogue

    launch(lambda: open_catalogue(context, create=True, signed=False))


def main() -> None:
    # Importing makes many objects and no garbage; collecting meanwhile only delays the first screen.
    gc.set_threshold(50_000)
    arguments = sys.argv[1:]
    # Before anything slow is imported, because people start typing before the screen appears.
    with holding_keys() if not arguments or SCREEN_COMMANDS.keys() & arguments else nullcontext():
        from workstation.commands.cli import run

        status = run(arguments, SCREEN_COMMANDS, _menu)
    sys.exit(status)
