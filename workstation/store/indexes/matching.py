"""Where the duplicate check finds its candidates."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from workstation.matching.keys import Keys, keys_for
from workstation.matching.particulars import Particulars, particulars
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue


def keys(record: Record) -> Keys:
    return keys_for(particulars(record))


def add(catalogue: Catalogue, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many(
        "INSERT INTO match_particulars VALUES (?, ?)",
        [(number, found.particulars.pack()) for number, found in entries],
    )
    catalogue.execute_many(
        "INSERT INTO match_keys SELECT value, ? FROM json_each(?)",
        [(number, str([*found.close, *found.wide])) for number, found in entries],
    )


def remove(catalogue: Catalogue, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many("DELETE FROM match_particulars WHERE number = ?", [(n,) for n, _keys in entries])
    catalogue.execute_many(
        "DELETE FROM match_keys WHERE key = ? AND number = ?",
        [(key, number) for number, found in entries for key in found.close + found.wide],
    )


def clear(catalogue: Catalogue) -> None:
    catalogue.execute("DELETE FROM match_particulars")
    catalogue.execute("DELETE FROM match_keys")


def contents(catalogue: Catalogue) -> Iterable[tuple[Any, ...]]:
    return chain(
        catalogue.stream("SELECT * FROM match_particulars"), catalogue.stream("SELECT * FROM match_keys")
    )


def filed_under(catalogue: Catalogue, wanted: Collection[int], most: int) -> dict[int, list[int]]:
    """The latest records under each key that has any. The limit keeps the cost flat as a catalogue grows."""
    rows = catalogue.rows(
        "SELECT value, (SELECT group_concat(number) FROM"
        " (SELECT number FROM match_keys WHERE match_keys.key = value ORDER BY number DESC LIMIT ?))"
        " FROM json_each(?) WHERE EXISTS (SELECT 1 FROM match_keys WHERE match_keys.key = value)",
        (most, json.dumps(sorted(wanted))),
    )
    return {key: list(map(int, numbers.split(","))) for key, numbers in rows}


def particulars_of(catalogue: Catalogue, numbers: Collection[int]) -> dict[int, Particulars]:
    rows = catalogue.rows(
        "SELECT number, particulars FROM json_each(?) CROSS JOIN match_particulars ON number = value",
        (json.dumps(sorted(numbers)),),
    )
    return {number: Particulars.unpack(packed) for number, packed in rows}


def every(catalogue: Catalogue) -> Iterator[tuple[int, Particulars]]:
    for number, packed in catalogue.stream("SELECT * FROM match_particulars ORDER BY number"):
        yield number, Particulars.unpack(packed)
