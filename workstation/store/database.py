"""What the store's modules need of an open catalogue: statements, transactions and who is working."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import datetime
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.access import passes
from workstation.store.access.passes import Member
from workstation.store.engine import NO_LIMIT, PATIENCE_SECONDS, Engine, Parameters, WordIndex


def now() -> str:
    """Local time with its offset, so that `the records of the day` means the library's day."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


class Database:
    """The base of `Catalogue`, which also knows how to open and upgrade one, and so imports the store."""

    words: WordIndex

    def __init__(self, engine: Engine, operator: str, read_only: bool) -> None:
        self.engine = engine
        self.operator = operator
        self.read_only = read_only
        self.rights: frozenset[str] | None = None
        """Those of whoever has signed in. None in a library with no accounts."""
        self.member: Member | None = None
        self.snapshot, self.give_way = engine.snapshot, engine.give_way
        # These, and the methods below but `transaction`, are for modules of the store alone.
        self.execute, self.execute_many = engine.execute, engine.execute_many
        self.rows, self.stream = engine.rows, engine.stream

    @contextmanager
    def transaction(self, patience: float = PATIENCE_SECONDS) -> Iterator[None]:
        if self.read_only:
            raise AsientoError(_("The catalogue is open for consultation only."))
        with self.engine.transaction(patience):
            self.admit()
            yield

    def admit(self) -> None:
        """Every transaction starts so. In a library with accounts, one that passed no door is refused."""
        if held := passes.current():
            held.settle()
        elif self.engine.format_version(NO_LIMIT) >= passes.FIRST_FORMAT and self.rows(passes.ANY_ACCOUNT):
            raise passes.NotAllowedError(_("Nothing was changed, because this action checks no right."))

    def rights_statement(self, stamp: str | None = None) -> tuple[str, Parameters]:
        """All that the door asks of the database."""
        stamp = self.member.stamp if stamp is None and self.member else stamp
        return (passes.MEMBER, (stamp,)) if stamp else (passes.ANY_ACCOUNT, ())

    def read_rights(self, stamp: str | None = None) -> None:
        """Read the account again, or take the one that has this stamp."""
        sql, parameters = self.rights_statement(stamp)
        found = self.rows(sql, parameters)
        if stamp is None and parameters != self.rights_statement()[1]:
            # Another thread has signed somebody in or out meanwhile.
            return
        if parameters and found:
            ((own, name, role, rights, branch, limited),) = found
            self.member = Member(own, name, role, frozenset(rights.split()), branch, bool(limited))
            self.operator, self.rights = name, self.member.rights
        else:
            self.member, self.rights = None, frozenset() if parameters or found else None

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, parameters)
        return rows[0][0] if rows else None

    def next_id(self, table: str, column: str = "id") -> int:
        """The number for a new row. Ask inside the transaction that inserts it; a restore frees none."""
        given = f"SELECT highest FROM numbers_given WHERE name = '{table}.{column}'"
        (highest,) = self.rows(f"SELECT (SELECT max({column}) FROM {table}), ({given})")
        return max(int(number or 0) for number in highest) + 1

    def insert_postings(self, table: str, postings: Iterable[tuple[int, int]]) -> None:
        """Insert (32-bit key, record number) into a table of those two columns.

        Sorted, and as one statement, they go in faster than row by row.
        """
        packed = sorted([key << 31 | number for key, number in postings])
        self.execute(f"INSERT INTO {table} SELECT value >> 31, value & 2147483647 FROM listed(?)", (packed,))
