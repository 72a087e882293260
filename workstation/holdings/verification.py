"""Whether the register agrees with the records, and the copies that a person must settle."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from workstation.holdings import writing
from workstation.holdings.copies import code_of
from workstation.holdings.rules import repetition, unknown_status
from workstation.language import Message, _
from workstation.parallel import chunks
from workstation.record.copies import STATUSES, Copy, codes, registered_copies
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.register import Registered
from workstation.store.verification import Verdict

_MOST_NAMED = 20


class Unsettled(NamedTuple):
    known: Registered
    fault: Message

    def __str__(self) -> str:
        return _("Record {number}, copy {copy}: {fault}").format(
            number=self.known.number,
            copy=code_of(self.known),
            fault=self.fault,
        )


def unsettled(catalogue: Catalogue) -> list[Unsettled]:
    """Copies that share a code, side by side, and then those whose status is unknown."""
    with catalogue.snapshot():
        found = []
        for code in register.repeated_codes(catalogue):
            sharing = [
                k for k in register.with_codes(catalogue, [code]) if not k.gone and code in codes(k.copy)
            ]
            for known in sharing:
                holder = next((other.number for other in sharing if other.number != known.number), None)
                found.append(Unsettled(known, repetition(known.position, known.copy, code, holder).message))
        odd = register.with_other_status(catalogue, STATUSES)
        return found + [Unsettled(known, unknown_status(known.copy.status)) for known in odd]


def disagreeing(catalogue: Catalogue) -> Iterator[int]:
    """The records whose copies are not as the register has them."""
    for numbers in chunks(range(1, records.last_number(catalogue) + 1), 500):
        registered: dict[int, list[tuple[int, Copy]]] = defaultdict(list)
        with catalogue.snapshot():
            listed = {s.number: registered_copies(s.record) for s in records.several(catalogue, numbers)}
            for known in register.of_records(catalogue, numbers):
                if not known.gone:
                    registered[known.number].append((known.position, known.copy))
        yield from (n for n in numbers if list(enumerate(listed.get(n, ()))) != registered[n])


def added_to(verdict: Verdict, catalogue: Catalogue) -> Verdict:
    """The verdict on the file and its indexes, with that on the copies."""
    if numbers := ", ".join(map(str, islice(disagreeing(catalogue), _MOST_NAMED))):
        problem = _("The register of copies does not agree with the records: {numbers}.")
        verdict = replace(verdict, problems=(*verdict.problems, problem.format(numbers=numbers)))
    if found := unsettled(catalogue):
        advice = _("Copies to settle: {count}. See 'asiento copy faults' or Acquisitions, Copies to settle.")
        problems = (*verdict.problems, *map(str, found[:_MOST_NAMED]))
        return Verdict(verdict.records, problems, bool(verdict.problems), advice.format(count=len(found)))
    return verdict


def repair(catalogue: Catalogue) -> None:
    """Make the register say what the records do. Copies keep their identity wherever it can be told."""
    for numbers in chunks(disagreeing(catalogue), 200):
        with catalogue.transaction():
            entries = {s.number: records.entry_of(s.record) for s in records.several(catalogue, numbers)}
            writing.follow(catalogue, [(number, entries.get(number)) for number in numbers])
        catalogue.give_way()
