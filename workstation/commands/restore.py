"""`asiento restore`."""

from pathlib import Path

import typer

from workstation.commands.console import late_progress_bar, options, sign_in, tell
from workstation.language import _
from workstation.upkeep import backups

app = typer.Typer()


@app.command(help=_("Check a backup and put it in the catalogue's place, keeping what it replaces."))
def restore(
    context: typer.Context, file: Path = typer.Argument(..., help=_("The backup to restore."))
) -> None:
    given = options(context)
    with late_progress_bar(_("Restoring")) as progress:
        report = backups.restore(given.path, file, progress, given.operator, sign_in)
    tell(report)
