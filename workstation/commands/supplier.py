from dataclasses import asdict
from pathlib import Path

import typer

from workstation.acquisitions import discounts, parties, reports, tables
from workstation.commands.console import amended, json_option, open_catalogue, say_json, say_table, tell
from workstation.commands.printing import OUTPUT, PAPER, PRINTER, deliver
from workstation.language import _

app = typer.Typer(help=_("Suppliers and what they were paid."), no_args_is_help=True)


@app.command(help=_("Add a supplier."))
def add(
    context: typer.Context,
    code: str,
    name: str = typer.Argument(""),
    region: str = typer.Option(
        "national", help=_("local, national or foreign: 15, 30 or 90 days to deliver.")
    ),
    days: int = typer.Option(0, help=_("Its own delivery time, if not its region's.")),
    address: str = typer.Option("", help=_("For letters.")),
    email: str = "",
    discount: str = typer.Option("0", metavar="PERCENT", help=_("Its usual discount.")),
) -> None:
    supplier = parties.Supplier(code, name, region, days, address, email, discounts.percent(discount))
    saved = parties.save_supplier(open_catalogue(context, create=True), supplier)
    tell(_("Supplier {code} is saved.").format(code=saved.code))


@app.command(help=_("Change a supplier's particulars."))
def edit(
    context: typer.Context,
    code: str,
    name: str | None = None,
    region: str | None = None,
    days: int | None = None,
    address: str | None = None,
    email: str | None = None,
    discount: str | None = typer.Option(None, metavar="PERCENT", help=_("Its usual discount.")),
) -> None:
    catalogue = open_catalogue(context)
    supplier = amended(
        parties.supplier(catalogue, code), name=name, region=region, days=days, address=address, email=email
    )
    supplier = amended(supplier, discount=discounts.stated(discount))
    saved = parties.save_supplier(catalogue, supplier, replaces=supplier.code)
    tell(_("Supplier {code} is saved.").format(code=saved.code))


@app.command("list", help=_("List the suppliers."))
def list_suppliers(context: typer.Context, as_json: bool = json_option()) -> None:
    suppliers = parties.suppliers(open_catalogue(context))
    if as_json:
        say_json(
            {
                "suppliers": [
                    asdict(party)
                    | {"days": parties.delivery_days(party), "discount": discounts.written(party.discount)}
                    for party in suppliers
                ]
            }
        )
    else:
        say_table(tables.suppliers(suppliers))


@app.command(help=_("Print payments by supplier, with subtotals by branch."))
def payments(
    context: typer.Context,
    supplier: str = typer.Argument(""),
    first: str = typer.Option("", "--from", metavar="DATE"),
    last: str = typer.Option("", "--to", metavar="DATE"),
    output: Path | None = OUTPUT,
    paper: str | None = PAPER,
    printer: bool = PRINTER,
) -> None:
    catalogue = open_catalogue(context)
    deliver(catalogue, reports.payments(catalogue, first, last, supplier), output, paper, printer)
