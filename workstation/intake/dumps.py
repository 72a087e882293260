"""Putting a TinyDB dump back whole. Its records passed intake when they first came in."""

from collections.abc import Iterator

from workstation.formats import tinydb_dump
from workstation.formats.source import Source, StoppedError
from workstation.formats.tinydb_dump import RECORDS, SEAL, Seal
from workstation.language import M_, Message
from workstation.progress import Progress
from workstation.store import dump, migrations, records
from workstation.store.catalogue import Catalogue


def restore_dump(catalogue: Catalogue, source: Source, progress: Progress) -> int | None:
    """Returns how many records came back, or None if only an ordinary import of the records is possible."""
    version = dump.is_unused(catalogue) and _sealed_format(source, progress)
    if 0 < version <= migrations.format_version(catalogue):
        with catalogue.transaction():
            if dump.is_unused(catalogue):
                to_settle = dump.load(
                    catalogue,
                    version,
                    _dumped(source, progress),
                    lambda done, total: progress(2 * total + done, 3 * total),
                )
                for sentence in to_settle:
                    source.assume(Message(sentence))
                source.assume(M_("The whole catalogue was put back, with its numbers and history."))
                return records.count(catalogue)
    source.assume(
        M_(
            "Only the records were read. History, authorities, orders and the profile come back when an"
            " unchanged dump of a whole catalogue is imported into a new one."
        )
    )
    return None


def _sealed_format(source: Source, progress: Progress) -> int:
    """The format of the catalogue that was dumped; 0 unless the seal holds."""
    seal = Seal()
    version = 0
    try:
        for document in tinydb_dump.documents(source):
            if document.fault:
                return 0
            claimed = document.value.get("schema") if document.table == SEAL else 0
            version = claimed if isinstance(claimed, int) and document.value == seal.document(claimed) else 0
            seal.add(document.table, document.value)
            progress(source.done, 3 * source.total)
    except StoppedError:
        return 0
    return version


def _dumped(source: Source, progress: Progress) -> Iterator[dump.Dumped]:
    for table, _line, value, _text, _fault in tinydb_dump.documents(source):
        if table == RECORDS:
            yield dump.CURRENT_TEXTS, {**value, "marc": tinydb_dump.exact_record(value).pack()}
        elif table != SEAL:
            yield table, value
        progress(source.total + source.done, 3 * source.total)
