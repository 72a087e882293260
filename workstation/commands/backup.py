from pathlib import Path

import typer

from workstation.commands.console import open_catalogue, tell
from workstation.language import _
from workstation.store.sqlite.backup import backup as copy_catalogue

app = typer.Typer()


@app.command(help=_("Copy the whole catalogue to one file, even while others work."))
def backup(context: typer.Context, file: Path = typer.Argument(..., help=_("The copy to write."))) -> None:
    copy_catalogue(open_catalogue(context), file)
    tell(_("The catalogue was copied to {path}.").format(path=file))
