"""One transaction on the server. Its writes wait here, and travel with the next read or with the commit."""

import uuid
from collections.abc import Sequence
from math import ceil
from typing import Any

import psycopg

from workstation.errors import AsientoError, AwayError
from workstation.language import _
from workstation.store.engine import CrossedError
from workstation.store.postgres.faults import LostError, NotAdmittedError, OnlyConsultsError, explained
from workstation.store.postgres.link import Link
from workstation.store.postgres.links import Links
from workstation.store.postgres.locks import CROSSINGS
from workstation.store.postgres.prepared import Spelt
from workstation.store.postgres.tables import SCHEMA
from workstation.store.time_limit import TooSlowError, seconds_left

_MOST_WAITING = 4 << 20


class Work:
    """With no `opening`, each trip is a transaction of its own."""

    def __init__(self, links: Links, *opening: str, writes: bool = False, by_rows: bool = False) -> None:
        self.writes, self.by_rows = writes, by_rows
        self._links = links
        self._link: Link | None = None
        self._waiting = list(opening)
        self._size = 0
        self._has_written = self._is_limited = False
        self._failure: Exception | None = None

    def begin(self) -> None:
        """Take its locks now, if no read has yet."""
        if not self._link:
            self.ask([])

    def queue(self, statement: str, *, changes: bool = True) -> None:
        self._waiting.append(statement)
        self._has_written |= changes
        self._size += len(statement)
        if self._size > _MOST_WAITING:
            self.ask([])

    def ask(self, reads: Sequence[Spelt]) -> list[list[Any]]:
        """One round trip."""
        if self._failure:
            raise self._failure
        is_first = self._link is None
        # A reading's time limit follows its BEGIN, so that it covers the wait for a restore.
        at = 1 if is_first and not self.writes else len(self._waiting)
        statements = [*self._waiting[:at], *self._limit(), *self._waiting[at:], *reads]
        self._waiting, self._size = [], 0
        try:
            try:
                answers = self._send(statements)
            except LostError:
                # Until something has been read, a new connection does as well as the old.
                if not is_first:
                    raise
                answers = self._send(statements)
        except Exception as error:
            self._failure = error
            raise
        return answers[len(answers) - len(reads) :]

    def _limit(self) -> list[str]:
        if (left := seconds_left()) is not None and left <= 0:
            raise TooSlowError
        was_limited, self._is_limited = self._is_limited, left is not None
        if left is None:
            return ["SET LOCAL statement_timeout TO DEFAULT"] * was_limited
        return [f"SET LOCAL statement_timeout = {ceil(min(left, 86_400) * 1000)}"]

    def _send(self, statements: Sequence[Spelt]) -> list[list[Any]]:
        link = self._link = self._link or self._links.borrow()
        try:
            return link.send(statements)
        except LostError:
            self._links.give_back(link)
            self._link = None
            raise
        except psycopg.Error as error:
            if self.by_rows and error.sqlstate in CROSSINGS:
                raise CrossedError from error
            if (plain := explained(error, self._links.server)) is error:
                # The public role's views refuse writing in several ways of their own.
                if self.writes and not link.may_write:
                    raise OnlyConsultsError(self._links.server) from error
                # To a role whose grants were taken away, the tables are simply not there.
                if isinstance(error, psycopg.errors.UndefinedTable) and not link.may_write:
                    raise NotAdmittedError(self._links.server, link.connection.info.user) from error
                raise
            raise plain from error

    def commit(self) -> None:
        """It leaves a receipt, by which to learn what happened if the answer is lost."""
        if self._failure:
            raise self._failure
        if not self._has_written:
            return
        receipt, is_first = uuid.uuid4().hex, self._link is None
        self._link = self._link or self._links.borrow()
        spent = f"id = '{self._link.receipt}'" if self._link.receipt else _OLD_RECEIPTS
        closing = [f"DELETE FROM {SCHEMA}.receipts WHERE {spent}", _receipt(receipt), "COMMIT"]
        try:
            self._send([*self._waiting, *closing])
            self._link.receipt = receipt
        except LostError:
            if self._was_committed(receipt):
                return
            if not is_first:
                raise
            # Once, on the connection that asked for the receipt.
            self.commit()

    def _was_committed(self, receipt: str) -> bool:
        """Writing the same receipt waits for a commit that is under way, and forbids one that is delayed.

        `pg_xact_status` would not do: after a crash, the number of a lost transaction is given to another.
        """
        try:
            return not self._send([f"{_receipt(receipt)} ON CONFLICT DO NOTHING RETURNING 1"])[0]
        except AwayError as error:
            doubt = _(
                "The connection to {path} was lost just as this was being saved. "
                "When the server is back, look whether it is there before doing it again."
            )
            raise AsientoError(doubt.format(path=self._links.server)) from error

    def close(self) -> None:
        if link := self._link:
            self._link = None
            link.roll_back()
            self._links.give_back(link)


_OLD_RECEIPTS = (
    f"id IN (SELECT id FROM {SCHEMA}.receipts WHERE at < now() - interval '1 day' FOR UPDATE SKIP LOCKED)"
)


def _receipt(receipt: str) -> str:
    return f"INSERT INTO {SCHEMA}.receipts (id) VALUES ('{receipt}')"
