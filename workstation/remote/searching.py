"""Asking the chosen servers at once, and making one of their records the library's own."""

import time
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, wait
from dataclasses import dataclass
from functools import partial
from math import inf

from workstation.checks.numbers import isbn_forms
from workstation.checks.record import mended
from workstation.errors import AsientoError
from workstation.progress import Progress, unwatched
from workstation.record import summary
from workstation.record.copies import copy_places
from workstation.record.marc import Field, Record
from workstation.remote import sru, z3950
from workstation.remote.addresses import address_of
from workstation.remote.asking import PATIENCE_SECONDS, Page, Wanted, in_time, started
from workstation.store.documents.servers import Server

_GRACE_SECONDS = 2.0
"""How long a record in hand waits for that of a server higher in the list."""


@dataclass(frozen=True, slots=True)
class Offer:
    server: Server
    record: Record


@dataclass(frozen=True, slots=True)
class Answer:
    server: Server
    page: Page | None
    failure: str = ""

    @property
    def offers(self) -> list[Offer]:
        return [Offer(self.server, record) for record in self.page.records] if self.page else []

    @property
    def remarks(self) -> tuple[str, ...]:
        return self.page.problems if self.page else (self.failure,)


def search(server: Server, wanted: Wanted, start: int = 1, patience: float = PATIENCE_SECONDS) -> Page:
    address = address_of(server.url)
    ask = sru.search if address.is_sru else z3950.search
    return in_time(server, partial(ask, server, address, wanted, start), patience)


def answer_of(server: Server, wanted: Wanted, start: int = 1) -> Answer:
    try:
        return Answer(server, search(server, wanted, start))
    except AsientoError as error:
        return Answer(server, None, str(error))


def next_starts(answers: Sequence[Answer]) -> dict[Server, int]:
    """Where to go on with each server that has more."""
    latest = {answer.server: answer.page.next_start for answer in answers if answer.page}
    return {server: start for server, start in latest.items() if start}


def by_isbn(
    servers: Sequence[Server], isbn: str, progress: Progress = unwatched
) -> tuple[list[Offer], list[Answer]]:
    """The records that have this ISBN, best first, and the answers of the servers that failed.

    The best is the fullest record of the first server that has one.
    """
    wanted = Wanted(isbn)
    wanted.terms()
    asked = [started(partial(answer_of, server, wanted)) for server in servers]
    deadline = inf
    while True:
        answers = {at: future.result() for at, future in enumerate(asked) if future.done()}
        first = next((at for at, answer in answers.items() if _having(answer, isbn)), len(asked))
        if all(at in answers for at in range(first)) or time.monotonic() > deadline:
            break
        if first < len(asked):
            deadline = min(deadline, time.monotonic() + _GRACE_SECONDS)
        progress(len(answers), len(asked))
        wait([future for at, future in enumerate(asked) if at not in answers], 0.1, FIRST_COMPLETED)
    offers = [offer for answer in answers.values() for offer in _having(answer, isbn)]
    return offers, [answer for answer in answers.values() if answer.failure]


def _having(answer: Answer, isbn: str) -> list[Offer]:
    offers = (
        offer for offer in answer.offers if summary.title(offer.record) and has_isbn(offer.record, isbn)
    )
    return sorted(offers, key=lambda offer: -len(offer.record.fields))


def has_isbn(record: Record, isbn: str) -> bool:
    """A search also finds records that only cite the ISBN, as that of another edition or as a wrong one."""
    return any(set(isbn_forms(isbn)) & set(isbn_forms(field.get("a"))) for field in record.all("020"))


def adopted(found: Record, current: Record) -> Record:
    """The other library's description after its certain fixes, with our own copies and call number."""
    number, agency = found.value("001").strip(), found.value("003").strip()
    theirs = ("001", "003", "005", "099", "850", "852", "886")
    kept = [field for field in found.fields if field.tag not in theirs and field.tag < "900"]
    ours = [current.fields[place] for place in copy_places(current)] + current.all("001", "003", "099")
    origin = Field.data("035", "  ", [("a", f"({agency}){number}")])
    if number and agency and origin not in kept:
        ours.append(origin)
    return mended(found.with_fields(kept), wanted=lambda finding: finding.severity != "note").adding(*ours)
