"""The options that the commands of circulation share."""

from collections.abc import Callable, Sequence
from typing import Any

import typer

from workstation import money
from workstation.circulation.acts import RefusedError
from workstation.commands.console import say, say_json, tell
from workstation.language import _

CARD = typer.Argument(metavar="CARD")
COPIES = typer.Argument(metavar="COPY...", help=_("Inventory numbers or barcodes."))
DATE = typer.Option("", "--date", metavar="DATE", help=_("When it happened. Today by default."))
BRANCH = typer.Option("", "--branch", metavar="BRANCH", help=_("The branch where it happened."))
OVERRULE = typer.Option(False, "--overrule", help=_("Do it against the rules. This is recorded."))
DATES = typer.Option("", "--dates", metavar="dmy|mdy", help=_("How to read a date such as 03/04/2026."))
ENCODING = typer.Option(None, "--encoding", metavar="NAME")
DRY_RUN = typer.Option(False, "--dry-run", help=_("Say what would happen, and change nothing."))


def cents(amount: str | None) -> int | None:
    return None if amount is None else money.cents(amount)


def each_copy(
    codes: Sequence[str], work: Callable[[str], tuple[dict[str, Any], str]], key: str, as_json: bool
) -> None:
    """`work` gives a copy's JSON and its line. A refusal costs only its own copy, and makes the status 1."""
    done, refused = [], []
    for code in codes:
        try:
            result, line = work(code)
        except RefusedError as error:
            refused.append({"copy": code, "reason": str(error)})
            tell(f"{code}: {error}")
        else:
            done.append({"copy": code, **result})
            if not as_json:
                say(f"{code}  {line}")
    if as_json:
        say_json({key: done, "refused": refused})
    if refused:
        raise typer.Exit(1)
