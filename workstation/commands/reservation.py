import typer

from workstation.circulation import accounts, reserving, tables
from workstation.circulation.acts import Occasion
from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.desk import BRANCH, DATE
from workstation.language import _

app = typer.Typer(help=_("The queues and the pickup shelf."), no_args_is_help=True)


@app.command("list", help=_("List the reservations, first those to clear or to fetch."))
def list_reservations(context: typer.Context, date: str = DATE, as_json: bool = json_option()) -> None:
    these = accounts.reserved(open_catalogue(context), date)
    if not as_json:
        return say_table(tables.reservations(these))
    rows = [
        {
            "card": one.reader.card,
            "number": one.reservation.number,
            "position": one.position,
            "ready": one.ready,
            "until": one.reservation.last_day or None,
            "copy": one.item.code if one.item else None,
        }
        for one in these
    ]
    say_json({"reservations": rows})


@app.command(help=_("Cancel a reader's reservation of a record."))
def cancel(context: typer.Context, card: str, number: int, date: str = DATE) -> None:
    if routed := reserving.cancel(open_catalogue(context), card, number, Occasion(date))[0]:
        say(tables.moved(routed))
    tell(_("The reservation is cancelled."))


@app.command(help=_("End the reservations not collected in time, and say where each copy goes."))
def clear(context: typer.Context, date: str = DATE, branch: str = BRANCH) -> None:
    for routed in reserving.clear_shelf(open_catalogue(context), Occasion(date, branch)):
        say(tables.moved(routed))
