"""The operators' work by day, and the errors that a reviser found in it."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from workstation.store.database import Database, now

_PERIOD_LENGTHS = {"day": 10, "month": 7, "year": 4, "all": 0}
# Every moment of the days that begin with :last sorts before :last followed by a tilde.
_WORK = (
    "SELECT DISTINCT substr(at, 1, 10) AS day, operator, number FROM versions /* by versions_keyed */"
    " WHERE action IN ('keyed', 'edited') AND at >= :first AND at < :last || '~'"
    " AND :operator IN ('', operator)"
)
_OF_WORK = "day = ? AND operator = ? AND number = ?"


class Work(NamedTuple):
    """What one operator keyed or edited in one record on one day."""

    day: str
    operator: str
    number: int


class RevisionError(NamedTuple):
    kind: int
    tag: str
    retrieval: bool
    """Whether it would keep a reader from finding the record."""
    note: str = ""
    id: int = 0


class Quality(NamedTuple):
    operator: str
    period: str
    records: int
    revised: int
    errors: int
    retrieval: int
    by_kind: tuple[int, ...]

    @property
    def errors_per_record(self) -> float | None:
        """The quality index. Records that nobody has read do not count."""
        return self.errors / self.revised if self.revised else None

    @property
    def retrieval_per_record(self) -> float | None:
        return self.retrieval / self.revised if self.revised else None


def work(catalogue: Database, first: str, last: str, operator: str = "") -> list[Work]:
    """Of records still in the catalogue. `first` and `last` are ISO days, months or years, or empty."""
    rows = catalogue.rows(
        f"{_WORK} AND number IN (SELECT number FROM records) ORDER BY operator, day, number",
        {"first": first, "last": last, "operator": operator},
    )
    return [Work(*row) for row in rows]


def work_on(catalogue: Database, number: int) -> list[Work]:
    """Oldest first, so the first is the keying, if the record was keyed."""
    rows = catalogue.rows(
        "SELECT substr(at, 1, 10), operator, number FROM versions"
        " WHERE number = ? AND action IN ('keyed', 'edited') GROUP BY 1, 2, 3 ORDER BY min(version)",
        (number,),
    )
    return [Work(*row) for row in rows]


def latest_day(catalogue: Database, operator: str = "") -> str:
    at = catalogue.value(
        "SELECT at FROM versions /* by versions_keyed */"
        " WHERE action IN ('keyed', 'edited') AND ? IN ('', operator) ORDER BY at DESC LIMIT 1",
        (operator,),
    )
    return str(at or "")[:10]


def reviser(catalogue: Database, done: Work) -> str:
    """Who revised it; empty if nobody has."""
    return str(catalogue.value(f"SELECT reviser FROM revisions WHERE {_OF_WORK}", done) or "")


def errors(catalogue: Database, done: Work) -> list[RevisionError]:
    rows = catalogue.rows(
        f"SELECT kind, tag, retrieval, note, id FROM revision_errors WHERE {_OF_WORK} ORDER BY id", done
    )
    return [RevisionError(kind, tag, bool(retrieval), *rest) for kind, tag, retrieval, *rest in rows]


def mark_revised(catalogue: Database, *done: Work) -> None:
    with catalogue.transaction():
        catalogue.execute_many(
            "INSERT INTO revisions VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
            [(*each, catalogue.operator, now()) for each in done],
        )


def add_error(catalogue: Database, done: Work, error: RevisionError) -> None:
    with catalogue.transaction():
        mark_revised(catalogue, done)
        catalogue.execute(
            "INSERT INTO revision_errors VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            (catalogue.next_id("revision_errors"), *done, *error[:4]),
        )


def set_retrieval(catalogue: Database, error_id: int, retrieval: bool) -> None:
    with catalogue.transaction():
        catalogue.execute("UPDATE revision_errors SET retrieval = ? WHERE id = ?", (retrieval, error_id))


def remove_error(catalogue: Database, error_id: int) -> None:
    with catalogue.transaction():
        catalogue.execute("DELETE FROM revision_errors WHERE id = ?", (error_id,))


def quality(
    catalogue: Database,
    first: str = "",
    last: str = "",
    period: Literal["day", "month", "year", "all"] = "day",
    operator: str = "",
    *,
    numbers: Sequence[int] | None = None,
) -> list[Quality]:
    """A row for each operator and period in which a record, or one of `numbers`, was keyed or edited."""
    chosen = "" if numbers is None else "AND number IN (SELECT value FROM listed(:numbers))"
    kinds = ", ".join(f"count(*) FILTER (WHERE kind = {kind})" for kind in (1, 2, 3, 4))
    rows = catalogue.rows(
        f"WITH work AS ({_WORK} {chosen})"
        " SELECT operator, substr(day, 1, :length), count(DISTINCT day || number),"
        " count(DISTINCT CASE WHEN reviser IS NOT NULL THEN day || number END), count(kind),"
        f" count(*) FILTER (WHERE retrieval = 1), {kinds} FROM work"
        " LEFT JOIN revisions USING (day, operator, number)"
        " LEFT JOIN revision_errors USING (day, operator, number) GROUP BY 1, 2 ORDER BY 1, 2",
        {
            "first": first,
            "last": last,
            "operator": operator,
            "length": _PERIOD_LENGTHS[period],
            "numbers": numbers,
        },
    )
    return [Quality._make((*row[:6], row[6:])) for row in rows]


def total(rows: list[Quality]) -> Quality:
    by_kind = tuple(sum(row.by_kind[kind] for row in rows) for kind in range(4))
    records, revised = sum(row.records for row in rows), sum(row.revised for row in rows)
    return Quality("", "", records, revised, sum(by_kind), sum(row.retrieval for row in rows), by_kind)
