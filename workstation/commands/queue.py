import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json, tell
from workstation.commands.merge import DRY_RUN, TAKE, merged_record, tell_merged
from workstation.errors import AsientoError
from workstation.intake import queue
from workstation.intake.queue import Held
from workstation.language import _, format_count, ngettext
from workstation.record import summary
from workstation.search import lookup
from workstation.store.catalogue import Catalogue

app = typer.Typer(help=_("The imported records that were held. Without a command it lists them."))


_ID = typer.Argument(..., metavar="ID", help=_("Its number in the queue."))
_IDS = typer.Argument(None, metavar="[ID]...", help=_("Its number in the queue."))
_ALL = typer.Option(False, "--all", help=_("Every record in the queue."))


@app.callback(invoke_without_command=True)
def list_by_default(context: typer.Context, as_json: bool = json_option()) -> None:
    if context.invoked_subcommand is None:
        list_held(context, as_json)


@app.command("list", help=_("List the held records, oldest first."))
def list_held(context: typer.Context, as_json: bool = json_option()) -> None:
    catalogue = open_catalogue(context)
    if as_json:
        say_json({"held": [_as_json(catalogue, one) for one in queue.every(catalogue)]})
        return
    for one in queue.every(catalogue):
        say(f"{one.id:>6}  {summary.title(one.record) or _('(no title)')}\n{'':8}{_why(one)}")
    total = queue.count(catalogue)
    text = ngettext("{count} waits in the queue.", "{count} wait in the queue.", total)
    tell(text.format(count=format_count(total)))


def _why(waiting: Held) -> str:
    return f"{waiting.message} ({waiting.source}, {waiting.position})"


def _as_json(catalogue: Catalogue, waiting: Held) -> dict[str, object]:
    other = queue.counterpart(catalogue, waiting)
    return {
        "id": waiting.id,
        "reason": waiting.reason,
        "message": str(waiting.message),
        "match": other.number if other else None,
        "source": waiting.source,
        "position": str(waiting.position),
        "record": summary.as_json(None, waiting.record),
    }


@app.command(help=_("Print a held record, and the record it clashed with."))
def show(context: typer.Context, held_id: int = _ID) -> None:
    catalogue = open_catalogue(context)
    waiting = queue.get(catalogue, held_id)
    say(f"{_why(waiting)}\n{waiting.record}")
    if other := queue.counterpart(catalogue, waiting):
        say(f"\n{_('Record {number}').format(number=other.number)}\n{other.record}")


def _chosen(catalogue: Catalogue, held_ids: list[int] | None, everything: bool) -> list[int]:
    if everything == bool(held_ids):
        raise AsientoError(_("Give numbers from the queue, or --all."))
    if held_ids:
        return [queue.get(catalogue, held_id).id for held_id in dict.fromkeys(held_ids)]
    return queue.waiting_ids(catalogue)


@app.command(help=_("Let held records in as they are."))
def accept(
    context: typer.Context,
    held_ids: list[int] | None = _IDS,
    everything: bool = _ALL,
    renumber: bool = typer.Option(
        False, "--renumber", help=_("Give free inventory numbers; drop repeated barcodes.")
    ),
) -> None:
    catalogue = open_catalogue(context)
    refused = False
    for held_id in _chosen(catalogue, held_ids, everything):
        try:
            _tell_accepted(held_id, queue.accept(catalogue, held_id, renumber=renumber))
        except AsientoError as error:
            _tell_refused(held_id, str(error))
            refused = True
    raise typer.Exit(int(refused))


def _tell_accepted(held_id: int, number: int) -> None:
    tell(_("Held record {held} is now record {number}.").format(held=held_id, number=number))


def _tell_refused(held_id: int, reason: str) -> None:
    tell(_("Held record {held} stays in the queue. {reason}").format(held=held_id, reason=reason))


@app.command(help=_("Mend a held record's title or copies, and let it in."))
def fix(
    context: typer.Context,
    held_id: int = _ID,
    title: str = typer.Option("", help=_("Its title.")),
    inventory: list[str] = typer.Option(
        [], metavar="NUMBER", help=_("In place of a repeated inventory number.")
    ),
    barcode: list[str] = typer.Option([], metavar="CODE", help=_("In place of a repeated barcode.")),
    status: list[str] = typer.Option([], help=_("In place of an unknown status.")),
    distinct: list[int] = typer.Option([], metavar="RECORD", help=_("A record that it does not duplicate.")),
) -> None:
    parts = {"inventory": inventory, "barcode": barcode, "status": status}
    outcome = queue.fix(open_catalogue(context), held_id, title, distinct, **parts)
    if outcome.saved:
        _tell_accepted(held_id, outcome.saved.number)
        return
    likely = _("It may duplicate record {number}. Merge it, or add --distinct {number}.")
    reasons = [str(finding.message) for finding in outcome.review.errors]
    reasons += [likely.format(number=match.number) for match in outcome.review.matches]
    _tell_refused(held_id, " ".join(reasons))
    raise typer.Exit(1)


@app.command(help=_("Give a record of the catalogue the copies and fields that a held one adds."))
def merge(
    context: typer.Context,
    held_id: int = _ID,
    into: int | None = typer.Option(None, metavar="RECORD", help=_("By default, the one it clashed with.")),
    take: list[str] = TAKE,
    dry_run: bool = DRY_RUN,
) -> None:
    catalogue = open_catalogue(context)
    waiting = queue.get(catalogue, held_id)
    survivor = queue.counterpart(catalogue, waiting) if into is None else lookup.get(catalogue, into)
    if survivor is None:
        raise AsientoError(_("Say with --into which record to merge it into."))
    merged = merged_record(survivor.record, waiting.record, take, arriving=True)
    if dry_run:
        say(str(merged))
    else:
        tell_merged(survivor.number, queue.merge_held(catalogue, held_id, survivor, merged))


@app.command(help=_("Take records off the queue without letting them in."))
def discard(context: typer.Context, held_ids: list[int] | None = _IDS, everything: bool = _ALL) -> None:
    catalogue = open_catalogue(context)
    if chosen := _chosen(catalogue, held_ids, everything):
        tell(
            _("Discarded. 'asiento undo {change}' takes it back.").format(
                change=queue.discard(catalogue, chosen)
            )
        )
    else:
        tell(_("No record waits in the queue."))
