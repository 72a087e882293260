from collections.abc import Sequence

import typer

from workstation.commands.console import open_catalogue, say, tell
from workstation.errors import AsientoError
from workstation.intake import merging
from workstation.language import _
from workstation.matching.alignment import LEADER
from workstation.matching.merge_plan import propose
from workstation.record.marc import Record
from workstation.search import lookup

app = typer.Typer()


TAKE = typer.Option([], metavar="TAG", help=_("Prefer the other record's fields with this tag."))
DRY_RUN = typer.Option(False, "--dry-run", help=_("Print the merged record and change nothing."))


def merged_record(survivor: Record, other: Record, take: Sequence[str], *, arriving: bool = False) -> Record:
    for tag in take:
        if tag != LEADER and other.first(tag) is None:
            raise AsientoError(_("The other record has no field {tag} to take.").format(tag=tag))
    if warning := merging.warning(survivor, other):
        tell(warning)
    return propose(survivor, other, arriving=arriving).taking(take).record()


def tell_merged(number: int, change: int) -> None:
    text = _("Merged into record {number}. 'asiento undo {change}' takes it back.")
    tell(text.format(number=number, change=change))


@app.command(help=_("Merge two records. The first keeps its fields and gains what only the other has."))
def merge(
    context: typer.Context,
    keep: int = typer.Argument(..., help=_("The record that stays.")),
    other: int = typer.Argument(..., help=_("The record that goes. Its copies follow the first.")),
    take: list[str] = TAKE,
    dry_run: bool = DRY_RUN,
) -> None:
    catalogue = open_catalogue(context)
    survivor, leaving = lookup.get(catalogue, keep), lookup.get(catalogue, other)
    merged = merged_record(survivor.record, leaving.record, take)
    if dry_run:
        say(str(merged))
    else:
        tell_merged(keep, merging.merge(catalogue, survivor, leaving, merged))
