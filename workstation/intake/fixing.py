"""Applying every certain fix to the records of one import."""

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.record import mended
from workstation.errors import AsientoError
from workstation.intake.rewriting import rewrite
from workstation.language import _, format_count, ngettext
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.store import changes, records
from workstation.store.catalogue import Catalogue

_BATCH = 200


@needs(Right.IMPORT)
def fix_import(catalogue: Catalogue, change: int, progress: Progress = unwatched) -> int:
    """Returns in how many records. Those edited since are left alone.

    The fixes join the import's own change. As a later one they would count as edits, and undoing a trial
    import would leave behind every record that had been fixed.
    """
    with catalogue.snapshot():
        touched = changes.touched(catalogue, change)
    fixed = 0
    for done, batch in enumerate(chunks(touched, _BATCH) if touched else [[]]):
        progress(done * _BATCH, len(touched))
        with catalogue.transaction():
            if (found := changes.get(catalogue, change)).kind != "import" or found.undone_by:
                raise AsientoError(
                    _("Change {number} is not an import, or was undone.").format(number=change)
                )
            imported = {number: last for number, _first, last in batch}
            wanted = [
                n
                for n, version in imported.items()
                if any(map(_is_due, records.findings(catalogue, n, version)))
            ]
            rewrites = [
                (stored, mended(stored.record, stored.worksheet, _is_due))
                for stored in records.several(catalogue, wanted)
                if stored.version == imported[stored.number]
            ]
            fixed += rewrite(catalogue, rewrites, change)
        catalogue.give_way()
    return fixed


def _is_due(finding: Finding) -> bool:
    return finding.fix is not None and finding.severity != "note"


def fixed_line(count: int) -> str:
    line = ngettext(
        "Certain fixes were applied to {count} record.",
        "Certain fixes were applied to {count} records.",
        count,
    )
    return line.format(count=format_count(count))
