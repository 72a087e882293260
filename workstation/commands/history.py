from dataclasses import asdict

import typer

from workstation.commands.console import json_option, open_catalogue, say, say_json, say_table, tell
from workstation.errors import AsientoError
from workstation.intake import saving
from workstation.intake.history import Revision, change_cells, moment, recent, restored_report, revisions
from workstation.intake.history import deleted as deleted_records
from workstation.language import _
from workstation.listings.model import Column
from workstation.matching.alignment import written
from workstation.record import summary
from workstation.store.catalogue import Catalogue

app = typer.Typer()


@app.command(help=_("Who changed what: the versions of one record, or the changes that can be undone."))
def history(
    context: typer.Context,
    number: int | None = typer.Argument(None, help=_("A record, even a deleted one.")),
    restore: int | None = typer.Option(None, metavar="VERSION", help=_("Make this version the current one.")),
    deleted: bool = typer.Option(False, "--deleted", help=_("List the deleted records.")),
    limit: int = typer.Option(50, min=0, max=2**62, metavar="N", help=_("How many to list; 0 for all.")),
    as_json: bool = json_option(),
) -> None:
    catalogue = open_catalogue(context)
    if number is None and restore is not None:
        raise AsientoError(_("Give the number of the record to restore."))
    if number is None:
        (_list_deleted if deleted else _list_changes)(catalogue, limit or 2**62, as_json)
    elif restore is None:
        _list_versions(number, revisions(catalogue, number), as_json)
    else:
        _restore(catalogue, number, restore)


def _list_changes(catalogue: Catalogue, limit: int, as_json: bool) -> None:
    changes = recent(catalogue, limit)
    if as_json:
        say_json({"changes": [asdict(done) | {"description": str(done.description)} for done in changes]})
        return
    columns = [Column(_("No."), "right"), Column(_("When")), Column(_("Operator"))]
    columns += [Column(_("Records"), "right"), Column(_("What was done"))]
    say_table((columns, [change_cells(done) for done in changes]))


def _list_deleted(catalogue: Catalogue, limit: int, as_json: bool) -> None:
    gone = deleted_records(catalogue, limit)
    if as_json:
        say_json({"deleted": [summary.as_json(s.number, s.record) | {"version": s.version} for s in gone]})
        return
    columns = [Column(_("Record"), "right"), Column(_("Version"), "right"), Column(_("Title"))]
    say_table((columns, [(str(s.number), str(s.version), summary.title(s.record)) for s in gone]))


def _list_versions(number: int, found: list[Revision], as_json: bool) -> None:
    if as_json:
        say_json({"number": number, "versions": [_as_json(revision) for revision in found]})
        return
    for revision in found:
        version = revision.version
        say(f"{version.version:>3}  {moment(version.at)}  {version.operator}  {revision.action}")
        for row in revision.differences():
            for sign, field in zip("-+", row, strict=True):
                if field:
                    say(f"     {sign} {written(field)}")


def _as_json(revision: Revision) -> dict[str, object]:
    version, rows = revision.version, revision.differences()
    return {
        "version": version.version,
        "action": version.action,
        "operator": version.operator,
        "at": version.at,
        "change": version.change,
        "deleted": version.deleted,
        "removed": [written(row.left) for row in rows if row.left],
        "added": [written(row.right) for row in rows if row.right],
    }


def _restore(catalogue: Catalogue, number: int, version: int) -> None:
    found = revisions(catalogue, number)
    if not 1 <= version <= len(found):
        raise AsientoError(
            _("Record {number} has no version {version}.").format(number=number, version=version)
        )
    saving.restore(catalogue, found[version - 1].version)
    tell(restored_report(found[version - 1].version))
