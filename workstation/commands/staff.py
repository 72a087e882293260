"""`asiento staff`."""

import typer

from workstation.language import _

app = typer.Typer(help=_("Staff accounts and roles."))
app.callback()(lambda: None)
