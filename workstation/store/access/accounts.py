"""The rows of accounts and roles, failed attempts to sign in, and the staff's log."""

import json
from contextlib import suppress
from dataclasses import astuple, dataclass, field

from workstation.language import Message
from workstation.store import rows
from workstation.store.access import passes
from workstation.store.database import Database, now
from workstation.store.engine import DamagedError

TABLES = ("staff_roles", "staff", "staff_failures", "staff_log")


@dataclass(frozen=True, slots=True)
class Account:
    name_key: str
    name: str
    role: str
    branch: str = ""
    limited: int = 0
    enabled: int = 1


@dataclass(frozen=True, slots=True)
class Secret:
    stamp: str = field(repr=False)
    password_hash: str = field(repr=False)


@dataclass(frozen=True, slots=True)
class Entry:
    at: str
    operator: str
    kind: str
    words: str
    code: str
    card: str
    """Empty once the desk has forgotten the reader."""

    @property
    def text(self) -> str:
        return str(Message.from_json(json.loads(self.words)))


def exist(catalogue: Database) -> bool:
    return bool(catalogue.rows(passes.ANY_ACCOUNT))


def every(catalogue: Database) -> list[Account]:
    return sorted(rows.read(catalogue, Account, "staff", ""), key=lambda account: account.name_key)


def secret(catalogue: Database, key: str) -> Secret | None:
    found = rows.read(catalogue, Secret, "staff", "WHERE name_key = ? AND enabled = 1", (key,))
    return found[0] if found else None


def add(catalogue: Database, account: Account, new: Secret) -> None:
    catalogue.execute("INSERT INTO staff VALUES (?, ?, ?, ?, ?, ?, ?, ?)", (*astuple(account), *astuple(new)))


def change(catalogue: Database, account: Account) -> None:
    catalogue.execute(
        "UPDATE staff SET role = ?, branch = ?, limited = ?, enabled = ? WHERE name_key = ?",
        (*astuple(account)[2:], account.name_key),
    )


def set_secret(catalogue: Database, key: str, new: Secret) -> None:
    catalogue.execute(
        "UPDATE staff SET stamp = ?, password_hash = ? WHERE name_key = ?", (*astuple(new), key)
    )


def remove(catalogue: Database, key: str) -> None:
    catalogue.execute("DELETE FROM staff WHERE name_key = ?", (key,))


def roles(catalogue: Database) -> dict[str, list[str]]:
    return {name: rights.split() for name, rights in catalogue.rows("SELECT name, rights FROM staff_roles")}


def put_role(catalogue: Database, name: str, rights: list[str]) -> None:
    catalogue.execute(
        "INSERT INTO staff_roles VALUES (?, ?) ON CONFLICT (name) DO UPDATE SET rights = excluded.rights",
        (name, " ".join(rights)),
    )


def remove_role(catalogue: Database, name: str) -> None:
    catalogue.execute("DELETE FROM staff_roles WHERE name = ?", (name,))


def failures(catalogue: Database, digest: str) -> tuple[int, int]:
    """How many in a row, and when the last one was."""
    found = catalogue.rows("SELECT failures, latest FROM staff_failures WHERE name_digest = ?", (digest,))
    return (found[0][0], found[0][1]) if found else (0, 0)


def count_failure(catalogue: Database, digest: str, moment: int, forget_before: int) -> None:
    catalogue.execute("DELETE FROM staff_failures WHERE latest < ?", (forget_before,))
    catalogue.execute(
        "INSERT INTO staff_failures VALUES (?, 1, ?) ON CONFLICT (name_digest)"
        " DO UPDATE SET failures = staff_failures.failures + 1, latest = excluded.latest",
        (digest, moment),
    )


def clear_failures(catalogue: Database, digest: str) -> None:
    catalogue.execute("DELETE FROM staff_failures WHERE name_digest = ?", (digest,))


def log(catalogue: Database, kind: str, words: Message, operator: str = "") -> None:
    catalogue.execute(
        "INSERT INTO staff_log VALUES (?, ?, ?, ?, ?)",
        (catalogue.next_id("staff_log"), kind, json.dumps(words), operator or catalogue.operator, now()),
    )


def logged(catalogue: Database, limit: int) -> list[Entry]:
    """Newest first, with the desk's overrulings, waivers, exports and erasures."""
    found = catalogue.rows(
        "SELECT at, operator, kind, words, '' AS code, '' AS card, id FROM staff_log"
        " UNION ALL SELECT at, operator, kind, words, code, coalesce(card, ''), desk_log.id"
        " FROM desk_log LEFT JOIN readers ON readers.id = reader"
        " WHERE kind IN ('overruled', 'waiver', 'export', 'erasure') ORDER BY at DESC, id DESC LIMIT ?",
        (limit,),
    )
    return [Entry(*row[:-1]) for row in found]


def carry_over(replaced: Database, restored: Database) -> None:
    """A restore must not bring back a closed account or an old password, nor shorten the log."""
    present = {}
    with suppress(DamagedError):
        if "staff" in replaced.engine.tables() and exist(replaced):
            present = {table: replaced.rows(f"SELECT * FROM {table}") for table in TABLES}
    with restored.transaction():
        for table, kept in present.items():
            restored.execute(f"DELETE FROM {table}")
            if kept:
                restored.execute_many(f"INSERT INTO {table} VALUES ({', '.join('?' * len(kept[0]))})", kept)
