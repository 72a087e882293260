"""The `asiento` entry point. Textual is imported only by the commands that open a screen."""

import gc
import sys
from collections.abc import Sequence
from contextlib import nullcontext

from screens.form.typeahead import holding_keys
lazy from screens import launch
lazy from workstation.commands.cli import run
lazy from workstation.commands.console import Options

SCREEN_COMMANDS = {name: f"screens.commands.{name}" for name in ("new", "edit", "consult", "demo")}


def _start(given: Options, words: Sequence[str]) -> bool:
    match words:
        case []:
            launch.menu(given)
        case ["new"] | ["new", _]:
            launch.new_record(given, *words[1:])
        case _:
            return False
    return True


def main() -> None:
    # Importing makes many objects and no garbage; collecting meanwhile only delays the first screen.
    gc.set_threshold(50_000)
    arguments = sys.argv[1:]
    # Before anything slow is imported, because people start typing before the screen appears.
    with holding_keys() if not arguments or SCREEN_COMMANDS.keys() & arguments else nullcontext():
        status = run(arguments, SCREEN_COMMANDS, _start)
    sys.exit(status)
