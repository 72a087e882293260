"""`asiento grant`."""

import typer

from workstation.commands.console import open_catalogue, say, tell
from workstation.language import _
from workstation.upkeep import public_roles

app = typer.Typer()


@app.command(help=_("Let a PostgreSQL role consult the catalogue, but not readers' data."))
def grant(
    context: typer.Context,
    role: str = typer.Argument("", help=_("Without one, those that may are listed.")),
    revoke: bool = typer.Option(False, "--revoke", help=_("Take that away.")),
    only_show: bool = typer.Option(False, "--dry-run", help=_("Print the SQL and change nothing.")),
) -> None:
    catalogue = open_catalogue(context)
    if not role:
        for granted in public_roles.granted(catalogue):
            say(granted)
    elif only_show:
        say(public_roles.script(catalogue, role, revoke))
    else:
        tell(public_roles.grant(catalogue, role, revoke))
