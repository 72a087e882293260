"""What the `serial` commands share."""

import typer

from workstation.commands.console import open_catalogue
from workstation.language import _
from workstation.serials import journals
from workstation.serials.standing import Standing
from workstation.store.catalogue import Catalogue

JOURNAL = typer.Argument(
    ..., metavar="JOURNAL", help=_("A subscription's number, an ISSN, or words of the title.")
)
DATE = typer.Option("", "--date", metavar="DATE", help=_("The day it happened, if not today."))


def opened(context: typer.Context, journal: str) -> tuple[Catalogue, int]:
    catalogue = open_catalogue(context)
    return catalogue, journals.named(catalogue, journal)


def issue_json(one: Standing) -> dict[str, object]:
    issue = one.issue
    return {
        "fields": {} if issue.title else issue.designation.values,
        "label": issue.label,
        "kind": issue.kind,
        "expected": issue.due or None,
        "state": one.state,
        "received": issue.received or None,
        "duplicates": issue.duplicates,
        "claims": issue.claims.split(),
        "claim_on": one.claim_on and one.claim_on.isoformat(),
    }
