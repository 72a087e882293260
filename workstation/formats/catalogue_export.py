"""Exporting a catalogue, or a selection from it, as it stands at one moment."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from workstation.access import log
from workstation.access.door import needs, require
from workstation.access.rights import Right
from workstation.formats import tinydb_dump
from workstation.formats.files import opened_output, writable_encoding, write_records
from workstation.formats.known import format_named
from workstation.formats.outgoing import outgoing
from workstation.formats.output import Written
from workstation.language import M_
from workstation.progress import Progress, unwatched
from workstation.record.stamps import Stamp, stamped
from workstation.settings.profile import load_profile
from workstation.store import dump, migrations, records
from workstation.store.catalogue import Catalogue
from workstation.store.serials import holdings
from workstation.store.stored import Stored


@needs()
def export(
    catalogue: Catalogue,
    numbers: Sequence[int] | None,
    path: Path | None,
    format: str,
    encoding: str | None = None,
    progress: Progress = unwatched,
    *,
    for_correction: bool = False,
) -> Written:
    """Without numbers, every record. An exception from `progress` leaves `path` as it was."""

    def chosen() -> Iterator[Stored]:
        total = records.count(catalogue) if numbers is None else len(numbers)
        found = records.every(catalogue) if numbers is None else records.several(catalogue, numbers)
        for done, stored in enumerate(found):
            if done % 200 == 0:
                progress(done, total)
            stamp = Stamp(stored.number, stored.version)
            yield replace(stored, record=stamped(stored.record, stamp)) if for_correction else stored

    if is_dump := format == "tinydb" and numbers is None and not for_correction:
        require(catalogue, Right.UPKEEP)
        catalogue.engine.require_all_in_sight()
        log.note(catalogue, "export", M_("The whole library was dumped to {path}.", path=str(path or "-")))
    with catalogue.snapshot():
        if is_dump:
            with opened_output(path, writable_encoding(format_named(format), encoding)) as output:
                schema = migrations.format_version(catalogue)
                tinydb_dump.write(output.each(chosen()), output, dump.tables(catalogue), schema)
            return output.written
        leaving = chosen()
        if format_named(format).module.startswith(("marc.", "isis.")) and not for_correction:
            agency = load_profile(catalogue).agency
            taken = holdings.by_record(catalogue)
            leaving = (outgoing(catalogue, one, agency, taken.get(one.number, ())) for one in leaving)
        return write_records(leaving, path, format, encoding)
