"""Likely duplicates: of one record, of a batch being imported, and within the catalogue."""

import json
from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.language import N_, Message
from workstation.matching.keys import Keys, keys_for
from workstation.matching.particulars import Particulars, particulars
from workstation.matching.scoring import Verdict, by_other_authors, judge, may_be_duplicate
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import distinct, records
from workstation.store.catalogue import Catalogue
from workstation.store.engine import NO_LIMIT
from workstation.store.indexes import matching as index
lazy from workstation.store.sweeps import Sweep

VERDICTS = {"duplicate": N_("duplicate"), "possible": N_("possible")}

_MOST_UNDER_A_KEY = 40
_MOST_MATCHES = 20
# A title that so many records have does not pair two of them whose authors differ.
_COMMON = 10


@dataclass(frozen=True, slots=True)
class Match:
    number: int
    score: float
    verdict: Verdict
    reasons: tuple[Message, ...]


@dataclass(frozen=True, slots=True)
class Pair:
    a: int
    """The older record."""
    b: int
    score: float
    verdict: Verdict
    reasons: tuple[Message, ...]


def find_matches(catalogue: Catalogue, record: Record, *, number: int | None = None) -> list[Match]:
    """The records this one may repeat, best first. `number` is its own, if it has one."""
    keys = index.keys(record)
    filed = index.filed_under(catalogue, keys.close + keys.wide, _MOST_UNDER_A_KEY)
    candidates = _candidates(keys, filed)
    if number is not None:
        candidates -= {number, *distinct.from_record(catalogue, number)}
    known = index.particulars_of(catalogue, candidates)
    return _matches(keys.particulars, known, known, _is_common(keys.close, filed))[:_MOST_MATCHES]


def reasons_for(a: Record, b: Record) -> tuple[Message, ...]:
    """Why two records look like duplicates; nothing if they do not."""
    judgement = judge(particulars(a), particulars(b))
    return judgement.reasons if judgement else ()


@needs(Right.KEY, Right.DELETE, Right.IMPORT)
def remember_distinct(catalogue: Catalogue, a: int, b: int) -> None:
    if a != b:
        distinct.remember(catalogue, a, b)


@needs(Right.KEY, Right.DELETE, Right.IMPORT)
def forget_distinct(catalogue: Catalogue, a: int, b: int) -> None:
    distinct.forget(catalogue, a, b)


def with_records(catalogue: Catalogue, pairs: Iterable[Pair]) -> Iterator[tuple[Pair, Record, Record]]:
    """Leaves out a pair that has lost one of its records since it was found."""
    for chunk in chunks(pairs, 200):
        numbers = {number for pair in chunk for number in (pair.a, pair.b)}
        found = {stored.number: stored.record for stored in records.several(catalogue, numbers)}
        yield from ((p, found[p.a], found[p.b]) for p in chunk if p.a in found and p.b in found)


def first_duplicates(
    catalogue: Catalogue,
    keys: Sequence[Keys],
    admitted: Callable[[int, Match | None], int | None],
    suspects: Container[int] = (),
) -> None:
    """Tell `admitted` the best duplicate of each record of a batch, in order.

    It answers with the number the record is about to get, or None, so that the rest of the batch is
    matched against records that are not in the index yet. For `suspects`, a possible match is enough.
    """
    filed = index.filed_under(catalogue, {key for one in keys for key in one.close}, _MOST_UNDER_A_KEY)
    known = index.particulars_of(catalogue, {number for numbers in filed.values() for number in numbers})
    for position, (found, close, _wide) in enumerate(keys):
        best = None
        if candidates := {number for key in close if key in filed for number in filed[key]}:
            likely = [n for n in candidates if n in suspects or may_be_duplicate(found, known[n])]
            matches = _matches(found, likely, known, _is_common(close, filed))
            best = next((m for m in matches if m.verdict == "duplicate" or m.number in suspects), None)
        if (number := admitted(position, best)) is not None:
            known[number] = found
            for key in close:
                filed[key] = [number, *filed[key][: _MOST_UNDER_A_KEY - 1]] if key in filed else [number]


def likely_pairs(
    catalogue: Catalogue,
    progress: Progress = unwatched,
    meanwhile: Callable[[list[Pair]], object] = lambda _pairs: None,
) -> list[Pair]:
    """Every likely pair that has not been ruled out, best first. `meanwhile` is given some at a time."""
    with catalogue.snapshot():
        sweep, ruled_out = Sweep(catalogue, "pairs"), distinct.every(catalogue)
        sweep.pending |= _affected(catalogue, sweep, progress)
        for a, b in [pair for pair in sweep.found if pair[0] in sweep.pending or pair[1] in sweep.changed]:
            del sweep.found[a, b]
        pairs = [
            Pair(a, b, score, verdict, tuple(map(Message.from_json, json.loads(reasons))))
            for (a, b), (score, verdict, reasons) in sweep.found.items()
            if (a, b) not in ruled_out
        ]
        meanwhile(pairs.copy())
        for batch in sweep.batches(progress):
            found = list(_pairs_of(catalogue, index.particulars_of(catalogue, batch)))
            sweep.found |= {(p.a, p.b): (p.score, p.verdict, json.dumps(p.reasons)) for p in found}
            pairs += (more := [pair for pair in found if (pair.a, pair.b) not in ruled_out])
            meanwhile(more)
    return best_first(pairs)


def best_first(pairs: Iterable[Pair]) -> list[Pair]:
    return sorted(pairs, key=lambda pair: (-pair.score, pair.a, pair.b))


def _affected(catalogue: Catalogue, sweep: Sweep, progress: Progress) -> set[int]:
    """The changed records, and those whose candidates are now others because they share a key with one."""
    close, wide = set[int](), Counter[int]()
    for batch in chunks(sweep.changed, 200):
        progress(0, 0)
        before = [index.keys(stored.record) for stored in sweep.as_they_were(batch)]
        for keys in (*before, *map(keys_for, index.particulars_of(catalogue, batch).values())):
            close.update(keys.close)
            wide.update(keys.wide)
    affected = set(sweep.changed)
    for batch in chunks(close | set(wide), 2000):
        progress(0, 0)
        for key, numbers in index.filed_under(catalogue, batch, NO_LIMIT).items():
            # A wide key that was full, and still is, is passed over as before.
            if key in close or len(numbers) - wide[key] < _MOST_UNDER_A_KEY:
                affected.update(numbers)
    return affected


def _pairs_of(catalogue: Catalogue, batch: Mapping[int, Particulars]) -> Iterator[Pair]:
    keys = {number: keys_for(found) for number, found in batch.items()}
    wanted = {key for one in keys.values() for key in one.close + one.wide}
    filed = index.filed_under(catalogue, wanted, _MOST_UNDER_A_KEY)
    # A full key lists its latest records only, so each record looks for the later ones.
    later = {n: [other for other in _candidates(keys[n], filed) if other > n] for n in keys}
    known = index.particulars_of(catalogue, {other for others in later.values() for other in others})
    for number, found in batch.items():
        for match in _matches(found, later[number], known, _is_common(keys[number].close, filed)):
            yield Pair(number, match.number, match.score, match.verdict, match.reasons)


def _candidates(keys: Keys, filed: Mapping[int, list[int]]) -> set[int]:
    rare = [key for key in keys.wide if len(filed.get(key, ())) < _MOST_UNDER_A_KEY]
    return {number for key in (*keys.close, *rare) for number in filed.get(key, ())}


def _is_common(close: Iterable[int], filed: Mapping[int, list[int]]) -> bool:
    return any(len(filed.get(key, ())) >= _COMMON for key in close)


def _matches(
    found: Particulars, candidates: Iterable[int], known: Mapping[int, Particulars], common: bool
) -> list[Match]:
    if common:
        candidates = [number for number in candidates if not by_other_authors(found, known[number])]
    matches = [Match(n, *judgement) for n in candidates if (judgement := judge(found, known[n]))]
    return sorted(matches, key=lambda match: (-match.score, match.number))
