"""`asiento serve`."""

import typer

from workstation.language import _

app = typer.Typer(help=_("Publish the catalogue on the web."))
app.callback()(lambda: None)
