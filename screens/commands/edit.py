"""`asiento edit`"""

import typer

from screens.form.typeahead import holding_keys
from workstation.access.rights import Right
from workstation.commands.console import open_catalogue
from workstation.language import _
from workstation.search import lookup

app = typer.Typer()


@app.command(help=_("Open a record to edit it."))
def edit(context: typer.Context, number: int = typer.Argument(help=_("The record's number."))) -> None:
    with holding_keys():
        from screens.entry.screen import EntryScreen
        from screens.launch import launch

        launch(
            lambda: open_catalogue(context, signed=False),
            lambda catalogue: EntryScreen(editing=lookup.get(catalogue, number)),
            Right.KEY,
        )
