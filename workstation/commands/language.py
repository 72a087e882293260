"""`asiento language`."""

import typer

from workstation.commands.console import say
from workstation.language import _
from workstation.settings.language import save_language, usual_language

app = typer.Typer()


@app.command(help=_("Show the language of the interface, or save one for this account."))
def language(
    code: str | None = typer.Argument(None, metavar="[en|es|system]", help=_("The language to save.")),
) -> None:
    if code is not None:
        save_language(code)
    say(usual_language())
