"""Whether the file is sound and its indexes agree with its records."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _, format_count
from workstation.parallel import chunks, ordered_map
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import all_indexes, keys_of

_LATEST_VERSIONS = (
    "SELECT number, id FROM (SELECT number, id, max(version), digest FROM versions GROUP BY number)"
    " WHERE digest IS NOT NULL"
)


@dataclass(frozen=True, slots=True)
class Verdict:
    records: int
    problems: tuple[str, ...]
    repairable: bool

    def __str__(self) -> str:
        if not self.problems:
            return _("The catalogue is sound. Records verified: {count}.").format(
                count=format_count(self.records)
            )
        advice = () if self.repairable else (_("Restore the latest backup. The damaged file will be kept."),)
        return "\n".join((*self.problems, *advice))


def damage(catalogue: Catalogue) -> list[str]:
    """What SQLite finds wrong with the file itself."""
    try:
        reports = [report for (report,) in catalogue.rows("PRAGMA integrity_check(5)") if report != "ok"]
    except AsientoError:
        reports = [_("it cannot be read to its end")]
    return [_("The file is damaged: {detail}").format(detail=report) for report in reports]


def verify(catalogue: Catalogue, progress: Progress = unwatched) -> Verdict:
    """Build every index again in a scratch file and compare. Changes nothing and keeps nobody waiting."""
    with catalogue.snapshot(), TemporaryDirectory(prefix="asiento-") as folder:
        if problems := damage(catalogue):
            return Verdict(0, tuple(problems), repairable=False)
        if _fingerprint(catalogue.stream(_LATEST_VERSIONS)) != _fingerprint(
            catalogue.stream("SELECT number, current FROM records")
        ):
            problems.append(_("The list of records does not agree with their versions."))
        with Catalogue.open(Path(folder, "scratch")) as scratch:
            with scratch.transaction():
                _index(catalogue, scratch, progress)
            problems += [
                _("The index '{name}' does not agree with the records.").format(name=name)
                for name, index in all_indexes().items()
                if _fingerprint(index.contents(catalogue)) != _fingerprint(index.contents(scratch))
            ]
        return Verdict(records.count(catalogue), tuple(problems), repairable=True)


def rebuild_indexes(catalogue: Catalogue, progress: Progress = unwatched) -> None:
    with catalogue.transaction():
        catalogue.execute("DELETE FROM records")
        catalogue.execute(f"INSERT INTO records {_LATEST_VERSIONS}")
        for index in all_indexes().values():
            index.clear(catalogue)
        _index(catalogue, catalogue, progress)


def _index(source: Catalogue, target: Catalogue, progress: Progress) -> None:
    total, done = records.count(source), 0
    work = chunks(((stored.number, stored.record) for stored in records.every(source)), 300)
    for entries in ordered_map(_keys, work):
        for name, index in all_indexes().items():
            index.add(target, [(number, keys[name]) for number, keys in entries])
        done += len(entries)
        progress(done, total)


def _keys(batch: list[tuple[int, Record]]) -> list[tuple[int, dict[str, Any]]]:
    return [(number, keys_of(record)) for number, record in batch]


def _fingerprint(rows: Iterable[tuple[Any, ...]]) -> int:
    """Equal for the same rows in any order, in constant memory."""
    return sum(hash(repr(row)) for row in rows)
