"""`asiento fix`."""

import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Apply the certain fixes to the records of an import."))
def fix(
    context: typer.Context,
    change: int = typer.Argument(
        ..., metavar="CHANGE", help=_("The import's number, as its report gives it.")
    ),
    as_json: bool = json_option(),
) -> None:
    from workstation.intake.fixing import fix_import, fixed_line

    with progress_bar(_("Checking")) as progress:
        fixed = fix_import(open_catalogue(context), change, progress)
    if as_json:
        say_json({"fixed": fixed})
    else:
        say(fixed_line(fixed))
