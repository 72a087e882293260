"""The `asiento` entry point. Textual is imported only by the commands that open a screen."""

import sys

import typer

from workstation.commands.cli import run

SCREEN_COMMANDS = {name: f"screens.commands.{name}" for name in ("new", "edit", "consult", "demo")}


def _menu(context: typer.Context) -> None:
    from screens.launch import launch
    from workstation.commands.console import open_catalogue

    launch(lambda: open_catalogue(context, create=True))


def main() -> None:
    sys.exit(run(sys.argv[1:], SCREEN_COMMANDS, _menu))
