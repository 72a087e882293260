"""All the ways to narrow a search at once, as a web page shows them beside every list of hits."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from workstation.record.text import fold
from workstation.search.consultation import Results
from workstation.search.narrowing import terms_of, value_name
from workstation.search.related import surroundings
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Query, Value, all_of
from workstation.store.searching.hits import Hits
from workstation.store.searching.spread import branch_counts, count_among, spread

_FEW = 10_000
_SAMPLE = 60
_SUBJECTS = 8
_LANGUAGES = 10
_MOST_SINGLE_YEARS = 8


class Narrowing(NamedTuple):
    value: str
    """As it would follow `year =`, `type =`, `language =`, `descriptor =` or `branch =`."""
    text: str
    records: int


def facets(catalogue: Catalogue, results: Results) -> dict[str, list[Narrowing]]:
    """Only what leaves fewer hits. Which subjects to offer is judged from a sample; every count is exact."""
    groups, numbers = spread(catalogue, results.query)

    def count_with(condition: Query) -> int:
        # A few hits may have been costly to find, as by an author's initials, so they are not sought again.
        if len(numbers) <= _FEW:
            return count_among(catalogue, condition, numbers)
        return Hits(catalogue, all_of([results.query, condition])).count(are_many=True)

    years: Counter[int] = Counter()
    types: Counter[str] = Counter()
    languages: Counter[str] = Counter()
    for year, kind, language, count in groups:
        years[year or 0] += count
        types[kind] += count
        languages[language] += count
    del years[0], languages[""]
    if len(languages) > 1:
        # A record is grouped under its first language, but a search for any of its languages finds it.
        codes = _most_first(languages)[:_LANGUAGES]
        languages = Counter({code: count_with(Value("language", code)) for code in codes})
    around = surroundings(catalogue)
    found = {
        "subject": _subjects(catalogue, numbers, count_with),
        "year": _years(years),
        "type": _named("type", types),
        "language": _named("language", languages),
        "branch": [Narrowing(code, around.branch(code), n) for code, n in branch_counts(catalogue, numbers)],
    }
    fewer = {name: [one for one in some if one.records < len(numbers)] for name, some in found.items()}
    # A list of branches without the one that has every hit would say that it has none.
    return {name: found[name] if name == "branch" else some for name, some in fewer.items() if some}


def _named(facet: str, counts: Counter[str]) -> list[Narrowing]:
    return [Narrowing(value, value_name(facet, value), counts[value]) for value in _most_first(counts)]


def _most_first(counts: Counter[str]) -> list[str]:
    """Equals go by their codes, since a server gives its groups in no order."""
    return sorted(counts, key=lambda value: (-counts[value], value))


def _years(counts: Counter[int]) -> list[Narrowing]:
    decades: Counter[int] = Counter()
    for year, count in counts.items():
        decades[year - year % 10] += count
    if len(counts) <= _MOST_SINGLE_YEARS or len(decades) <= 2:
        return [Narrowing(str(year), str(year), counts[year]) for year in sorted(counts, reverse=True)]
    return [
        Narrowing(f"{first}-{first + 9}", f"{first}–{first + 9}", decades[first])
        for first in sorted(decades, reverse=True)
    ]


def _subjects(
    catalogue: Catalogue, numbers: list[int], count_with: Callable[[Query], int]
) -> list[Narrowing]:
    sample = numbers[:: len(numbers) // _SAMPLE + 1]
    seen: Counter[Query] = Counter()
    texts: dict[Query, str] = {}
    for stored in records.several(catalogue, sample):
        terms = terms_of(stored.record)
        seen.update(terms.keys())
        texts.update(terms)
    common = [(term, times) for term, times in seen.most_common() if times < len(sample)][:_SUBJECTS]
    offered = [
        Narrowing(texts[term], texts[term], times if sample == numbers else count_with(term))
        for term, times in common
    ]
    return sorted(offered, key=lambda one: (-one.records, fold(one.text)))
