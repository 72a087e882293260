"""`asiento automaton`."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from workstation.commands.console import open_catalogue, say
from workstation.errors import AsientoError
from workstation.language import _

if TYPE_CHECKING:
    from workstation.automaton.named import NamedTable

app = typer.Typer()

NAME = typer.Argument(..., metavar="TABLE", help=_("A tag, such as 245, or a name from the list."))
AS_PATTERN = typer.Option(False, "--pattern", help=_("TABLE is a pattern of your own, to be compiled."))


@app.callback(invoke_without_command=True, help=_("The tables that check a record. Alone, it lists them."))
def automaton(context: typer.Context) -> None:
    from workstation.automaton.named import named_tables

    if context.invoked_subcommand is None:
        say("\n".join(f"{named.name:26} {named.about}" for named in named_tables()))


@app.command(help=_("Print a transition table."))
def table(name: str = NAME, as_pattern: bool = AS_PATTERN) -> None:
    from workstation.automaton.drawing import table_lines

    named = _named(name, as_pattern)
    lines = list(table_lines(named.make()))
    say("\n".join([f"{named.name}  {named.about}".rstrip(), *filter(None, [named.pattern]), "", *lines]))


@app.command(help=_("Draw a table in Graphviz's DOT language."))
def dot(name: str = NAME, as_pattern: bool = AS_PATTERN) -> None:
    from workstation.automaton.drawing import dot_lines

    named = _named(name, as_pattern)
    say("\n".join(dot_lines(named.make(), named.name)))


@app.command(help=_("Run a text through one table."))
def run(
    name: str = NAME,
    text: str = typer.Argument(..., help=_("A value, or indicators and codes as in '10 $a $b'.")),
    as_pattern: bool = AS_PATTERN,
) -> None:
    from workstation.automaton.named import tried

    line, accepted = tried(_named(name, as_pattern).make(), text)
    say(line)
    raise typer.Exit(0 if accepted else 1)


@app.command(help=_("Trace a record through every table."))
def trace(
    context: typer.Context,
    number: int = typer.Argument(
        1, min=1, max=2**62, help=_("The record's number, or its place in the file.")
    ),
    source: Path | None = typer.Option(
        None, "--file", metavar="FILE", help=_("Read this file, not the catalogue.")
    ),
) -> None:
    from workstation.checks.trace import trace_lines
    from workstation.formats.files import read_file
    from workstation.formats.reading import Unreadable
    from workstation.search import lookup

    if source is None:
        stored = lookup.get(open_catalogue(context, read_only=True, signed=True), number)
        say("\n".join(trace_lines(stored.record, stored.worksheet)))
        return
    item = next(islice(read_file(source), number - 1, None), None)
    if item is None:
        raise AsientoError(_("{path} has fewer than {number} records.").format(path=source, number=number))
    if isinstance(item, Unreadable):
        raise AsientoError(f"{source}: {item.position}: {item.reason}")
    say("\n".join(trace_lines(item.record)))


def _named(name: str, as_pattern: bool) -> NamedTable:
    from workstation.automaton.named import NamedTable, named_table
    from workstation.automaton.patterns import compile_pattern

    return NamedTable(name, "", lambda: compile_pattern(name)) if as_pattern else named_table(name)
