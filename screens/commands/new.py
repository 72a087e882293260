"""`asiento new`"""

from typing import TYPE_CHECKING, Any

import typer

from screens.form.typeahead import holding_keys
from workstation.access.rights import Right
from workstation.commands.console import open_catalogue
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue

if TYPE_CHECKING:
    from screens.page import Page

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
        from screens.launch import launch

        launch(
            lambda: open_catalogue(context, create=True, signed=False),
            lambda opened: _first_screen(opened, worksheet),
            Right.KEY,
        )


def _first_screen(catalogue: Catalogue, worksheet: str) -> Page[Any]:
    from screens.entry.screen import EntryScreen
    from workstation.settings.profile import load_profile

    if not worksheet:
        from screens.entry.choose import ChooseWorksheet

        return ChooseWorksheet()
    names = [known.name for known in load_profile(catalogue).worksheets_of()]
    if worksheet not in names:
        raise AsientoError(
            _("There is no worksheet “{name}” for records. There are: {names}.").format(
                name=worksheet, names=", ".join(names)
            )
        )
    return EntryScreen(worksheet)
