"""What the store's modules need of an open catalogue: statements, transactions and who is working."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from datetime import datetime
from functools import partial, wraps
from typing import Any, Concatenate

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.access import passes
from workstation.store.access.passes import Member
from workstation.store.engine import (
    NO_LIMIT,
    PATIENCE_SECONDS,
    Actions,
    CrossedError,
    Engine,
    Parameters,
    WordIndex,
)


def now() -> str:
    """Local time with its offset, so that `the records of the day` means the library's day."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


def _highest(table: str, column: str) -> str:
    return (
        f"(SELECT coalesce(max(highest), 0) FROM (SELECT max({column}) AS highest FROM {table}"
        f" UNION ALL SELECT highest FROM numbers_given WHERE name = '{table}.{column}') AS given)"
    )


def _apart(*actions: Callable[[], object]) -> Actions:
    """A rehearsal has a pass of its own, so that no right is ever settled on a guess."""
    rights = held.rights if (held := passes.current()) else ()
    return [passes.holding(passes.Pass(rights, fresh=True))(action) for action in actions]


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
        self.is_public = False
        """Whether searches are to pass over the notes that are for the staff alone."""
        self.snapshot, self.give_way = engine.snapshot, engine.give_way
        self.is_guessing = engine.is_guessing
        # These, and the methods below but `transaction`, are for modules of the store alone.
        self.execute, self.execute_many = engine.execute, engine.execute_many
        self.rows, self.stream = engine.rows, engine.stream

    @property
    def at_hand(self) -> Database:
        """Where to keep what is written at every key: the catalogue itself, unless it is on a server."""
        return self

    @contextmanager
    def transaction(self, patience: float = PATIENCE_SECONDS) -> Iterator[None]:
        if self.read_only:
            raise AsientoError(_("The catalogue is open for consultation only."))
        with self.engine.transaction(patience):
            self.admit()
            yield

    def carry_out[T](self, action: Callable[[], T], by_rows: bool = False) -> T:
        """Run an action in a transaction, in as few round trips as it allows: see `Engine.foreseeing`.

        With `by_rows`, for the desk, it is first tried without the write lock.
        """
        if self.read_only:
            raise AsientoError(_("The catalogue is open for consultation only."))
        rehearsals = _apart(self._ask_rights, action)
        if by_rows:
            with suppress(CrossedError), self.engine.transaction(PATIENCE_SECONDS, rehearsals, by_rows=True):
                self.admit()
                return action()
        with self.engine.transaction(PATIENCE_SECONDS, rehearsals):
            self.admit()
            return action()

    def gather[T](self, action: Callable[[], T]) -> T:
        """The same for an action that only reads."""
        unsettled = held if (held := passes.current()) and held.pending else None
        with self.engine.foreseeing(_apart(*[self._ask_rights] * bool(unsettled), action)):
            if unsettled:
                unsettled.settle()
            return action()

    def independently(self) -> AbstractContextManager[None]:
        """For one of several like steps: if its rehearsal fails on a guess, that of the others goes on."""
        return suppress(Exception) if self.is_guessing() else nullcontext()

    def _ask_rights(self) -> None:
        self.rows(*self.rights_statement())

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
        return int(self.value(f"SELECT {self.new_id(table, column)}") or 1)

    def new_id(self, table: str, column: str = "id") -> str:
        """The same as an SQL expression, for a row whose number nobody needs to be told."""
        return self.engine.id_after(table, _highest(table, column))

    def highest_id(self, table: str, column: str = "id") -> int:
        return int(self.value(f"SELECT {_highest(table, column)}") or 0)

    def insert_postings(self, table: str, postings: Iterable[tuple[int, int]]) -> None:
        """Insert (32-bit key, record number) into a table of those two columns.

        Sorted, and as one statement, they go in faster than row by row.
        """
        packed = sorted([key << 31 | number for key, number in postings])
        self.execute(f"INSERT INTO {table} SELECT value >> 31, value & 2147483647 FROM listed(?)", (packed,))


def carried_out[D: Database, **P, R](
    by_rows: bool = False,
) -> Callable[[Callable[Concatenate[D, P], R]], Callable[Concatenate[D, P], R]]:
    """Marks a function that `Database.carry_out` is to run. Rehearsed, it must change only the catalogue."""

    def mark(action: Callable[Concatenate[D, P], R]) -> Callable[Concatenate[D, P], R]:
        @wraps(action)
        def marked(catalogue: D, /, *arguments: P.args, **options: P.kwargs) -> R:
            return catalogue.carry_out(partial(action, catalogue, *arguments, **options), by_rows=by_rows)

        return marked

    return mark


def gathered[D: Database, **P, R](action: Callable[Concatenate[D, P], R]) -> Callable[Concatenate[D, P], R]:
    """Marks a function that `Database.gather` is to run."""

    @wraps(action)
    def marked(catalogue: D, /, *arguments: P.args, **options: P.kwargs) -> R:
        return catalogue.gather(partial(action, catalogue, *arguments, **options))

    return marked
