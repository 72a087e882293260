"""Typer's own words, in help and in complaints about a command line, in the language of the interface.

Typer has no way to translate them, so they are found again in what it writes.
"""

import io
import re
from collections.abc import Sequence
from typing import Any

import typer

from workstation.language import N_, _

_HELP = (
    N_("Show this message and exit."),
    N_("[default: {value}]"),
    N_("[default: {value}; {range}]"),
    N_("[required]"),
)
_USAGE = (N_("[OPTIONS]"), N_("COMMAND [ARGS]..."))
_HEADINGS = (N_("Arguments"), N_("Options"), N_("Commands"))
_COMPLAINTS = (
    N_("Try {command} for help."),
    N_("No such command {name}."),
    N_("Missing command."),
    N_("No such option: {name}"),
    N_("(Possible options: {names})"),
    N_("Missing argument {name}."),
    N_("Missing option {name}."),
    N_("Got unexpected extra argument(s) ({values})"),
    N_("Option {name} requires an argument."),
    N_("Option {name} requires {count} arguments."),
    N_("Option {name} does not take a value."),
    N_("Argument {name} takes {count} values."),
    N_("Invalid value for {name}:"),
    N_("Input should be a valid integer, unable to parse string as an integer"),
    N_("Input should be a valid number, unable to parse string as a number"),
    N_("Input should be greater than or equal to {number}"),
    N_("Input should be less than or equal to {number}"),
    N_("Path {path} is not readable."),
)


def _translated(text: str, messages: Sequence[str]) -> str:
    for message in sorted(messages, key=len, reverse=True):
        pattern = re.sub(r"\\{(\w+)\\}", r"(?P<\1>.+?)", re.escape(message))
        if found := re.search(pattern, text):
            text = text[: found.start()] + _(message).format(**found.groupdict()) + text[found.end() :]
    return text


def _plain(metavar: str) -> str:
    """`NUMBER <int>`, `{NUMBER}` and `[[QUERY]]` say no more than `NUMBER` and `[QUERY]`."""
    metavar = re.sub(r"(?<=[A-Z\].]) <.*>$|[{}]", "", metavar)
    return re.sub(r"\[(\[[^][]*\](?:\.\.\.)?)\]", r"\1", metavar).replace("......", "...")


class _Formatter(typer.Context.formatter_class):  # type: ignore[misc, valid-type]
    def write_usage(self, prog: str, args: str = "", prefix: str | None = None) -> None:
        super().write_usage(prog, _translated(_plain(args), _USAGE), prefix or f"{_('Usage:')} ")

    def write_heading(self, heading: str) -> None:
        super().write_heading(_translated(heading, _HEADINGS))

    def write_dl(self, rows: Sequence[tuple[str, str]], *widths: int) -> None:
        super().write_dl([(_plain(name), _translated(about, _HELP)) for name, about in rows], *widths)


class _Context(typer.Context):
    formatter_class = _Formatter


def translating[C](command: C) -> C:
    """Make a command, and those under it, write their help so."""
    setattr(command, "context_class", _Context)  # noqa: B010
    for under in getattr(command, "commands", {}).values():
        translating(under)
    return command


def complaint(error: Any) -> str:
    """What Typer would print for a command line that it cannot read."""
    error.show(written := io.StringIO())
    text = written.getvalue() or error.format_message()
    return _translated(text, _COMPLAINTS).rstrip("\n")
