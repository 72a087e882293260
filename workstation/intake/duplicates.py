"""Likely duplicates: of one record, of a batch being imported, and within the catalogue."""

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
from workstation.store.indexes import matching as index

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


def likely_pairs(catalogue: Catalogue, progress: Progress = unwatched) -> list[Pair]:
    """Every likely pair that has not been ruled out, best first."""
    pairs: dict[tuple[int, int], Pair] = {}
    with catalogue.snapshot():
        done, total = 0, records.count(catalogue)
        for batch in chunks(index.every(catalogue), 500):
            pairs.update(((pair.a, pair.b), pair) for pair in _pairs_of(catalogue, batch))
            done += len(batch)
            progress(done, total)
    return sorted(pairs.values(), key=lambda pair: (-pair.score, pair.a, pair.b))


def _pairs_of(catalogue: Catalogue, batch: list[tuple[int, Particulars]]) -> Iterator[Pair]:
    keys = {number: keys_for(found) for number, found in batch}
    wanted = {key for one in keys.values() for key in one.close + one.wide}
    filed = index.filed_under(catalogue, wanted, _MOST_UNDER_A_KEY)
    # A full key lists its latest records only, so each record looks for the later ones.
    later = {n: [other for other in _candidates(keys[n], filed) if other > n] for n in keys}
    known = index.particulars_of(catalogue, {other for others in later.values() for other in others})
    for number, found in batch:
        if matches := _matches(found, later[number], known, _is_common(keys[number].close, filed)):
            ruled_out = distinct.from_record(catalogue, number)
            for match in matches:
                if match.number not in ruled_out:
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
