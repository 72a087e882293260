"""One connection to the server, over which a list of statements makes one round trip."""

import selectors
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import psycopg
from psycopg.abc import Buffer
from psycopg.adapt import Loader
from psycopg.conninfo import conninfo_to_dict
from psycopg.pq import TransactionStatus

from workstation.store.address import Server
from workstation.store.postgres import prepared
from workstation.store.postgres.faults import LostError, UnreachableError
from workstation.store.postgres.prepared import Plans, Spelt
from workstation.store.postgres.tables import PUBLIC_SCHEMA, SCHEMA

# Each end gives up on a silent other within half a minute, so a lock is not held by a site that is cut off.
_DEFAULTS = {
    "connect_timeout": 10, "keepalives_idle": 15, "keepalives_interval": 5, "keepalives_count": 3,
    "tcp_user_timeout": 30_000, "application_name": "asiento",
}  # fmt: skip
_MAY_WRITE = f"""coalesce((
    SELECT has_table_privilege(pg_class.oid, 'INSERT') FROM pg_class
    WHERE relname = 'versions' AND relnamespace = to_regnamespace('{SCHEMA}')), true)"""
# A member of the owning role acts as that role, so that the tables which it makes belong to all of them.
_GREETING = f"""
    SET standard_conforming_strings = on; SET jit = off; SET client_min_messages = error;
    SET enable_seqscan = off; SET max_parallel_workers_per_gather = 0; SET work_mem = '32MB';
    SET default_transaction_isolation = 'read committed'; SET plan_cache_mode = force_generic_plan;
    SET tcp_keepalives_idle = 15; SET tcp_keepalives_interval = 5; SET tcp_keepalives_count = 3;
    SELECT {_MAY_WRITE} AND current_setting('transaction_read_only') = 'off', set_config(
        'search_path', CASE WHEN {_MAY_WRITE} THEN '' ELSE '{PUBLIC_SCHEMA}, ' END || '{SCHEMA}', false);
    SELECT set_config('role', pg_get_userbyid(nspowner), false) FROM pg_namespace
    WHERE nspname = '{SCHEMA}' AND pg_has_role(nspowner, 'USAGE')
"""


class _Number(Loader):
    """A sum of integers is `numeric`."""

    def load(self, data: Buffer) -> int | float:
        text = bytes(data)
        return float(text) if b"." in text else int(text)


class Link:
    def __init__(self, server: Server) -> None:
        self._server = server
        self._plans = Plans()
        self.receipt: str | None = None
        """That of its last commit."""
        # The driver would send a part of the password out as a host's name.
        if not server.is_plain:
            raise UnreachableError(server)
        try:
            given: dict[str, Any] = _DEFAULTS | conninfo_to_dict(server.url) | {"client_encoding": "UTF8"}
            self.connection = psycopg.connect(autocommit=True, prepare_threshold=None, **given)
        except (psycopg.Error, UnicodeError) as error:
            raise UnreachableError(server, error) from None
        self.connection.adapters.register_loader("numeric", _Number)
        self._cursor = self.connection.cursor()
        self.may_write = bool(self.send([_GREETING])[-2][0][0])

    def send(self, statements: Sequence[Spelt]) -> list[list[Any]]:
        """The rows of each."""
        try:
            self._hear_out()
            message = "\n;".join([text for spelt in statements for text in self._plans.statements(spelt)])
            return [
                each.fetchall() if each.rownumber is not None else []
                for each in self._cursor.execute(message.encode()).results()
                if each.statusmessage not in prepared.COMMANDS
            ]
        except BaseException as error:
            self._plans.forget()
            if isinstance(error, psycopg.Error) and (
                self.connection.closed or (error.sqlstate or "").startswith("57P")
            ):
                self.close()
                raise LostError(self._server) from error
            raise

    def roll_back(self) -> None:
        """Nothing depends on the answer, so it is not waited for."""
        with suppress(psycopg.Error):
            if self.connection.pgconn.transaction_status != TransactionStatus.IDLE:
                self.connection.pgconn.send_query(b"ROLLBACK")
            return
        self.close()

    def _hear_out(self) -> None:
        wire = self.connection.pgconn
        while wire.transaction_status == TransactionStatus.ACTIVE:
            wire.consume_input()
            if not wire.is_busy():
                wire.get_result()
                continue
            # `get_result` would wait too, but would keep every other thread waiting with it.
            with selectors.DefaultSelector() as selector:
                selector.register(wire.socket, selectors.EVENT_READ)
                selector.select()

    def close(self) -> None:
        self.connection.close()
