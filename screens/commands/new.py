"""`asiento new`"""

import typer

from screens.form.typeahead import holding_keys
from workstation.commands.console import options
from workstation.language import _
lazy from screens.launch import new_record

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
        new_record(options(context), worksheet)
