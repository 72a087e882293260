"""`asiento consult`"""

import typer

from workstation.commands.console import open_catalogue
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Open consultation for readers. Nothing can be changed from it."))
def consult(context: typer.Context) -> None:
    from screens.consult.reader import ReaderScreen
    from screens.launch import launch

    launch(lambda: open_catalogue(context, read_only=True), lambda _catalogue: ReaderScreen())
