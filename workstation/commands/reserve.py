import typer

from workstation.circulation import reserving
from workstation.circulation.acts import Occasion, RefusedError
from workstation.commands.console import json_option, open_catalogue, say, say_json, tell
from workstation.commands.desk import CARD, DATE, OVERRULE
from workstation.language import _

app = typer.Typer()


@app.command(help=_("Reserve a title, or one copy of it, for a reader."))
def reserve(
    context: typer.Context,
    card: str = CARD,
    number: int = typer.Argument(metavar="NUMBER", help=_("The record's number in the catalogue.")),
    copy: str = typer.Option("", help=_("Only this copy will do.")),
    branch: str = typer.Option("", help=_("Where it is collected, if not at the reader's branch.")),
    date: str = DATE,
    overrule: bool = OVERRULE,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    try:
        placed = reserving.reserve(
            catalogue, card, number, Occasion(date, overrule=overrule), copy=copy, pickup=branch
        )
    except RefusedError as error:
        if as_json:
            say_json({"card": card, "number": number, "refused": str(error)})
        tell(str(error))
        raise typer.Exit(1) from error
    if as_json:
        say_json(
            {"card": card, "number": placed.reservation.number, "position": placed.position, "ready": False}
        )
    else:
        say(f"{placed.title}: {_('no. {position} in the queue').format(position=placed.position)}")
