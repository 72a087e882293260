"""`asiento transfer`."""

import typer

from workstation.commands.console import open_catalogue, progress_bar, tell
from workstation.language import _
from workstation.store.address import address_of
from workstation.upkeep import transferring

app = typer.Typer()


@app.command(help=_("Copy the whole library to an empty file or database."))
def transfer(
    context: typer.Context,
    target: str = typer.Argument(..., help=_("A file, or postgresql://ROLE@HOST/DATABASE.")),
) -> None:
    catalogue = open_catalogue(context)
    with progress_bar(_("Copying")) as progress:
        report = transferring.transfer(catalogue, address_of(target), progress)
    tell(report)
