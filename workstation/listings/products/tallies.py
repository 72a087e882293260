"""What the statistics count. Each tally is a few rows of plain values, for a chart, a CSV file or JSON."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, NamedTuple

from workstation.language import N_, _
from workstation.listings.choices import chosen
from workstation.listings.products.title_words import is_significant, keywords
from workstation.listings.selection import Selection, iso_date
from workstation.profile.codes import code_list
from workstation.record import summary
from workstation.store import records, reviews, statistics

Row = dict[str, Any]
Period = Literal["day", "month", "year"]

PERIODS: dict[Period, str] = {"month": N_("Month"), "day": N_("Day"), "year": N_("Year")}
TOP = 20

_ALL = 10**9


@dataclass(frozen=True, slots=True)
class Scope:
    selection: Selection
    top: int = TOP
    """How many of the most frequent."""
    period: Period = "month"
    first: str = ""
    last: str = ""
    """The ISO days, months or years that bound the work that is counted."""

    @property
    def numbers(self) -> Sequence[int] | None:
        return None if self.selection.whole else self.selection.numbers


def scope_of(selection: Selection, top: int, period: str, first: str, last: str) -> Scope:
    """From what was typed. A `top` of 0 asks for all."""
    return Scope(
        selection, top if 0 < top < _ALL else _ALL, chosen(period, PERIODS), iso_date(first), iso_date(last)
    )


class Tally(NamedTuple):
    title: str
    counter: Callable[[Scope], list[tuple[Any, ...]]]
    columns: dict[str, str]
    """Each column's key in CSV and JSON, with its printed title. A column without one is not printed."""
    charted: str = "records"
    summed: tuple[str, ...] = ()

    def rows(self, scope: Scope) -> list[Row]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.counter(scope)]


def _entries(scope: Scope) -> list[tuple[Any, ...]]:
    catalogue = scope.selection.catalogue
    return statistics.work_done(catalogue, scope.numbers, scope.first, scope.last, scope.period)


def _errors(scope: Scope) -> list[tuple[Any, ...]]:
    rows = reviews.quality(
        scope.selection.catalogue, scope.first, scope.last, scope.period, numbers=scope.numbers
    )
    return [
        (row.operator, row.period, row.revised, row.errors, row.errors_per_record, row.retrieval_per_record)
        for row in rows
    ]


def _headings(role: str, scope: Scope) -> list[tuple[Any, ...]]:
    return statistics.frequent_headings(scope.selection.catalogue, role, scope.numbers, scope.top)


def _title_words(scope: Scope) -> list[tuple[Any, ...]]:
    catalogue = scope.selection.catalogue
    counts: Counter[str] = Counter()
    example: dict[str, int] = {}
    for number, language_code, filed in statistics.filed_titles(catalogue, scope.numbers):
        for key in set(filed.split()):
            if is_significant(key, language_code):
                counts[key] += 1
                example[key] = number

    def spelt(key: str) -> str:
        """A filing key has lost its accents, so one of its titles is asked."""
        stored = records.find(catalogue, example[key])
        found = keywords(summary.title(stored.record), summary.language_code(stored.record)) if stored else {}
        word = found[key][0] if key in found else key.replace("n~", "ñ")
        return word if word.isupper() else word.lower()

    frequent = sorted(counts.items(), key=lambda word: (-word[1], word[0]))[: scope.top]
    return [(spelt(key), count) for key, count in frequent]


def _years(scope: Scope) -> list[tuple[Any, ...]]:
    """Newest first; the unknown year last."""
    return statistics.facet_counts(scope.selection.catalogue, "year", scope.numbers)[::-1]


def _named(facet: Literal["type", "language"], scope: Scope) -> list[tuple[Any, ...]]:
    def name(code: str) -> str | None:
        if facet == "type":
            return _(summary.DOCUMENT_TYPES[code])
        known = code_list("languages").get(code)
        return known.name if known else code or None

    counts = statistics.facet_counts(scope.selection.catalogue, facet, scope.numbers)
    return [(code or None, name(code), count) for code, count in sorted(counts, key=lambda row: -row[1])]


_RECORDS = {"records": N_("Records")}
_WHO_WHEN = {"operator": N_("Operator"), "period": N_("Period")}

TALLIES = {
    "years": Tally(N_("By year"), _years, {"year": N_("Year"), **_RECORDS}, summed=("records",)),
    "types": Tally(
        N_("By type"),
        partial(_named, "type"),
        {"code": "", "name": N_("Type"), **_RECORDS},
        summed=("records",),
    ),
    "languages": Tally(
        N_("By language"),
        partial(_named, "language"),
        {"code": "", "name": N_("Language"), **_RECORDS},
        summed=("records",),
    ),
    "authors": Tally(
        N_("Frequent authors"), partial(_headings, "author"), {"name": N_("Author"), **_RECORDS}
    ),
    "descriptors": Tally(
        N_("Frequent descriptors"), partial(_headings, "subject"), {"name": N_("Descriptor"), **_RECORDS}
    ),
    "words": Tally(N_("Frequent title words"), _title_words, {"name": N_("Word"), **_RECORDS}),
    "entries": Tally(
        N_("Entries by operator"),
        _entries,
        {**_WHO_WHEN, "keyed": N_("Keyed"), "edited": N_("Edited"), "imported": N_("Imported")},
        "keyed",
        ("keyed", "edited", "imported"),
    ),
    "errors": Tally(
        N_("Errors per record"),
        _errors,
        {
            **_WHO_WHEN,
            "revised": N_("Revised"),
            "errors": N_("Errors"),
            "errors_per_record": N_("Per record"),
            "retrieval_errors_per_record": N_("Retrieval"),
        },
        "errors_per_record",
        ("revised", "errors"),
    ),
}
OF_WORK = ("entries", "errors")
OF_FREQUENCY = ("authors", "descriptors", "words")
