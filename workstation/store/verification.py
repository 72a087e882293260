"""Whether the file is sound and its indexes agree with its records."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from workstation.language import _, format_count
from workstation.progress import Progress, unwatched
from workstation.store import records
from workstation.store.catalogue import Catalogue, scratch_catalogue
from workstation.store.indexes import all_indexes, contents
from workstation.store.reindexing import LATEST_VERSIONS, fill_indexes


@dataclass(frozen=True, slots=True)
class Verdict:
    records: int
    problems: tuple[str, ...]
    repairable: bool
    advice: str = ""
    """What to do about problems that rebuilding the indexes does not mend."""

    def __str__(self) -> str:
        if not self.problems:
            return _("The catalogue is sound. Records verified: {count}.").format(
                count=format_count(self.records)
            )
        return "\n".join(filter(None, (*self.problems, self.advice)))


def damage(catalogue: Catalogue) -> list[str]:
    return [_("The file is damaged: {detail}").format(detail=report) for report in catalogue.engine.damage()]


def verify(catalogue: Catalogue, progress: Progress = unwatched) -> Verdict:
    """Build every index again in a scratch file and compare. Changes nothing and keeps nobody waiting."""
    with catalogue.snapshot():
        if problems := damage(catalogue):
            return Verdict(
                0, tuple(problems), False, _("Restore the latest backup. The damaged file will be kept.")
            )
        if _fingerprint(catalogue.stream(LATEST_VERSIONS)) != _fingerprint(
            catalogue.stream("SELECT number, current FROM records")
        ):
            problems.append(_("The list of records does not agree with their versions."))
        with scratch_catalogue() as scratch:
            with scratch.transaction():
                fill_indexes(catalogue, scratch, progress)
            problems += [
                _("The index '{name}' does not agree with the records.").format(name=name)
                for name, index in all_indexes().items()
                if _fingerprint(contents(catalogue, index)) != _fingerprint(contents(scratch, index))
            ]
        return Verdict(records.count(catalogue), tuple(problems), repairable=True)


def _fingerprint(rows: Iterable[tuple[Any, ...]]) -> int:
    """Equal for the same rows in any order, in constant memory."""
    return sum(hash(repr(row)) for row in rows)
