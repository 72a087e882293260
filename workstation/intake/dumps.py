"""Putting a TinyDB dump back whole. Its records passed intake when they first came in."""

from workstation.formats import tinydb_dump
from workstation.formats.source import Source, StoppedError
from workstation.formats.tinydb_dump import RECORDS, SEAL, Seal
from workstation.language import M_
from workstation.progress import Progress
from workstation.store import dump, migrations, records
from workstation.store.catalogue import Catalogue


def restore_dump(catalogue: Catalogue, source: Source, progress: Progress) -> int | None:
    """Returns how many records came back, or None if only an ordinary import of the records is possible."""
    if dump.is_unused(catalogue) and _is_sealed(source, migrations.format_version(catalogue), progress):
        with catalogue.transaction():
            if dump.is_unused(catalogue):
                _load(catalogue, source, progress)
                source.assume(M_("The whole catalogue was put back, with its numbers and history."))
                return records.count(catalogue)
    source.assume(
        M_(
            "Only the records were read. History, authorities, orders and the profile come back when an"
            " unchanged dump of a whole catalogue is imported into a new one."
        )
    )
    return None


def _is_sealed(source: Source, schema: int, progress: Progress) -> bool:
    seal = Seal()
    sealed = False
    try:
        for document in tinydb_dump.documents(source):
            if document.fault:
                return False
            sealed = document.table == SEAL and document.value == seal.document(schema)
            seal.add(document.table, document.value)
            progress(source.done, 3 * source.total)
    except StoppedError:
        return False
    return sealed


def _load(catalogue: Catalogue, source: Source, progress: Progress) -> None:
    loading = dump.Loading(catalogue)
    for table, _line, value, _text, _fault in tinydb_dump.documents(source):
        if table == RECORDS:
            loading.add_record(value["number"], tinydb_dump.exact_record(value))
        elif table != SEAL:
            loading.add(table, value)
        progress(source.total + source.done, 3 * source.total)
    loading.finish(lambda done, total: progress(2 * total + done, 3 * total))
