"""A global change over a selection of records: previewed, then applied whole or not at all."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import partial

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.authority.global_change import GlobalChange, alteration
from workstation.authority.spellings import OtherSpellings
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
    catalogue: Catalogue,
    numbers: Sequence[int],
    change: GlobalChange,
    progress: Progress = unwatched,
    spellings: Collection[str] = (),
) -> Preview:
    """`spellings` are those, of the ones that a preview sets apart, that change too."""
    others = OtherSpellings(spellings)
    found = preview(catalogue, _checked(catalogue, numbers, change, others, progress))
    return replace(found, spellings=others.met())


@needs(Right.CHANGE)
def apply_change(
    catalogue: Catalogue,
    numbers: Sequence[int],
    change: GlobalChange,
    progress: Progress = unwatched,
    spellings: Collection[str] = (),
) -> Done:
    return change_records(
        catalogue,
        partial(_checked, catalogue, numbers, change, OtherSpellings(spellings)),
        partial(changes.begin, catalogue, "global", change.description),
        progress,
    )


def _checked(
    catalogue: Catalogue,
    numbers: Sequence[int],
    change: GlobalChange,
    others: OtherSpellings,
    progress: Progress,
) -> Iterator[tuple[Stored, Record]]:
    """A change may not give a record an error that it did not have."""
    alter = others.sparing(alteration(catalogue, change, others), change.search)
    for stored, new in rewrites(catalogue, numbers, others.counting(alter), progress):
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
