"""Who waits for whom.

Writers take one lock, as in a file, so that a duplicate check holds until its save and versions are committed
in order. The desk goes without it: it locks only the reader, the copy and the queue that it reads, as every
other writer also does with those rows. A second lock stands for the numbers that no copy has yet: desks share
it, and a writer takes it only as it ends, so a loan does not wait for the whole of an import's batch.
"""

from workstation.store.circulation.turns import HOLDING_NUMBERS, SHARING_NUMBERS
from workstation.store.engine import LOCKING

_WRITERS = int.from_bytes(b"ASNT")
_NUMBERS = int.from_bytes(b"ASNU")
_TURNS = {
    SHARING_NUMBERS: f"SELECT pg_advisory_xact_lock_shared({_NUMBERS})",
    HOLDING_NUMBERS: f"SELECT pg_advisory_xact_lock({_NUMBERS})",
}
# Under the server's `deadlock_timeout`, so that in a deadlock it is the desk that starts again.
_DESK_SECONDS = 0.7
_LONGEST_SECONDS = 2_000_000

SEQUENCES = ("loans", "reservations", "fines", "desk_log")
"""The tables that the desk adds to, whose ids therefore cannot be one more than the highest."""
CROSSINGS = ("55P03", "40P01", "23505")
"""A lock not had in time, a deadlock, and a row that a unique index refuses."""


def opening(patience: float, by_rows: bool) -> list[str]:
    seconds = _DESK_SECONDS if by_rows else min(patience, _LONGEST_SECONDS)
    limit = f"SET LOCAL lock_timeout = {max(1, int(seconds * 1000))}"
    return [limit] if by_rows else [limit, f"SELECT pg_advisory_xact_lock({_WRITERS})"]


def locking(sql: str) -> str:
    return f"{sql.removesuffix(LOCKING)} FOR UPDATE" if sql.endswith(LOCKING) else _TURNS.get(sql, sql)
