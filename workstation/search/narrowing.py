"""Choices offered with their counts: facets that narrow the hits, and headings to complete or jump to."""

from collections import Counter
from dataclasses import dataclass

from workstation.holdings.whereabouts import SEARCHED_STATUSES
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, heading_of
from workstation.record.marc import Record
from workstation.record.text import fold, signed_words, trim, words
from workstation.search.consultation import Results
from workstation.search.display import language_name
from workstation.search.related import surroundings
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import headings
from workstation.store.indexes.words import SUBDIVISION, subject_terms
from workstation.store.query import Among, Descriptor, Heading, Name, Query, Range, Value, Words, all_of
from workstation.store.searching.entries import headings_with
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

FACETS = {
    "year": N_("Year"),
    "type": N_("Type"),
    "language": N_("Language"),
    "descriptor": N_("Descriptor"),
    "edition": N_("Edition"),
    "branch": N_("Branch"),
    "status": N_("Copy status"),
}
_SAMPLE = 1000
_MOST_SAMPLED_OFFERS = 30


@dataclass(frozen=True, slots=True)
class Offer:
    text: str
    condition: Query
    records: int = 0


@dataclass(frozen=True, slots=True)
class Place:
    """A hit by its ordinal, or a record by its number."""

    text: str
    title: str = ""
    ordinal: int = 0
    number: int | None = None


def places(catalogue: Catalogue, results: Results, typed: str) -> list[Place]:
    """What a typed number may mean."""
    typed = typed.strip()
    digits = int(typed) if typed.isdecimal() and len(typed) < 10 else 0
    found = (
        [Place(_("Hit {ordinal}").format(ordinal=digits), ordinal=digits)]
        if 0 < digits <= results.total
        else []
    )
    for label, condition in (
        (_("Inventory number"), Value("inventory", typed)),
        (_("Barcode"), Value("barcode", typed)),
        (_("Record number"), Among((digits,))),
    ):
        for stored in records.several(catalogue, Hits(catalogue, condition).numbers(limit=3)):
            found.append(Place(f"{label} {typed}", summary.title(stored.record), number=stored.number))
    return found


def narrowings(catalogue: Catalogue, results: Results, facet: str) -> list[Offer]:
    """Each value that the hits have, with how many would remain."""
    if facet in ("descriptor", "edition"):
        return _sampled(catalogue, results, facet)
    counts = results.hits.counts(facet)
    if facet == "year":
        return [
            Offer(str(year), Range(facet, str(year), str(year)), n)
            for year, n in sorted(counts, reverse=True)
        ]
    if facet == "branch":
        around = surroundings(catalogue)
        return [Offer(around.branch(code), Value(facet, code), n) for code, n in counts]
    return [Offer(value_name(facet, value), Value(facet, value), n) for value, n in counts]


def value_name(facet: str, value: str) -> str:
    if facet == "type":
        return _(summary.DOCUMENT_TYPES[value])
    if facet == "status":
        return _(SEARCHED_STATUSES[value]) if value in SEARCHED_STATUSES else value
    return language_name(value)


def _sampled(catalogue: Catalogue, results: Results, facet: str) -> list[Offer]:
    """Which values to offer is judged from records spread over the hits; their counts are exact."""
    numbers = results.hits.numbers()
    seen: Counter[Query] = Counter()
    texts: dict[Query, str] = {}
    for stored in records.several(catalogue, numbers[:: len(numbers) // _SAMPLE + 1]):
        values = _editions(stored.record) if facet == "edition" else terms_of(stored.record)
        seen.update(values.keys())
        texts.update(values)
    offers = [
        Offer(texts[condition], condition, Hits(catalogue, all_of([results.query, condition])).count())
        for condition, _times in seen.most_common(_MOST_SAMPLED_OFFERS)
    ]
    return sorted(offers, key=lambda offer: (-offer.records, fold(offer.text)))


def terms_of(record: Record) -> dict[Query, str]:
    terms = (term for heading in summary.descriptors(record) for term in heading.split(SUBDIVISION))
    return {Descriptor(subject_terms(term)): term.strip() for term in terms if fold(term)}


def _editions(record: Record) -> dict[Query, str]:
    stated = (trim(field.get("a")) for field in record.all("250"))
    return {Words("edition", tuple(signed_words(text))): text for text in stated if words(text)}


def completions(
    catalogue: Catalogue, role: str, typed: str, exact: bool = False, limit: int = 8
) -> list[Offer]:
    """Authors or subjects for what is being typed, each with the records that choosing it would find."""
    if len(fold(typed)) < 2:
        return []
    texts = [completion.text for completion in headings.complete(catalogue, role, typed, limit)]
    if len(texts) < limit:
        starts = [word for word in words(typed) if len(word) > 1]
        texts += headings_with(catalogue, role, starts, limit) if starts else []
    conditions: dict[Query, str] = {}
    for text in texts:
        conditions.setdefault(
            Name(tuple(signed_words(text))) if role == "author" else Descriptor(subject_terms(text), exact),
            text,
        )
    offers = [Offer(text, query, Hits(catalogue, query).count()) for query, text in conditions.items()]
    return sorted(offers[:limit], key=lambda offer: -offer.records)


def jumps(catalogue: Catalogue, record: Record) -> list[Offer]:
    """The record's authors, descriptors and series, each with the records entered under it."""
    found = [Heading("author", h.text) for h in map(heading_of, record.all(*AUTHOR_TAGS)) if h]
    found += [Heading("subject", text) for text in summary.descriptors(record)]
    found += [Heading("series", h.text) for h in map(heading_of, record.all(*SERIES_TAGS)) if h]
    return [
        Offer(heading.text, heading, Hits(catalogue, heading).count()) for heading in dict.fromkeys(found)
    ]


def relatives(catalogue: Catalogue, stored: Stored) -> list[Offer]:
    """Its host or set, and its parts."""
    around = surroundings(catalogue, stored)
    offers = [
        Offer(_("Part of: {title}").format(title=summary.title(whole.record)), Among((whole.number,)), 1)
        for whole in around.wholes
    ]
    return offers + [Offer(_("Its parts"), Among(tuple(around.parts)), len(around.parts))] * bool(
        around.parts
    )
