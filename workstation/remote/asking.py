"""What asking a server means in either protocol: what is wanted, a page of answers, and the limits."""

import threading
import time
import unicodedata
from collections.abc import Callable
from concurrent.futures import Future
from contextvars import copy_context
from dataclasses import dataclass
from http.client import HTTPException
from itertools import groupby

from workstation.checks.numbers import isbn_forms
from workstation.errors import AsientoError
from workstation.formats.source import MEGABYTE
from workstation.language import _
from workstation.record import summary
from workstation.record.marc import Record
from workstation.record.text import nfc, trim
from workstation.store.documents.servers import Server

PAGE = 10
PATIENCE_SECONDS = 20.0
_LONGEST_REPLY = 8 * MEGABYTE
_MOST_WORDS = 12
_PAUSES = (0.3, 1.0)


class PassingError(AsientoError):
    """The server is busy, or the line dropped: asking again may do."""


@dataclass(frozen=True, slots=True)
class Wanted:
    isbn: str = ""
    title: str = ""
    author: str = ""

    @classmethod
    def like(cls, record: Record) -> Wanted:
        """What is known of a half-keyed record. Libraries differ on subtitles and given names."""
        surname = next(iter(summary.authors(record)), "").partition(",")[0]
        return cls(record.value("020", "a").partition(" ")[0], trim(record.value("245", "a")), surname)

    def terms(self) -> tuple[str, list[tuple[str, str]]]:
        """`or` with the two lengths of an ISBN; else `and` with each word, since not all servers know `all`.

        Each term comes with its index: isbn, title or author.
        """
        if self.isbn.strip():
            if not (forms := isbn_forms(self.isbn)):
                raise AsientoError(_("“{text}” is not an ISBN.").format(text=self.isbn.strip()))
            return "or", [("isbn", form) for form in forms]
        asked = (("title", self.title), ("author", self.author))
        if terms := [(index, word) for index, text in asked for word in _words(text)[:_MOST_WORDS]]:
            return "and", terms
        raise AsientoError(_("Type an ISBN, a title or an author."))


def _words(text: str) -> list[str]:
    """As they were spelt: a vowel sign or a combining accent is part of its word."""
    runs = groupby(nfc(text), lambda c: c == "'" or unicodedata.category(c)[0] in "LNM")
    return [word for in_word, run in runs if in_word and (word := "".join(run).strip("'"))]


@dataclass(frozen=True, slots=True)
class Page:
    total: int
    start: int
    """The position of the first record, counted from 1."""
    records: tuple[Record, ...]
    problems: tuple[str, ...]
    """Why some records of the page are missing."""
    next_start: int | None

    @classmethod
    def of(cls, total: int, start: int, sent: int, records: list[Record], problems: list[str]) -> Page:
        following = start + sent if sent and start + sent <= total else None
        return cls(total, start, tuple(records), tuple(dict.fromkeys(problems)), following)


def refusal(server: Server, reason: str, *, passing: bool = False) -> AsientoError:
    message = _("{server} refused the search: {reason}").format(server=server.name, reason=reason)
    return PassingError(message) if passing else AsientoError(message)


def check_reply(server: Server, size: int, deadline: float) -> None:
    if time.monotonic() > deadline:
        raise TimeoutError
    if size > _LONGEST_REPLY:
        message = _("{server} sent more than {size} MB, so its reply was dropped.")
        raise AsientoError(message.format(server=server.name, size=_LONGEST_REPLY // MEGABYTE))


def started[T](work: Callable[[], T]) -> Future[T]:
    """In a thread that does not keep the program from ending, as a pool's would."""
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except Exception as error:
            outcome.set_exception(error)

    threading.Thread(target=copy_context().run, args=[run], daemon=True).start()
    return outcome


def in_time[T](server: Server, ask: Callable[[float], T], patience: float) -> T:
    """Call `ask` with its deadline, and twice more if it fails in passing.

    A socket's time-out covers neither the name look-up nor a reply that drips, so the wait has its own.
    """
    deadline = time.monotonic() + patience

    def insist() -> T:
        for pause in _PAUSES:
            try:
                return ask(deadline)
            except (AsientoError, OSError, HTTPException) as error:
                if not _is_passing(error) or time.monotonic() + pause > deadline:
                    raise
            time.sleep(pause)
        return ask(deadline)

    try:
        return started(insist).result(patience)
    except (OSError, HTTPException, ValueError) as error:
        reason = getattr(error, "reason", error)
        if isinstance(reason, TimeoutError):
            message = _("{server} did not answer within {seconds} seconds.")
            raise AsientoError(message.format(server=server.name, seconds=f"{patience:g}")) from error
        why = getattr(reason, "strerror", None) or reason
        raise AsientoError(
            _("Cannot reach {server}: {reason}.").format(server=server.name, reason=why)
        ) from error


def _is_passing(error: Exception) -> bool:
    cause = getattr(error, "reason", error)
    return isinstance(cause, PassingError | ConnectionResetError | ConnectionAbortedError | BrokenPipeError)
