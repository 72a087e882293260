"""Searches by the public: bounded in size, and blind to what is not published."""

from dataclasses import replace
from typing import Any, NamedTuple

from workstation.errors import AsientoError
from workstation.language import _
from workstation.publishing.view import public_records
from workstation.record.privacy import may_be_marked_private, public_codes
from workstation.record.text import signed_words
from workstation.search.answering import Answer, answer
from workstation.search.consultation import Request, consult
from workstation.search.index_names import is_tag
from workstation.search.redirection import with_references
from workstation.store.catalogue import Catalogue
from workstation.store.engine import Statement, WordIndex
from workstation.store.indexes import spellings
from workstation.store.indexes.words import code_token
from workstation.store.query import (
    ANYWHERE,
    EVERYTHING,
    NOTHING,
    And,
    Descriptor,
    Empty,
    Name,
    Near,
    Not,
    Or,
    Query,
    Value,
    Words,
    all_of,
    conditions,
)
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

LONGEST_QUERY = 1_000
MOST_WILDCARDS = 3
SUPPRESSED = Value("suppressed", "1")


class Found(NamedTuple):
    total: int
    records: list[Stored]
    notes: tuple[str, ...] = ()


class Search(NamedTuple):
    query: Query
    order: str = "number"
    backwards: bool = False


def public_answer(catalogue: Catalogue, request: Request, limit: int) -> Answer:
    """`answer`, for a catalogue from `open_to_the_public`."""
    _check_length(request)
    if len(public_records(catalogue, request.like)) < len(request.like):
        raise AsientoError(_("There is no such record."))
    found = answer(catalogue, request, limit)
    notes = tuple(note for note in found.results.notes if _is_discreet(catalogue, request, note))
    suggestions = [one for one in found.suggestions if _is_discreet(catalogue, request, one.text)]
    return replace(found, results=replace(found.results, notes=notes), suggestions=suggestions)


def public_page(catalogue: Catalogue, request: Request, skipped: int, count: int) -> Found:
    """How many are found, and some of them. A program has no use for the suggestions of an answer."""
    _check_length(request)
    with catalogue.snapshot():
        results = consult(catalogue, request)
        numbers = results.numbers(skipped + count) if count and skipped < results.total else ()
        notes = tuple(note for note in results.notes if _is_discreet(catalogue, request, note))
        return Found(results.total, public_records(catalogue, numbers[skipped:]), notes)


def exact_page(catalogue: Catalogue, search: Search, skipped: int, count: int) -> Found:
    """The same for a query that needs no reading, and is widened only by the authority file."""
    with catalogue.snapshot():
        hits = Hits(catalogue, with_references(catalogue, search.query).query)
        total = hits.count(are_many=not count)
        if not count or skipped >= total:
            return Found(total, [])
        numbers = hits.numbers(search.order, None if search.backwards else skipped + count)
        page = numbers[:: -1 if search.backwards else 1][skipped : skipped + count]
        return Found(total, public_records(catalogue, page))


def leads_somewhere(catalogue: Catalogue, query: Query) -> bool:
    """For an entry of a list of headings, which may be used by suppressed records alone."""
    return not _any_suppressed(catalogue.words) or Hits(catalogue, query).exist()


def _is_discreet(catalogue: Catalogue, request: Request, remark: str) -> bool:
    """A slip may have been mended to a word that only suppressed records have."""
    if not _any_suppressed(catalogue.words):
        return True
    offered = set(signed_words(remark)) - set(signed_words(" ".join(_boxes(request))))
    return all(
        Hits(catalogue, Words(ANYWHERE, (word,))).exist() for word in spellings.counts(catalogue, offered)
    )


def _boxes(request: Request) -> tuple[str, ...]:
    typed = (request.command, request.title, request.year_from, request.year_to)
    return (*typed, *request.authors, *request.descriptors)


def _check_length(request: Request) -> None:
    if sum(map(len, _boxes(request))) > LONGEST_QUERY:
        raise AsientoError(_("A search may have {most} characters at most.").format(most=LONGEST_QUERY))


def _any_suppressed(words: WordIndex) -> bool:
    return bool(words.records_with([code_token(SUPPRESSED.index, SUPPRESSED.value)]))


class PublicWords:
    """Stands for a catalogue's word index, so that no search, count or suggestion can go round it."""

    def __init__(self, words: WordIndex) -> None:
        self._words = words

    def compile(self, query: Query) -> Statement:
        query = _public(query)
        # Beside other words, one more costs less than asking whether it is needed.
        if any(isinstance(part, Words) for part in conditions(query)) or _any_suppressed(self._words):
            query = all_of([query, Not(SUPPRESSED)])
        return self._words.compile(query)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._words, name)


def _public(query: Query) -> Query:
    match query:
        case And(parts) | Or(parts):
            return type(query)(tuple(map(_public, parts)))
        case Not(part):
            return Not(_public(part))
        case Words(_, words) | Name(words) | Descriptor(words):
            _check_wildcards(words)
        case Near(_, left, right):
            _public(left), _public(right)
    if isinstance(query, Words | Near | Empty) and is_tag(query.index):
        if index := _public_index(query.index):
            return replace(query, index=index)
        return EVERYTHING if isinstance(query, Empty) else NOTHING
    return query


def _public_index(index: str) -> str:
    """A tag that is searched by reading records, narrowed to its public subfields."""
    tag, _mark, asked = index.partition("$")
    # A search cannot ask for an indicator, nor tell Koha's 952 from another system's.
    if may_be_marked_private(tag) or tag == "952":
        return ""
    codes = "".join(code for code in public_codes(tag) if not asked or code in asked)
    return codes and f"{tag}${codes}"


def _check_wildcards(words: tuple[str, ...]) -> None:
    # Each one multiplies the work of a regular expression, which no time limit can interrupt.
    for word in words:
        if word.count("*") + word.count("[") > MOST_WILDCARDS:
            raise AsientoError(_("A word may have {most} wildcards at most.").format(most=MOST_WILDCARDS))
