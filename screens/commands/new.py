"""`asiento new`"""

import typer

from screens.form.typeahead import holding_keys
from workstation.commands.console import open_catalogue
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Key new records on a worksheet."))
def new(
    context: typer.Context,
    worksheet: str = typer.Argument(
        "",
        metavar="[WORKSHEET]",
        help=_("book, article, thesis… Without it, they are listed to choose from."),
    ),
) -> None:
    with holding_keys():
        from screens.entry.choose import ChooseWorksheet, new_entry
        from screens.launch import launch

        launch(
            lambda: open_catalogue(context, create=True),
            lambda catalogue: new_entry(catalogue, worksheet) if worksheet else ChooseWorksheet(),
        )
