from pathlib import Path

import typer

from workstation.commands.console import open_catalogue, tell
from workstation.language import _
from workstation.upkeep import backups

app = typer.Typer()


@app.command(help=_("Copy the whole catalogue to one file, even while others work."))
def backup(context: typer.Context, file: Path = typer.Argument(..., help=_("The copy to write."))) -> None:
    tell(backups.backup(open_catalogue(context), file))
