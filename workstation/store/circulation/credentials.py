"""What lets a reader into their account on the web: PINs, sessions, and the attempts that failed."""

import hashlib

from workstation.record.copies import inventory_key
from workstation.store.circulation.readers import READERS, Reader, cards_of
from workstation.store.database import Database


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def pin_hash(catalogue: Database, reader: int) -> str:
    return str(catalogue.value("SELECT hash FROM reader_pins WHERE id = ?", (reader,)) or "")


def put_pin(catalogue: Database, reader: int, hashed: str) -> None:
    forget(catalogue, reader)
    catalogue.execute("INSERT INTO reader_pins VALUES (?, ?)", (reader, hashed))


def forget(catalogue: Database, reader: int) -> None:
    """The reader's PIN, sessions and failed attempts."""
    catalogue.execute("DELETE FROM reader_pins WHERE id = ?", (reader,))
    catalogue.execute("DELETE FROM reader_sessions WHERE reader = ?", (reader,))
    for card in cards_of(catalogue, reader):
        clear_attempts(catalogue, card)


def count_pins(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM reader_pins"))


def open_session(catalogue: Database, token: str, reader: Reader, now: int, expires: int) -> None:
    catalogue.execute("DELETE FROM reader_sessions WHERE expires <= ?", (now,))
    row = _digest(token), reader.id, inventory_key(reader.card), expires
    catalogue.execute("INSERT INTO reader_sessions VALUES (?, ?, ?, ?)", row)


def reader_in_session(catalogue: Database, token: str, now: int) -> Reader | None:
    query = "SELECT reader, card_key FROM reader_sessions WHERE digest = ? AND expires > ?"
    for identity, card in catalogue.rows(query, (_digest(token), now)):
        if (reader := READERS.get(catalogue, identity)) and inventory_key(reader.card) == card:
            return reader
    return None


def close_session(catalogue: Database, token: str) -> None:
    catalogue.execute("DELETE FROM reader_sessions WHERE digest = ?", (_digest(token),))


def close_every_session(catalogue: Database) -> None:
    catalogue.execute("DELETE FROM reader_sessions")


def session_ends(catalogue: Database, reader: int) -> list[int]:
    query = "SELECT expires FROM reader_sessions WHERE reader = ? ORDER BY 1"
    return [expires for (expires,) in catalogue.rows(query, (reader,))]


def attempts(catalogue: Database, card: str) -> list[int]:
    query = "SELECT tried FROM pin_attempts WHERE card_digest = ? ORDER BY 1"
    return [tried for (tried,) in catalogue.rows(query, (_digest(inventory_key(card)),))]


def add_attempt(catalogue: Database, card: str, now: int, forget_before: int) -> None:
    catalogue.execute("DELETE FROM pin_attempts WHERE tried < ?", (forget_before,))
    catalogue.execute("INSERT INTO pin_attempts VALUES (?, ?)", (_digest(inventory_key(card)), now))


def clear_attempts(catalogue: Database, card: str) -> None:
    catalogue.execute("DELETE FROM pin_attempts WHERE card_digest = ?", (_digest(inventory_key(card)),))
