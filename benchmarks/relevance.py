"""Ranked search against SQLite's stemmed BM25, by nDCG@10 on a judged collection.

    python -m benchmarks.relevance [RECORDS.csv QUERIES.csv]

The records have the columns id, title, authors and abstract; the queries have query and relevant.
"""

import csv
import re
import sqlite3
import sys
from collections.abc import Callable
from math import log2
from pathlib import Path
from statistics import fmean
from tempfile import TemporaryDirectory

from workstation.formats.files import read_file
from workstation.intake.importing import import_records
from workstation.record.summary import control_number
from workstation.search.consultation import Request, consult
from workstation.store import records
from workstation.store.catalogue import Catalogue

SHARED = Path(__file__).parents[2] / "shared" / "data" / "relevance"
DEPTH = 10

Search = Callable[[str], list[str]]


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def ndcg(found: list[str], relevant: set[str]) -> float:
    gained = sum(1 / log2(place + 2) for place, one in enumerate(found[:DEPTH]) if one in relevant)
    return gained / sum(1 / log2(place + 2) for place in range(min(DEPTH, len(relevant))))


def scores(search: Search, queries: list[dict[str, str]]) -> list[float]:
    return [ndcg(search(row["query"]), set(row["relevant"].split())) for row in queries]


def stemmed_bm25(collection: Path) -> Search:
    database = sqlite3.connect(":memory:")
    database.execute("CREATE VIRTUAL TABLE t USING fts5(id UNINDEXED, title, abstract, tokenize = porter)")
    database.executemany("INSERT INTO t VALUES (:id, :title, :abstract)", rows(collection))

    def search(question: str) -> list[str]:
        words = " OR ".join(f'"{word}"' for word in re.findall(r"\w+", question))
        return [
            one for (one,) in database.execute("SELECT id FROM t(?) ORDER BY rank LIMIT ?", (words, DEPTH))
        ]

    return search


def ranked(catalogue: Catalogue) -> Search:
    def search(question: str) -> list[str]:
        numbers = consult(catalogue, Request(question, ranked=True)).numbers(DEPTH)
        return [control_number(stored.record) for stored in records.several(catalogue, numbers)]

    return search


def main(collection: Path, judged: Path) -> None:
    queries = rows(judged)
    with TemporaryDirectory() as folder, Catalogue.open(Path(folder, "relevance.asiento")) as catalogue:
        tally = import_records(catalogue, read_file(collection), source=collection.name, duplicates="keep")
        ours = scores(ranked(catalogue), queries)
    peer = scores(stemmed_bm25(collection), queries)
    print(f"{tally.accepted} records; nDCG@{DEPTH}")
    for name, part in (("all", slice(None)), ("odd", slice(0, None, 2)), ("even", slice(1, None, 2))):
        mine, theirs = fmean(ours[part]), fmean(peer[part])
        figures = f"Asiento {mine:.3f}  BM25 {theirs:.3f}  {mine / theirs:.2f}x"
        print(f"{name:>4} {len(ours[part]):>4} queries  {figures}")


if __name__ == "__main__":
    given = [Path(argument) for argument in sys.argv[1:]]
    main(*given or (SHARED / "cranfield-records.csv", SHARED / "cranfield-queries.csv"))
