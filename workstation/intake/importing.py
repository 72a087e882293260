"""Importing, in stages: prepare in workers, then admit and commit a batch at a time.

Each batch is a short transaction, so other terminals go on saving, and an import that is interrupted can be
run again: what is already in is recognised and skipped.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.formats.reading import Read, Unreadable
from workstation.holdings import writing
from workstation.intake.admission import POLICIES, Admission, Arrival
from workstation.intake.appraisal import Appraisal, Traits, traits_of
from workstation.intake.fitness import has_title
from workstation.intake.holdings_records import is_holdings, joining
from workstation.intake.replacing import Replaced
from workstation.language import M_, _
from workstation.parallel import chunks, ordered_map, rare_collection
from workstation.record.marc import Record
from workstation.store import changes, first_imports, records
from workstation.store.catalogue import Catalogue, scratch_copy
from workstation.store.records import Entry

BATCH = 800
"""Records to a transaction: the longest that another terminal's save waits."""
_REPLACING_BATCH = 50
"""A replacement is checked and indexed again under the lock, which takes many times as long."""
_SHARE = 100
"""Records to a worker at a time: few enough to stay in the processor's cache."""


@dataclass(frozen=True, slots=True)
class Tally:
    accepted: int = 0
    held: int = 0
    skipped: int = 0
    unreadable: int = 0
    read: int = 0
    with_findings: int = 0
    """Accepted records that have an error or a warning."""
    change: int | None = None
    """What to undo; None if nothing was written."""
    replaced: tuple[Replaced, ...] = ()
    """Those of the accepted records that took the place of another."""
    joined: int = 0
    """Those of the accepted records that were holdings, and are now part of another."""


@needs(Right.IMPORT)
def import_records(
    catalogue: Catalogue,
    items: Iterable[Read | Unreadable],
    *,
    source: str,
    duplicates: str = "hold",
    dry_run: bool = False,
    on_unreadable: Callable[[Unreadable], None] | None = None,
    committed: Callable[[Tally], None] | None = None,
    appraisal: Appraisal | None = None,
) -> Tally:
    """Load records. If `committed` raises, the import stops and keeps the batches it has reported."""
    if duplicates not in POLICIES:
        raise AsientoError(
            _("Duplicates can be handled by {choices}, not {value}.").format(
                choices=", ".join(POLICIES), value=duplicates
            )
        )
    if dry_run:
        with scratch_copy(catalogue) as scratch:
            rehearsed = import_records(
                scratch,
                items,
                source=source,
                duplicates=duplicates,
                on_unreadable=on_unreadable,
                committed=committed,
                appraisal=appraisal,
            )
        return replace(rehearsed, change=None)

    tally, most = Tally(), min(BATCH, _REPLACING_BATCH) if duplicates == "replace" else BATCH
    read_before = first_imports.brought_by(catalogue, M_("Import of {source}", source=source))
    waiting: deque[list[Read | Unreadable]] = deque()
    holdings: list[Read] = []
    titles: dict[str, str] = {}

    def descriptions() -> Iterator[Read | Unreadable]:
        """Holdings records wait for the end, since theirs may come anywhere in the file."""
        for item in items:
            if isinstance(item, Read) and is_holdings(item.record):
                holdings.append(item)
                continue
            if isinstance(item, Read):
                titles[item.record.value("001").strip()] = item.record.value("245", "a")
            yield item

    def reported(tally: Tally, read: int, lost: list[Unreadable]) -> Tally:
        tally = replace(tally, read=tally.read + read, unreadable=tally.unreadable + len(lost))
        if on_unreadable:
            for item in lost:
                on_unreadable(item)
        if committed:
            committed(tally)
        catalogue.give_way()
        return tally

    def work() -> Iterator[list[tuple[Record, tuple[Finding, ...]]]]:
        for batch in chunks(descriptions(), min(_SHARE, most)):
            waiting.append(batch)
            yield [(item.record, item.repairs) for item in batch if isinstance(item, Read)]

    with rare_collection(), closing(ordered_map(_prepare, work())) as prepared:
        for shares in chunks(prepared, max(most // _SHARE, 1)):
            batch = [item for _share in shares for item in waiting.popleft()]
            results = chain.from_iterable(shares)
            reads = [item for item in batch if isinstance(item, Read)]
            arrivals = [
                Arrival(read, Entry(read.record.pack(), *entry), titled, traits)
                for read, (entry, titled, traits) in zip(reads, results, strict=True)
            ]
            tally = _commit(
                catalogue, arrivals, source, duplicates, tally, appraisal or Appraisal(), read_before
            )
            tally = reported(tally, len(batch), [item for item in batch if isinstance(item, Unreadable)])
    for reads in chunks(holdings, _REPLACING_BATCH):
        tally, lost = _join(catalogue, reads, titles, source, tally)
        tally = reported(tally, len(reads), lost)
    catalogue.words.tidy(tally.accepted)
    return tally


def _join(
    catalogue: Catalogue, holdings: list[Read], titles: dict[str, str], source: str, tally: Tally
) -> tuple[Tally, list[Unreadable]]:
    lost = []
    with catalogue.transaction():
        if tally.change:
            changes.require(catalogue, tally.change)
        for read in holdings:
            try:
                revision = joining(catalogue, read.record, titles)
            except AsientoError as error:
                lost.append(Unreadable(read.position, M_("Not joined. {reason}", reason=str(error)), b""))
                continue
            if revision:
                change = tally.change or changes.begin(
                    catalogue, "import", M_("Import of {source}", source=source)
                )
                writing.revise(catalogue, [revision], "changed", change)
                tally = replace(tally, accepted=tally.accepted + 1, joined=tally.joined + 1, change=change)
            else:
                tally = replace(tally, skipped=tally.skipped + 1)
    return tally, lost


def _prepare(batch: list[tuple[Record, tuple[Finding, ...]]]) -> list[tuple[tuple[Any, ...], bool, Traits]]:
    """Everything that needs no catalogue: the checks and the index keys.

    The entry goes back without the record's text, which the caller has.
    """
    prepared = []
    for record, repairs in batch:
        findings = [*repairs, *check_record(record)]
        prepared.append(
            (records.entry_of(record, findings)[1:], has_title(findings), traits_of(record, findings))
        )
    return prepared


def _commit(
    catalogue: Catalogue,
    arrivals: list[Arrival],
    source: str,
    policy: str,
    tally: Tally,
    appraisal: Appraisal,
    read_before: set[int],
) -> Tally:
    with catalogue.transaction():
        if tally.change:
            changes.require(catalogue, tally.change)
        admission = Admission(catalogue, policy)
        admission.decide(arrivals, read_before)
        change = tally.change
        if admission.accepted or admission.held:
            change = change or changes.begin(catalogue, "import", M_("Import of {source}", source=source))
            admission.commit(change, source)
    for arrival in admission.accepted:
        appraisal.add(arrival.traits, arrival.read.position)
    return replace(
        tally,
        accepted=tally.accepted + len(admission.accepted),
        held=tally.held + len(admission.held),
        skipped=tally.skipped + admission.skipped,
        with_findings=tally.with_findings + sum(bool(a.traits.faults) for a in admission.accepted),
        change=change,
        replaced=(*tally.replaced, *admission.replaced),
    )
