"""What every command shares: the global options, and how results and messages are written."""

import json
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import cache
from getpass import getpass
from typing import TYPE_CHECKING, Any

lazy import typer

from workstation.access import signing_in
from workstation.access.door import NotAllowedError
from workstation.access.signing_in import PASSWORD_VARIABLE
from workstation.errors import AsientoError
from workstation.intake.interrupted import finish_interrupted
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.record.text import printable
from workstation.store.address import Address
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

    from workstation.listings.model import Column


@dataclass(frozen=True, slots=True)
class Options:
    path: Address
    operator: str
    closing: ExitStack
    """Closed when the command ends."""


def options(context: typer.Context | Options) -> Options:
    given: Options = context if isinstance(context, Options) else context.find_root().obj
    return given


def open_catalogue(
    context: typer.Context | Options,
    *,
    create: bool = False,
    read_only: bool = False,
    signed: bool | None = None,
) -> Catalogue:
    """The catalogue the global options name, closed when the command ends. Commands that write create it.

    Where there are accounts somebody signs in, if it is `signed`; by default, unless it is `read_only`.
    """
    given = options(context)
    with late_progress_bar(_("Upgrading the catalogue")) as progress:
        catalogue = Catalogue.open(
            given.path,
            operator=given.operator,
            create=create,
            read_only=read_only,
            progress=progress,
        )
    given.closing.callback(catalogue.close)
    if not read_only if signed is None else signed:
        sign_in(catalogue)
    with late_progress_bar(_("Finishing an interrupted change")) as progress:
        catalogue.notices += finish_interrupted(catalogue, progress)
    for notice in filter(None, [catalogue.location_warning(), *catalogue.notices]):
        tell(notice)
    return catalogue


def sign_in(catalogue: Catalogue) -> None:
    """As the operator, if the library has accounts."""
    if signing_in.is_needed(catalogue):
        try:
            signing_in.sign_in(catalogue, catalogue.operator, operator_password(catalogue))
        except NotAllowedError as refusal:
            tried = _("The name tried was {name}; --operator gives another.").format(name=catalogue.operator)
            raise NotAllowedError(f"{refusal} {tried}") from refusal


def operator_password(catalogue: Catalogue) -> str:
    return os.environ.get(PASSWORD_VARIABLE) or ask_password(
        _("Password for {name}: ").format(name=catalogue.operator),
        _("This library has staff accounts. Give --operator NAME, and its password in ASIENTO_PASSWORD."),
    )


def ask_password(prompt: str, without_terminal: str) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise AsientoError(without_terminal)
    try:
        return getpass(printable(prompt))
    except EOFError:
        raise AsientoError(without_terminal) from None


def found_by(catalogue: Catalogue, query: str) -> Sequence[int]:
    """The records of a command's QUERY, which may name the sets of `asiento search`."""
    from workstation.search.selection import select
    from workstation.search.sets import command_line_sets

    return select(catalogue, query, command_line_sets(catalogue))


def json_option() -> Any:
    return typer.Option(False, "--json", help=_("Print JSON."))


def amended[T: DataclassInstance](value: T, **given: Any) -> T:
    """With the options that were given; None leaves an attribute as it is."""
    return replace(value, **{name: option for name, option in given.items() if option is not None})


def _lines(text: str) -> str:
    return "\n".join(printable(line) for line in text.split("\n"))


def say(text: str = "") -> None:
    """Write a result. It is plain text: no markup is read and no control character passes."""
    sys.stdout.write(_lines(text) + "\n")


def say_verbatim(text: str) -> None:
    """For text with line ends of its own, such as CSV, whose CR LF Windows would make CR CR LF."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode(sys.stdout.encoding, "replace"))


def say_table(table: tuple[Sequence[Column], Sequence[Sequence[str]]]) -> None:
    """Aligned columns, one row a line, so that `grep` and `sort` can work on them."""
    columns, rows = table
    lines = [[column.title for column in columns], *([printable(cell) for cell in row] for row in rows)]
    widths = [max(map(len, cells)) for cells in zip(*lines, strict=True)]
    for line in lines:
        cells = (
            cell.rjust(width) if column.align == "right" else cell.ljust(width)
            for cell, width, column in zip(line, widths, columns, strict=True)
        )
        say("  ".join(cells).rstrip())


def tell(text: str) -> None:
    """Write a message or a warning."""
    sys.stderr.write(_lines(text) + "\n")


def say_json(value: Any) -> None:
    text = json.dumps(value, ensure_ascii=False, indent=1)
    # JSON escapes the C0 controls itself; a terminal also obeys these.
    sys.stdout.write(text.translate({point: f"\\u{point:04x}" for point in range(0x7F, 0xA0)}) + "\n")


def tell_error(text: str) -> None:
    if not sys.stderr.isatty():
        tell(f"asiento: {text}")
        return
    from rich.console import Console
    from rich.panel import Panel
    from rich.text import Text

    panel = Panel(Text(_lines(text)), title=_("Asiento cannot go on"), title_align="left", border_style="red")
    Console(stderr=True).print(panel)


@contextmanager
def late_progress_bar(label: str) -> Iterator[Progress]:
    """One that is drawn only if there turns out to be progress to report."""
    with ExitStack() as closing:
        bar = cache(lambda: closing.enter_context(progress_bar(label)))
        yield lambda done, total: bar()(done, total)


@contextmanager
def progress_bar(label: str) -> Iterator[Progress]:
    """A bar on standard error while the block runs, if that is a terminal."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    ) as bar:
        task = bar.add_task(printable(label), total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total or None)
