"""The searches on the web that found nothing."""

from collections.abc import Iterable
from typing import NamedTuple

from workstation.record.text import fold
from workstation.store.database import Database


class FailedSearch(NamedTuple):
    text: str
    times: int
    last_day: str


def add(catalogue: Database, searches: Iterable[FailedSearch], most: int) -> None:
    """Beyond the `most` kept, those made only once go first, so that a flood spares what readers repeat."""
    catalogue.execute_many(
        "INSERT INTO failed_searches VALUES (?, ?, ?, ?) ON CONFLICT (text_key)"
        " DO UPDATE SET times = failed_searches.times + excluded.times, last_day = excluded.last_day",
        [(fold(search.text), *search) for search in searches],
    )
    if (excess := count(catalogue) - most) > 0:
        catalogue.execute(
            "DELETE FROM failed_searches WHERE text_key IN"
            " (SELECT text_key FROM failed_searches ORDER BY times > 1, last_day, times, text_key LIMIT ?)",
            (excess,),
        )


def count(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM failed_searches"))


def every(catalogue: Database) -> list[FailedSearch]:
    query = "SELECT text, times, last_day FROM failed_searches ORDER BY times DESC, last_day DESC, text_key"
    return [FailedSearch(*row) for row in catalogue.rows(query)]


def remove(catalogue: Database, texts: Iterable[str]) -> None:
    catalogue.execute_many("DELETE FROM failed_searches WHERE text_key = ?", [(fold(t),) for t in texts])
