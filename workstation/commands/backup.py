"""`asiento backup`."""

from pathlib import Path

import typer

from workstation.commands.console import open_catalogue, progress_bar, say, tell
from workstation.errors import AsientoError
from workstation.language import _
from workstation.upkeep import automatic, backups

app = typer.Typer()


@app.command(help=_("Copy the whole catalogue to one file, even while others work."))
def backup(
    context: typer.Context,
    file: Path | None = typer.Argument(None, help=_("The copy to write.")),
    overwrite: bool = typer.Option(
        False, "--overwrite", help=_("Replace the file even if it is not an earlier copy of this library.")
    ),
    daily: bool = typer.Option(False, "--daily", help=_("Make today's automatic backup, if it is due.")),
    on: bool | None = typer.Option(
        None, "--automatic/--no-automatic", help=_("Turn automatic backups on or off.")
    ),
    folder: Path | None = typer.Option(None, "--folder", help=_("Where automatic backups are kept.")),
) -> None:
    arranging = on is not None or folder is not None
    if not (file or daily or arranging):
        raise AsientoError(_("Name the copy to write: asiento backup FILE."))
    catalogue = open_catalogue(context)
    if file:
        try:
            with progress_bar(_("Copying")) as progress:
                said = backups.backup(catalogue, file, overwrite=overwrite, progress=progress)
            tell(said)
        except backups.NotACopyError as error:
            advice = _("'asiento restore' brings a backup back; --overwrite replaces the file.")
            raise AsientoError(f"{error} {advice}") from error
    if arranging:
        automatic.arrange(catalogue, on=on, folder=folder)
    if daily:
        automatic.back_up_if_due(catalogue)
    if daily or arranging:
        say(automatic.describe(catalogue))
