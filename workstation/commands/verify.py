import typer

from workstation.commands.console import json_option, open_catalogue, progress_bar, say, say_json, tell
from workstation.language import _
from workstation.upkeep import soundness

app = typer.Typer()


@app.command(help=_("Check that the file is sound and its indexes agree with its records."))
def verify(
    context: typer.Context,
    repair: bool = typer.Option(False, "--repair", help=_("Rebuild the indexes first.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    if repair:
        with progress_bar(_("Rebuilding the indexes")) as progress:
            outcome = soundness.repair(catalogue, progress)
        tell(outcome)
    with progress_bar(_("Verifying")) as progress:
        verdict = soundness.verify(catalogue, progress)
    if as_json:
        say_json({"records": verdict.records, "problems": verdict.problems})
    else:
        say(str(verdict))
    if verdict.problems:
        if verdict.repairable:
            tell(_("'asiento verify --repair' rebuilds the indexes."))
        raise typer.Exit(1)
