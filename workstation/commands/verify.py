import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.language import _
from workstation.store import verification

app = typer.Typer()


@app.command(help=_("Check that the file is sound and its indexes agree with its records."))
def verify(
    context: typer.Context,
    repair: bool = typer.Option(False, "--repair", help=_("Rebuild the indexes first.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    if repair and not verification.damage(catalogue):
        with progress_bar(_("Rebuilding the indexes")) as progress:
            verification.rebuild_indexes(catalogue, progress)
        tell(_("The indexes were rebuilt."))
    with progress_bar(_("Verifying")) as progress:
        verdict = verification.verify(catalogue, progress)
    if as_json:
        say_json({"records": verdict.records, "problems": verdict.problems})
    else:
        say(str(verdict))
    if verdict.problems:
        if verdict.repairable:
            tell(_("'asiento verify --repair' rebuilds the indexes."))
        raise typer.Exit(1)
