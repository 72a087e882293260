from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import typer

from workstation.acquisitions import holdings, reports, shelves, tables
from workstation.commands.console import amended, json_option, open_catalogue, say_json, say_table
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _
from workstation.record.copies import Copy, copies
from workstation.search import lookup
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("The copies of a record, and the shelf check."), no_args_is_help=True)

CODE = typer.Argument(..., help=_("The copy's inventory number or barcode."))


def _say(catalogue: Catalogue, number: int, listed: Sequence[Copy], as_json: bool) -> None:
    if as_json:
        say_json({"number": number, "copies": [asdict(copy) for copy in listed]})
    else:
        say_table(tables.copies(catalogue, listed))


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
    as_json: bool = json_option(),
) -> None:
    copy = Copy(inventory, branch, call_number, barcode, form, status)
    catalogue = open_catalogue(context)
    _say(catalogue, number, holdings.add_copies(catalogue, number, [copy]), as_json)


@app.command("list", help=_("List a record's copies."))
def list_copies(context: typer.Context, number: int, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    _say(catalogue, number, copies(lookup.get(catalogue, number).record), as_json)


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
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    stored, position = holdings.require_copy(catalogue, code)
    copy = amended(
        copies(stored.record)[position],
        inventory=inventory,
        branch=branch,
        call_number=call_number,
        barcode=barcode,
        form=form,
        status=status,
    )
    _say(
        catalogue,
        stored.number,
        copies(holdings.change_copy(catalogue, stored, position, copy).record),
        as_json,
    )


@app.command(help=_("Remove a copy entered by mistake. Mark one that left the library as withdrawn."))
def remove(context: typer.Context, code: str = CODE, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    stored = holdings.remove_copy(catalogue, *holdings.require_copy(catalogue, code))
    _say(catalogue, stored.number, copies(stored.record), as_json)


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
            fault: [{"number": item.number, "title": item.title, **asdict(item.copy)} for item in items]
            for fault, items in report.faults.items()
        }
        say_json({"scanned": report.scanned, **faults})
    else:
        deliver(catalogue, reports.shelf_check(report), output, paper, printer)
    if any(report.faults.values()):
        raise typer.Exit(1)
