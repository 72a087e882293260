"""Whether the file is sound and its indexes agree with its records."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any

from workstation.language import _, format_count
from workstation.parallel import chunks, ordered_map, rare_collection
from workstation.progress import Progress, heeding, unwatched
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.fingerprints import Facts, each_once, fingerprint
from workstation.store.indexes import all_indexes, keys_of
from workstation.store.reindexing import BATCH, LATEST_VERSIONS

_TURN_SECONDS = 0.05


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
    """Work out every record's keys and compare the indexes. Changes nothing and keeps nobody waiting."""
    with heeding(progress) as progress, catalogue.snapshot():
        if problems := damage(catalogue):
            return Verdict(
                0, tuple(problems), False, _("Restore the latest backup. The damaged file will be kept.")
            )
        if fingerprint(each_once(catalogue.stream(LATEST_VERSIONS))) != fingerprint(
            each_once(catalogue.stream("SELECT number, current FROM records"))
        ):
            problems.append(_("The list of records does not agree with their versions."))
        problems += [
            _("The index '{name}' does not agree with the records.").format(name=name)
            for name in _disagreeing(catalogue, progress)
        ]
        return Verdict(records.count(catalogue), tuple(problems), repairable=True)


def _disagreeing(catalogue: Catalogue, progress: Progress) -> list[str]:
    """Workers say what the records should give, and meanwhile the indexes are read here, in turns."""
    total, done = records.count(catalogue), 0
    differences: Counter[str] = Counter()
    stored = _stored(catalogue)
    batches = chunks(((one.number, one.record) for one in records.every(catalogue)), BATCH)
    with (
        rare_collection(),
        closing(ordered_map(partial(_expected, catalogue.words.expected), batches)) as shares,
    ):
        for count, share in shares:
            differences.subtract(share)
            end = monotonic() + _TURN_SECONDS
            while monotonic() < end and (part := next(stored, None)):
                differences.update(part)
            progress(done := done + count, total)
    for part in stored:
        differences.update(part)
        progress(done, total)
    return [name for name in all_indexes() if differences[name]]


def _stored(catalogue: Catalogue) -> Iterator[dict[str, int]]:
    for name, index in all_indexes().items():
        for facts in chunks(index.contents(catalogue), 1000):
            yield {name: fingerprint(facts)}


def _expected(
    words: Callable[[Sequence[tuple[int, Any]]], Facts], batch: list[tuple[int, Record]]
) -> tuple[int, dict[str, int]]:
    entries = [(number, keys_of(record)) for number, record in batch]
    return len(batch), {
        name: fingerprint(
            (words if name == "words" else index.expected)([(n, keys[name]) for n, keys in entries])
        )
        for name, index in all_indexes().items()
    }
