"""Readers' PINs: giving and changing one, and signing in to the web catalogue with it."""

import secrets
import time
from contextlib import AbstractContextManager
from datetime import datetime
from typing import Any

lazy import argon2

from workstation.access.door import needs, open_to_anyone
from workstation.access.rights import Right
from workstation.circulation import readers
from workstation.circulation.acts import NOW, RefusedError, acting
from workstation.language import M_, _
from workstation.record.copies import inventory_key
from workstation.record.text import nfc, printable
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import credentials
from workstation.store.circulation.credentials import count_pins
from workstation.store.circulation.readers import Reader, with_card
from workstation.store.documents import web_settings

__all__ = ["count_pins"]

SHORTEST, LONGEST = 6, 64
SESSION_SECONDS = 3600
_DAY = 24 * 3600
_MOST_ATTEMPTS = {15 * 60: 5, _DAY: 20}
"""On one card, within so many seconds."""
_PATIENCE_SECONDS = 3
_RUNS = ("01234567890", "09876543210", "abcdefghijklmnopqrstuvwxyz", "qwertyuiop")


class ThrottledError(RefusedError):
    def __init__(self) -> None:
        super().__init__(_("Too many attempts with this card. Try later, or ask at the desk for a new PIN."))


def briefly(catalogue: Catalogue) -> AbstractContextManager[None]:
    """A reader's transaction. The web has few threads, so none waits minutes for the lock as staff do."""
    return catalogue.transaction(_PATIENCE_SECONDS)


def _hashed(pin: str) -> str:
    # argon2's default takes 64 MiB and four threads at each attempt, which any stranger may make.
    return argon2.PasswordHasher(time_cost=2, memory_cost=19 * 1024, parallelism=1).hash(_typed(pin))


def _typed(pin: str) -> bytes:
    return nfc(pin).strip().encode(errors="replace")


def _matches(hashed: str, pin: str) -> bool:
    if not hashed:
        # It takes as long as a wrong PIN, so the time does not tell whether there is such a card.
        _hashed(pin)
        return False
    try:
        return argon2.PasswordHasher().verify(hashed, _typed(pin))
    except argon2.exceptions.VerificationError, argon2.exceptions.InvalidHashError:
        return False


def _is_guessable(pin: str, card: str) -> bool:
    repeats = pin in (pin + pin)[1:-1]
    return repeats or any(pin.lower() in run for run in _RUNS) or inventory_key(pin) in inventory_key(card)


def _checked(pin: str, card: str) -> str:
    if not SHORTEST <= len(pin := pin.strip()) <= LONGEST:
        words = _("A PIN has from {least} to {most} digits or letters.")
        raise RefusedError(words.format(least=SHORTEST, most=LONGEST))
    if _is_guessable(pin, card):
        raise RefusedError(_("That PIN is too easy to guess. Avoid runs, repetitions and the card's number."))
    return pin


def _drawn(card: str) -> str:
    while _is_guessable(pin := f"{secrets.randbelow(10**SHORTEST):0{SHORTEST}}", card):
        pass
    return pin


@needs(Right.READERS)
def give_pin(catalogue: Catalogue, card: str, chosen: str | None = None) -> str:
    """Returns the PIN, drawn at random unless one is chosen. It signs the reader out and unlocks the card."""
    pin = _drawn(card) if chosen is None else _checked(chosen, card)
    hashed = _hashed(pin)
    with acting(catalogue, NOW) as act:
        reader = readers.reader(catalogue, card)
        credentials.put_pin(catalogue, reader.id, hashed)
        act.log("card", reader.id, M_("A PIN was given."))
    return pin


@needs(Right.READERS)
def remove_pin(catalogue: Catalogue, card: str) -> None:
    with acting(catalogue, NOW) as act:
        reader = readers.reader(catalogue, card)
        credentials.forget(catalogue, reader.id)
        act.log("card", reader.id, M_("The PIN was taken away."))


def _count_attempt(catalogue: Catalogue, card: str) -> None:
    """An attempt is a failure until it succeeds, so that many made at once cannot pass the limit."""
    now = int(time.time())

    def require_room() -> None:
        made = credentials.attempts(catalogue, card)
        if any(sum(at > now - span for at in made) >= most for span, most in _MOST_ATTEMPTS.items()):
            raise ThrottledError

    # Asked first without the lock, which a flood on one card then never takes from the staff.
    require_room()
    with briefly(catalogue):
        require_room()
        credentials.add_attempt(catalogue, card, now, forget_before=now - _DAY)


def _opened(catalogue: Catalogue, reader: Reader) -> str:
    token, now = secrets.token_urlsafe(32), int(time.time())
    credentials.open_session(catalogue, token, reader, now, now + SESSION_SECONDS)
    return token


@open_to_anyone
def sign_in(catalogue: Catalogue, card: str, pin: str) -> str:
    """Returns the token of a new session. No refusal says whether the card exists."""
    if not web_settings.load(catalogue).accounts:
        raise RefusedError(_("This library has no readers' accounts on the web."))
    _count_attempt(catalogue, card := printable(card))
    reader = with_card(catalogue, card) or Reader()
    is_current = reader.card and inventory_key(reader.card) == inventory_key(card)
    hashed = credentials.pin_hash(catalogue, reader.id) if is_current else ""
    if _matches(hashed, pin):
        with briefly(catalogue):
            if credentials.pin_hash(catalogue, reader.id) == hashed:
                credentials.clear_attempts(catalogue, card)
                return _opened(catalogue, reader)
    raise RefusedError(_("The card number or the PIN is wrong."))


@open_to_anyone
def signed_in(catalogue: Catalogue, token: str) -> Reader | None:
    if not (token and web_settings.load(catalogue).accounts):
        return None
    return credentials.reader_in_session(catalogue, token, int(time.time()))


def session_reader(catalogue: Catalogue, token: str) -> Reader:
    if reader := signed_in(catalogue, token):
        return reader
    raise RefusedError(_("Your session has ended. Sign in again."))


@open_to_anyone
def sign_out(catalogue: Catalogue, token: str) -> None:
    with briefly(catalogue):
        credentials.close_session(catalogue, token)


@open_to_anyone
def change_pin(catalogue: Catalogue, token: str, old: str, new: str) -> str:
    """It ends all the reader's sessions, and returns the token of a new one."""
    reader = session_reader(catalogue, token)
    new = _checked(new, reader.card)
    _count_attempt(catalogue, reader.card)
    if not _matches(credentials.pin_hash(catalogue, reader.id), old):
        raise RefusedError(_("The present PIN is wrong."))
    hashed = _hashed(new)
    with briefly(catalogue):
        credentials.put_pin(catalogue, session_reader(catalogue, token).id, hashed)
        return _opened(catalogue, reader)


def held_about(catalogue: Catalogue, reader: Reader) -> dict[str, Any]:
    """For the export of a reader's data. The hash stays here: a PIN can be found from it."""

    def times(seconds: list[int]) -> list[str]:
        return [datetime.fromtimestamp(one).astimezone().isoformat() for one in seconds]

    return {
        "has_pin": bool(credentials.pin_hash(catalogue, reader.id)),
        "sessions_until": times(credentials.session_ends(catalogue, reader.id)),
        "failed_attempts": times(credentials.attempts(catalogue, reader.card)),
    }
