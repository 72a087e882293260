import typer

from workstation.commands.console import open_catalogue, progress_bar, tell
from workstation.errors import AsientoError
from workstation.intake import rewriting
from workstation.intake.history import undone_report
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Undo an import, a merge or a global change."))
def undo(
    context: typer.Context,
    change: int = typer.Argument(..., help=_("The change's number, as 'asiento history' lists it.")),
    around_edits: bool = typer.Option(
        False, "--around-edits", help=_("Undo it also in records edited since, keeping those edits.")
    ),
) -> None:
    try:
        with progress_bar(_("Undoing")) as progress:
            undone = rewriting.undo(open_catalogue(context), change, progress, around_edits=around_edits)
    except rewriting.EditedSinceError as error:
        raise AsientoError(f"{error} {_('--around-edits undoes the rest and keeps the edits.')}") from error
    tell(undone_report(change, undone))
    raise typer.Exit(1 if undone.left else 0)
