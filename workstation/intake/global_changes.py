"""A global change over a selection of records: previewed, then applied whole or not at all."""

from collections.abc import Iterator, Sequence
from functools import partial

from workstation.authority.global_change import GlobalChange, alteration
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.intake.previewing import Preview, preview, rewrites
from workstation.intake.rewriting import Done, change_records
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import changes
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored


def preview_change(
    catalogue: Catalogue, numbers: Sequence[int], change: GlobalChange, progress: Progress = unwatched
) -> Preview:
    return preview(catalogue, _checked(catalogue, numbers, change, progress))


def apply_change(
    catalogue: Catalogue, numbers: Sequence[int], change: GlobalChange, progress: Progress = unwatched
) -> Done:
    return change_records(
        catalogue,
        partial(_checked, catalogue, numbers, change),
        partial(changes.begin, catalogue, "global", change.description),
        progress,
    )


def _checked(
    catalogue: Catalogue, numbers: Sequence[int], change: GlobalChange, progress: Progress
) -> Iterator[tuple[Stored, Record]]:
    """A change may not give a record an error that it did not have."""
    for stored, new in rewrites(catalogue, numbers, alteration(catalogue, change), progress):
        if errors := [finding for finding in check_record(new) if finding.severity == "error"]:
            inherited = {(finding.code, finding.tag) for finding in check_record(stored.record)}
            for finding in errors:
                if (finding.code, finding.tag) not in inherited:
                    raise AsientoError(
                        _("Nothing was changed, because of record {number}. {reason}").format(
                            number=stored.number, reason=finding.message
                        )
                    )
        yield stored, new
