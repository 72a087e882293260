from dataclasses import asdict, replace

import typer

from workstation import money
from workstation.circulation import policies, tables
from workstation.commands.console import amended, json_option, open_catalogue, say, say_json, say_table, tell
from workstation.commands.desk import cents
from workstation.language import _
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("Who may borrow what, for how long, and the sanction."), no_args_is_help=True)

BRANCH = typer.Option("", help=_("For this branch alone."))


def _say(catalogue: Catalogue, these: list[policies.Policy], as_json: bool) -> None:
    if as_json:
        say_json({"policies": [asdict(one) | {"fine": money.decimal(one.fine)} for one in these]})
    else:
        say_table(tables.policies(these, policies.materials(catalogue)))


@app.command("set", help=_("Set the policy for a category and a material. 'any' stands for all."))
def set_policy(
    context: typer.Context,
    category: str,
    material: str,
    days: int | None = typer.Option(None, help=_("0 if it is not lent.")),
    hours: int | None = typer.Option(None, help=_("Lend it by the hour, on the premises.")),
    renewals: int | None = None,
    fine: str | None = typer.Option(None, metavar="AMOUNT", help=_("For each open day late.")),
    suspension: float | None = typer.Option(None, metavar="FACTOR", help=_("Days for each open day late.")),
    notice_days: int | None = typer.Option(None, help=_("Days between notices")),
    branch: str = BRANCH,
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, create=True)
    terms = {"days": days, "hours": hours, "renewals": renewals, "notice_days": notice_days}
    policy = policies.set_policy(
        catalogue, category, material, branch, fine=cents(fine), suspension=suspension, **terms
    )
    _say(catalogue, [policy], as_json)
    if policy.material not in (known := policies.materials(catalogue)):
        words = _("'{name}' applies only to copies marked so. The usual materials: {known}.")
        tell(words.format(name=policy.material, known=", ".join(known)))


@app.command("list", help=_("List the policies."))
def list_policies(context: typer.Context, as_json: bool = json_option()) -> None:
    _say(catalogue := open_catalogue(context), policies.policies(catalogue), as_json)


@app.command(help=_("Remove a policy."))
def remove(context: typer.Context, category: str, material: str, branch: str = BRANCH) -> None:
    policies.remove_policy(open_catalogue(context), category, material, branch)


@app.command(help=_("Rename a category of readers."))
def rename(context: typer.Context, old: str, new: str) -> None:
    policies.rename_category(open_catalogue(context), old, new)


@app.command(help=_("Show or change what holds for every loan."))
def settings(
    context: typer.Context,
    ceiling: int | None = typer.Option(None, help=_("Most loans at once")),
    pickup_days: int | None = typer.Option(None, help=_("Open days to collect")),
    notices: int | None = typer.Option(None, help=_("Overdue notices")),
    history_days: int | None = typer.Option(None, help=_("Days of named history")),
    card_months: int | None = typer.Option(None, help=_("Months a card lasts")),
    most_owed: str | None = typer.Option(None, metavar="AMOUNT|none", help=_("Most a reader may owe")),
    overdue_blocks: bool | None = typer.Option(None, help=_("Overdue loans block")),
    suspensions_add: bool | None = typer.Option(None, help=_("Suspensions add up")),
    slip_width: int | None = typer.Option(None, help=_("Slip's width in mm")),
    slip_printer: str | None = typer.Option(None, help=_("Slips' printer")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context, create=True)
    before = policies.settings(catalogue)
    wanted = amended(
        before, ceiling=ceiling, pickup_days=pickup_days, notices=notices, history_days=history_days
    )
    wanted = amended(
        wanted, card_months=card_months, overdue_blocks=overdue_blocks, suspensions_add=suspensions_add
    )
    wanted = amended(wanted, slip_width=slip_width, slip_printer=slip_printer)
    if most_owed is not None:
        wanted = replace(wanted, most_owed=None if most_owed in ("", "none") else money.cents(most_owed))
    if wanted != before:
        policies.keep_settings(catalogue, wanted)
    shown = asdict(wanted) | {
        "most_owed": None if wanted.most_owed is None else money.decimal(wanted.most_owed)
    }
    if as_json:
        say_json(shown)
    else:
        say(
            "\n".join(
                f"{name.replace('_', '-')}: {value if isinstance(value, str) else str(value).lower()}"
                for name, value in shown.items()
            )
        )
