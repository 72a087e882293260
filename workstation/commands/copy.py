from collections.abc import Sequence
from pathlib import Path
from typing import Any

import typer

from workstation.acquisitions import reports, tables
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.holdings import copies, shelves
from workstation.holdings.copies import Registered
from workstation.holdings.verification import unsettled
from workstation.language import _
from workstation.record.copies import Copy
from workstation.search.related import copies_away
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("The copies of a record, and the shelf check."), no_args_is_help=True)

CODE = typer.Argument(..., help=_("The copy's inventory number or barcode."))
MATERIAL = typer.Option(None, help=_("Its kind of material, for loans. By default, its record's."))
_PARTS = ("inventory", "branch", "call_number", "barcode", "form", "status")


def _parts(copy: Copy) -> dict[str, Any]:
    return {part: getattr(copy, part) for part in _PARTS}


def _whole(known: Registered) -> dict[str, Any]:
    facts = {"material": known.copy.material, "received": known.received or None, "order": known.order}
    return {"id": known.id, "number": known.number, **_parts(known.copy), **facts}


def _say(catalogue: Catalogue, number: int, listed: Sequence[Registered], as_json: bool) -> None:
    if as_json:
        say_json({"number": number, "copies": [_parts(known.copy) for known in listed]})
    else:
        away = copies_away(catalogue, number) or {}
        say_table(tables.copies(catalogue, [k.copy for k in listed], [away.get(k.position) for k in listed]))


@app.command(help=_("Add a copy to a record."))
def add(
    context: typer.Context,
    number: int,
    inventory: str = typer.Option("", help=_("The next free number by default.")),
    branch: str = "",
    call_number: str = "",
    barcode: str = "",
    form: str = "",
    status: str = "",
    material: str | None = MATERIAL,
    as_json: bool = json_option(),
) -> None:
    copy = Copy(inventory, branch, call_number, barcode, form, status, material or "")
    catalogue = open_catalogue(context)
    _say(catalogue, number, copies.add_copies(catalogue, number, [copy]), as_json)


@app.command("list", help=_("List a record's copies."))
def list_copies(context: typer.Context, number: int, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    _say(catalogue, number, copies.copies_of(catalogue, number), as_json)


@app.command(help=_("Show one copy, with its kind of material, date received and order."))
def show(context: typer.Context, code: str = CODE, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    known = copies.require_copy(catalogue, code)
    if as_json:
        absence = (copies_away(catalogue, known.number) or {}).get(known.position)
        say_json(_whole(known) | {"away": absence and {"why": absence.why, "due": absence.due or None}})
    else:
        _say(catalogue, known.number, [known], as_json)
        say(copies.particulars(catalogue, known))


@app.command(help=_("List the copies with a repeated barcode or an unknown status."))
def faults(context: typer.Context, as_json: bool = json_option()) -> None:
    found = unsettled(open_catalogue(context))
    if as_json:
        say_json({"copies": [_whole(each.known) | {"fault": str(each.fault)} for each in found]})
    elif found:
        say("\n".join(map(str, found)))
    else:
        tell(_("No copy needs settling."))
    raise typer.Exit(1 if found else 0)


@app.command(help=_("Change a copy."))
def edit(
    context: typer.Context,
    code: str = CODE,
    inventory: str | None = None,
    branch: str | None = None,
    call_number: str | None = None,
    barcode: str | None = None,
    form: str | None = None,
    status: str | None = None,
    material: str | None = MATERIAL,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    known = copies.require_copy(catalogue, code)
    copy = amended(
        known.copy, inventory=inventory, branch=branch, call_number=call_number, barcode=barcode, form=form,
        status=status, material=material,
    )  # fmt: skip
    copies.change_copy(catalogue, known, copy)
    _say(catalogue, known.number, copies.copies_of(catalogue, known.number), as_json)


@app.command(help=_("Remove a copy entered by mistake. Mark one that left the library as withdrawn."))
def remove(context: typer.Context, code: str = CODE, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    copies.remove_copy(catalogue, known := copies.require_copy(catalogue, code))
    _say(catalogue, known.number, copies.copies_of(catalogue, known.number), as_json)


@app.command(help=_("Compare scanned barcodes with the catalogue; list what is missing or misplaced."))
def check(
    context: typer.Context,
    file: Path = typer.Argument(..., help=_("One barcode or inventory number a line, in shelf order.")),
    branch: str = "",
    first: str = typer.Option("", "--from", metavar="CALL_NUMBER"),
    last: str = typer.Option("", "--to", metavar="CALL_NUMBER"),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    report = shelves.check_shelves(catalogue, shelves.read_scans(file), branch, first, last)
    if as_json:
        faults = {
            fault: [{"number": item.number, "title": item.title, **_parts(item.copy)} for item in items]
            for fault, items in report.faults.items()
        }
        say_json({"scanned": report.scanned, "lent": report.lent, **faults})
    else:
        deliver(catalogue, reports.shelf_check(report), output, paper, printer)
    if any(report.faults.values()):
        raise typer.Exit(1)
