"""`asiento transfer`."""

import typer

from workstation.language import _

app = typer.Typer(help=_("Copy the whole library to an empty file or database."))
app.callback()(lambda: None)
