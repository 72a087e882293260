"""Passwords: hashing them, checking them, and making whoever guesses wait."""

import os
import time
from contextlib import AbstractContextManager, nullcontext, suppress
from unicodedata import normalize
lazy from hashlib import sha256

lazy from argon2 import PasswordHasher
lazy from argon2.exceptions import InvalidHashError, VerificationError

from workstation.access.door import NotAllowedError, open_to_anyone
from workstation.errors import AsientoError
from workstation.language import M_, _
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue, login_name
from workstation.store.engine import DamagedError
lazy from workstation.store.access import accounts
lazy from workstation.store.access.accounts import Secret

PASSWORD_VARIABLE = "ASIENTO_PASSWORD"
SHORTEST = 8
FREE_ATTEMPTS = 5
_FIRST_WAIT, _LONGEST_WAIT, _FORGOTTEN_AFTER = 30, 15 * 60, 24 * 3600


def is_needed(catalogue: Catalogue) -> bool:
    """Whether the library has accounts and nobody has signed in, as things stand now."""
    # Damage is better told by what comes next, and every action reads the accounts again.
    with suppress(DamagedError):
        catalogue.read_rights()
    return catalogue.rights is not None and not catalogue.member


def key_of(name: str) -> str:
    """Names that differ only in case, accents or punctuation are one name."""
    return fold(name)


def _encoded(text: str) -> bytes:
    # One keyboard sends é as one character and another as two.
    return normalize("NFKC", text).encode(errors="surrogateescape")


def _digest(name: str) -> str:
    # Short, so that it cannot confirm a guess at a password that was typed as a name.
    return sha256(_encoded(key_of(name))).hexdigest()[:6]


def new_secret(password: str) -> Secret:
    if len(password) < SHORTEST:
        raise AsientoError(_("A password needs at least {count} characters.").format(count=SHORTEST))
    return Secret(os.urandom(16).hex(), PasswordHasher().hash(_encoded(password)))


def repeated(password: str, again: str) -> str:
    if password != again:
        raise AsientoError(_("The two passwords are not the same."))
    return password


def forgive(catalogue: Catalogue, name: str) -> None:
    accounts.clear_failures(catalogue, _digest(name))


def _matches(secret: Secret | None, password: str) -> bool:
    if secret is None:
        # As slow as a wrong password, so that the time does not tell which names exist.
        PasswordHasher().hash(_encoded(password))
        return False
    with suppress(VerificationError, InvalidHashError):
        return PasswordHasher().verify(secret.password_hash, _encoded(password))
    return False


def _require_turn(catalogue: Catalogue, name: str) -> int:
    """Returns how many attempts have failed in a row."""
    failures, latest = accounts.failures(catalogue, _digest(name))
    if failures >= FREE_ATTEMPTS:
        wait = min(_FIRST_WAIT << min(failures - FREE_ATTEMPTS, 10), _LONGEST_WAIT)
        # A failure dated far ahead was counted by a clock that is wrong.
        if 0 < (left := latest + wait - int(time.time())) <= wait + _LONGEST_WAIT:
            raise NotAllowedError(_("Too many wrong passwords. Try again in {count} s.").format(count=left))
    return failures


@open_to_anyone
def sign_in(catalogue: Catalogue, name: str, password: str) -> None:
    """From here on, work is signed with the account's name. A failure leaves things as they were."""
    _require_turn(catalogue, name)
    secret = accounts.secret(catalogue, key_of(name))
    if not (_matches(secret, password) and secret):
        with _for_counting(catalogue) as counting:
            if counting.is_writable:
                _count_failure(counting, name, known=bool(secret))
        raise NotAllowedError(_("The name or the password is wrong, or the account is disabled."))
    # Asked again, or guesses made side by side would all be answered.
    if _require_turn(catalogue, name):
        with _for_counting(catalogue) as counting:
            if counting.is_writable:
                with counting.transaction():
                    forgive(counting, name)
    catalogue.read_rights(secret.stamp)


def _for_counting(catalogue: Catalogue) -> AbstractContextManager[Catalogue]:
    """A command that only reads counts too. Whoever cannot write at all can read the hashes anyway."""
    return Catalogue.open(catalogue.path, create=False) if catalogue.read_only else nullcontext(catalogue)


def _count_failure(catalogue: Catalogue, name: str, known: bool) -> None:
    with catalogue.transaction():
        failures, moment = _require_turn(catalogue, name) + 1, int(time.time())
        accounts.count_failure(catalogue, _digest(name), moment, moment - _FORGOTTEN_AFTER)
        if known and failures == FREE_ATTEMPTS:
            words = M_("{count} wrong passwords in a row for {name}.", count=failures, name=name.strip())
            accounts.log(catalogue, "sign-in", words, login_name())


def sign_out(catalogue: Catalogue) -> None:
    catalogue.read_rights("")
    catalogue.operator = login_name()


def share(signed_in: Catalogue, other: Catalogue) -> None:
    """The same person, on another opening of the same library."""
    other.read_rights(signed_in.member.stamp if signed_in.member else "")
