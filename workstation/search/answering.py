"""A search as a screen, a command or a web page asks it: the first hits, or else suggestions."""

from collections.abc import Sequence
from dataclasses import dataclass

from workstation.search.consultation import Request, Results, consult
from workstation.search.lookup import moment
from workstation.search.parser import Sets
from workstation.search.suggestions import Suggestion, suggest
from workstation.store.catalogue import Catalogue


@dataclass(frozen=True, slots=True)
class Answer:
    request: Request
    results: Results
    first: Sequence[int]
    moment: int
    suggestions: list[Suggestion]


def answer(catalogue: Catalogue, request: Request, limit: int | None, sets: Sets | None = None) -> Answer:
    with catalogue.snapshot():
        results = consult(catalogue, request, sets)
        suggestions = [] if results.total else suggest(catalogue, results)
        return Answer(request, results, results.numbers(limit), moment(catalogue), suggestions)
