"""The root command: global options, and a command's module loaded only when it is asked for."""

import io
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from importlib import import_module
from typing import Any

lazy import typer
lazy from typer.core import TyperGroup

from workstation.commands.console import Options, tell, tell_error
from workstation.crash import crash_report
from workstation.errors import AsientoError
from workstation.files import one_job
from workstation.language import LANGUAGES, _, set_language
from workstation.settings.language import usual_language
from workstation.store.address import address_of, without_passwords
from workstation.store.catalogue import default_path
lazy from workstation.commands import typer_words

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


type Start = Callable[[Options, Sequence[str]], bool]
"""Runs a command line of plain words, or of none, and says whether it knew what to do with it."""


def run(
    arguments: Sequence[str], screen_commands: Mapping[str, str] | None = None, start: Start | None = None
) -> int:
    """Run one command line and return its exit status.

    `start` is tried first, because loading Typer takes a fifth of the time until the entry screen.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    # Help texts are translated as the commands are built, which is before the options are parsed.
    named, rest = _global_options(arguments)
    set_language(asked if (asked := named.get("--lang")) in LANGUAGES else usual_language())
    try:
        with one_job(), ExitStack() as closing:
            is_plain = named.get("--lang", "en") in LANGUAGES and not any(word[:1] == "-" for word in rest)
            given = _options(named.get("--catalogue"), named.get("--operator", ""), closing)
            if start and is_plain and start(given, rest):
                return 0
            root = _root({**(screen_commands or {}), **COMMANDS}, given)
            return _through_typer(root, [*(f"{name}={value}" for name, value in named.items()), *rest])
    except SystemExit as ended:
        return int(ended.code or 0)
    except AsientoError as error:
        tell_error(without_passwords(str(error)))
    except Exception as error:
        tell_error(crash_report(error))
    return 2


def _global_options(arguments: Sequence[str]) -> tuple[dict[str, str], list[str]]:
    """People type `--catalogue` and `--lang` after the command too."""
    named, rest = dict[str, str](), []
    remaining = iter(arguments)
    for argument in remaining:
        name, has_value, value = argument.partition("=")
        if argument == "--":
            rest += [argument, *remaining]
        elif name not in ("--catalogue", "--lang", "--operator"):
            rest.append(argument)
        elif has_value:
            named[name] = value
        elif (following := next(remaining, None)) is None:
            return named, [argument]
        else:
            named[name] = following
    return named, rest


def _options(catalogue: str | None, operator: str, closing: ExitStack) -> Options:
    return Options(
        address_of(catalogue or os.environ.get("ASIENTO_CATALOGUE") or default_path()), operator, closing
    )


def _through_typer(root: typer.Typer, arguments: list[str]) -> int:
    command = typer_words.translating(typer.main.get_command(root))
    try:
        return int(command.main(arguments, prog_name="asiento", standalone_mode=False) or 0)
    except typer.Abort:
        return 1
    except typer.TyperException as error:
        tell(without_passwords(typer_words.complaint(error)))
        return 2


def _root(modules: Mapping[str, str], given: Options) -> typer.Typer:
    class LazyGroup(TyperGroup):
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
            return typer_words.translating(command)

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
    def begin(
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
        context.obj = given

    return root
