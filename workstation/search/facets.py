"""All the ways to narrow a search at once, as a web page shows them beside every list of hits."""

from collections import Counter
from typing import NamedTuple

from workstation.record.text import fold
from workstation.search.consultation import Results
from workstation.search.narrowing import terms_of, value_name
from workstation.search.related import surroundings
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Query, Value, all_of
from workstation.store.searching.hits import Hits
from workstation.store.searching.spread import has_branches, spread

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
    step = results.total // _SAMPLE + 1
    groups, sample = spread(catalogue, results.query, step)
    years: Counter[int] = Counter()
    types: Counter[str] = Counter()
    languages: Counter[str] = Counter()
    for year, kind, language, count in groups:
        years[year or 0] += count
        types[kind] += count
        languages[language] += count
    del years[0], languages[""]
    if step > 1 and len(sample) < _SAMPLE // 3:
        sample = list(results.hits.numbers(limit=_SAMPLE))
    found = {
        "subject": _subjects(catalogue, results, sample[: 2 * _SAMPLE]),
        "year": _years(years),
        "type": _named("type", types),
        "language": _named("language", _with_further_languages(catalogue, results, languages)),
        "branch": _branches(catalogue, results),
    }
    fewer = {name: [one for one in some if one.records < results.total] for name, some in found.items()}
    # A list of branches without the one that has every hit would say that it has none.
    return {name: found[name] if name == "branch" else some for name, some in fewer.items() if some}


def _named(facet: str, counts: Counter[str]) -> list[Narrowing]:
    return [Narrowing(value, value_name(facet, value), count) for value, count in counts.most_common()]


def _with_further_languages(catalogue: Catalogue, results: Results, first: Counter[str]) -> Counter[str]:
    """A record is sorted under its first language, but a search for any of its languages finds it."""
    if len(first) < 2:
        return first
    codes = (code for code, _count in first.most_common(_LANGUAGES))
    return Counter({code: _count_with(catalogue, results, Value("language", code)) for code in codes})


def _count_with(catalogue: Catalogue, results: Results, condition: Query) -> int:
    return Hits(catalogue, all_of([results.query, condition])).count(are_many=True)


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


def _branches(catalogue: Catalogue, results: Results) -> list[Narrowing]:
    if not has_branches(catalogue):
        return []
    around = surroundings(catalogue)
    return [Narrowing(code, around.branch(code), count) for code, count in results.hits.counts("branch")]


def _subjects(catalogue: Catalogue, results: Results, sample: list[int]) -> list[Narrowing]:
    seen: Counter[Query] = Counter()
    texts: dict[Query, str] = {}
    for stored in records.several(catalogue, sample):
        terms = terms_of(stored.record)
        seen.update(terms.keys())
        texts.update(terms)
    counts = dict([(term, times) for term, times in seen.most_common() if times < len(sample)][:_SUBJECTS])
    if len(sample) < results.total:
        counts = {term: _count_with(catalogue, results, term) for term in counts}
    offered = [Narrowing(texts[term], texts[term], count) for term, count in counts.items()]
    return sorted(offered, key=lambda one: (-one.records, fold(one.text)))
