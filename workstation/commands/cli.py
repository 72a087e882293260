"""The root command: global options, and a command's module loaded only when it is asked for."""

import io
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from itertools import pairwise
from typing import Any

import typer
from typer.core import TyperGroup

from workstation.commands.console import Options, tell_error
from workstation.crash import crash_report
from workstation.errors import AsientoError
from workstation.files import one_job
from workstation.language import LANGUAGES, _, set_language
from workstation.settings.language import usual_language
from workstation.store.address import address_of
from workstation.store.catalogue import default_path

# Each module has `app`, a Typer with one command or a group of them.
COMMANDS = {
    name: f"workstation.commands.{name}{'_' if name == 'import' else ''}"
    for name in (
        "search", "show", "browse", "import", "fetch", "export", "correct", "check", "duplicates",
        "merge", "queue", "review", "index", "print", "statistics", "authority", "change", "history",
        "undo", "fix", "copy", "branch", "fund", "supplier", "order", "profile", "automaton", "extract",
        "reader", "loan", "reserve", "reservation", "notice", "policy", "calendar",
        "serial", "serve", "web", "staff", "verify", "backup", "restore", "transfer", "grant", "language",
    )
}  # fmt: skip


def run(
    arguments: Sequence[str],
    screen_commands: Mapping[str, str] | None = None,
    without_command: Callable[[typer.Context], None] | None = None,
) -> int:
    """Run one command line and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    # Help texts are translated as the commands are built, which is before the options are parsed.
    set_language(_asked_language(arguments) or usual_language())
    try:
        root = _root({**(screen_commands or {}), **COMMANDS}, without_command)
        with one_job():
            root(list(arguments), prog_name="asiento")
    except SystemExit as ended:
        return int(ended.code or 0)
    except AsientoError as error:
        tell_error(str(error))
    except Exception as error:
        tell_error(crash_report(error))
    return 2


def _asked_language(arguments: Sequence[str]) -> str | None:
    pairs = {f"{option}={value}" for option, value in pairwise(arguments)}
    return next((code for code in LANGUAGES if f"--lang={code}" in pairs | set(arguments)), None)


def _global_options_first(arguments: list[str]) -> list[str]:
    """People type `--catalogue` and `--lang` after the command too."""
    first, rest = [], []
    remaining = iter(arguments)
    for argument in remaining:
        if argument == "--":
            rest += [argument, *remaining]
        elif argument.partition("=")[0] not in ("--catalogue", "--lang", "--operator"):
            rest.append(argument)
        elif "=" in argument:
            first.append(argument)
        elif (value := next(remaining, None)) is None:
            return [*first, argument]
        else:
            first += [argument, value]
    return first + rest


def _root(modules: Mapping[str, str], without_command: Callable[[typer.Context], None] | None) -> typer.Typer:
    class LazyGroup(TyperGroup):
        def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
            return super().parse_args(ctx, _global_options_first(args))

        def list_commands(self, ctx: Any) -> list[str]:
            return list(modules)

        def get_command(self, ctx: Any, cmd_name: str) -> Any:
            if cmd_name not in modules:
                return None
            app: typer.Typer = import_module(modules[cmd_name]).app
            app.rich_markup_mode = None
            app._add_completion = False
            command = typer.main.get_command(app)
            command.name = cmd_name
            return command

    root = typer.Typer(
        cls=LazyGroup,
        context_settings={"help_option_names": ["-h", "--help"]},
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
    )

    @root.callback(
        invoke_without_command=True,
        help=_("Asiento, a cataloguing workstation. Without a command it opens the menu."),
    )
    def start(
        context: typer.Context,
        catalogue: str | None = typer.Option(
            None,
            "--catalogue",
            metavar="PATH",
            help=_("The catalogue file, or a postgresql:// address. Also ASIENTO_CATALOGUE."),
        ),
        lang: str | None = typer.Option(
            None, "--lang", metavar="en|es", help=_("Language of the interface.")
        ),
        operator: str = typer.Option(
            "", "--operator", metavar="NAME", help=_("Who is working. The login name by default.")
        ),
        version: bool = typer.Option(False, "--version", help=_("Print the version.")),
    ) -> None:
        if lang is not None and lang not in LANGUAGES:
            raise AsientoError(_("--lang takes en or es, not {value}.").format(value=lang))
        if version:
            from importlib import metadata

            print(f"asiento {metadata.version('asiento')}")
            raise typer.Exit
        address = address_of(catalogue or os.environ.get("ASIENTO_CATALOGUE") or default_path())
        context.obj = Options(address, operator)
        if context.invoked_subcommand is None and without_command:
            without_command(context)

    return root
