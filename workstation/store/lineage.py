"""Whether two catalogues are one library at two moments, and what the earlier must learn from the later."""

from contextlib import suppress
from typing import Any

from workstation.store.database import Database
from workstation.store.engine import DamagedError

# Tables that only grow, each with the columns that tell its row from the same row of another library.
_LOGS = {
    "versions": "id, number, version, operator, at, digest",
    "changes": "id, kind, description, operator, at",
    "ledger": "id, branch, amount, operator, at",
}
_NUMBERED = (
    ("versions", "number"), ("versions", "id"), ("changes", "id"), ("ledger", "id"), ("held", "id"),
    ("orders", "number"), ("deliveries", "number"), ("authority_log", "authority"), ("register", "id"),
    ("readers", "id"), ("loans", "id"), ("fines", "id"), ("subscriptions", "number"),
    ("bound_volumes", "number"),
)  # fmt: skip
# The present ones are wanted, whatever moment the catalogue goes back to.
_LASTING_DOCUMENTS = ("drafts", "upkeep")


def is_earlier_copy(copy: Database, catalogue: Database) -> bool:
    """Whether all its history is the catalogue's, or was until a restore took the catalogue back."""
    ends = {log: _end(copy, log, "max") for log in _LOGS}
    if not any(ends.values()):
        own, tables = _documents(catalogue), copy.engine.tables()
        return all(
            (copy.value(f"SELECT max({column}) FROM {table}") or 0) <= catalogue.highest_id(table, column)
            for table, column in _NUMBERED
            if table in tables
        ) and all(
            name in own and (own[name][0] > revision or own[name][1] == body)
            for name, (revision, body) in _documents(copy).items()
        )
    return _same_beginning(copy, catalogue) and all(
        _had(catalogue, log, end) for log, end in ends.items() if end
    )


def _had(catalogue: Database, log: str, row: Any) -> bool:
    own = _row(catalogue, log, row[0])
    return bool(own == row if own else row[0] <= catalogue.highest_id(log))


def _documents(catalogue: Database) -> dict[str, tuple[int, str]]:
    return {name: (revision, body) for name, revision, body in catalogue.rows("SELECT * FROM documents")}


def _same_beginning(one: Database, other: Database) -> bool:
    beginnings = ((_end(one, log, "min"), _end(other, log, "min")) for log in _LOGS)
    return all(first == second for first, second in beginnings if first and second)


def _end(catalogue: Database, log: str, which: str) -> Any:
    return _row(catalogue, log, catalogue.value(f"SELECT {which}(id) FROM {log}"))


def _row(catalogue: Database, log: str, row: int | None) -> Any:
    return next(iter(catalogue.rows(f"SELECT {_LOGS[log]} FROM {log} WHERE id = ?", (row,))), None)


def carry_over(replaced: Database, restored: Database) -> None:
    """What a restore must not take back, as far as the replaced catalogue, of any format, can be read."""
    with restored.transaction(), suppress(DamagedError):
        tables = replaced.engine.tables()
        if not {*_LOGS, "documents"} <= tables.keys():
            return
        with suppress(DamagedError):
            _carry_documents(replaced, restored)
        # The numbers of a different library are no concern of this one.
        with suppress(DamagedError):
            if not _same_beginning(replaced, restored):
                return
        given = [f"SELECT '{t}.{column}', max({column}) FROM {t}" for t, column in _NUMBERED if t in tables]
        if "numbers_given" in tables:
            given.append("SELECT * FROM numbers_given")
        for sql in given:
            with suppress(DamagedError):
                restored.execute_many(
                    "INSERT INTO numbers_given VALUES (?, ?) ON CONFLICT (name) DO UPDATE"
                    " SET highest = excluded.highest WHERE excluded.highest > numbers_given.highest",
                    [row for row in replaced.rows(sql) if row[1]],
                )
        serials = "used_numbers" if "used_numbers" in tables else "copies"
        restored.execute_many(
            "INSERT INTO used_numbers VALUES (?) ON CONFLICT DO NOTHING",
            replaced.stream(f"SELECT serial FROM {serials} WHERE serial IS NOT NULL"),
        )


def _carry_documents(replaced: Database, restored: Database) -> None:
    # Terminals cache a document by its revision, so one that changes must get a revision they have not seen.
    own = _documents(restored)
    for name, (revision, body) in _documents(replaced).items():
        earlier, content = own.get(name, (0, "{}"))
        content = body if name in _LASTING_DOCUMENTS else content
        restored.execute("DELETE FROM documents WHERE name = ?", (name,))
        restored.execute(
            "INSERT INTO documents VALUES (?, ?, ?)",
            (name, max(earlier, revision) + (content != body), content),
        )
