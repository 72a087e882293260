"""What the commands that change many records share: a preview, and --apply."""

from typing import TYPE_CHECKING

import typer

from workstation.commands.console import say, say_json, tell
from workstation.language import _

if TYPE_CHECKING:
    from workstation.intake.headings import Done
    from workstation.intake.previewing import Preview

APPLY = typer.Option(False, "--apply", help=_("Make the change. Without it nothing is changed."))
SPELLINGS = typer.Option(
    [],
    "--spelling",
    metavar="TEXT",
    help=_("Also change this other spelling; '*' for all."),
)

_SHOWN = 10


def show_outcome(preview: Preview, done: Done | None, as_json: bool) -> None:
    if as_json:
        say_json(
            {
                "records": done.records if done else preview.records,
                "applied": done is not None,
                "change": done.change if done else None,
                "examples": [example._asdict() for example in preview.examples],
                "spellings": [spelling._asdict() for spelling in preview.spellings],
            }
        )
    else:
        say("\n".join([*preview.lines(_SHOWN), str(done or preview), *preview.spelling_lines(_SHOWN)]))
    if not all(spelling.taken for spelling in preview.spellings):
        tell(_("Other spellings are left alone. --spelling TEXT includes one, and --spelling '*' all."))
    if done:
        tell_how_to_undo(done.change)
    elif preview.records:
        tell(_("Nothing was changed. Add --apply to do it."))


def tell_how_to_undo(change: int) -> None:
    tell(_("To undo it: asiento undo {change}").format(change=change))
