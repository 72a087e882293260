"""Running a search: from the boxes that a person filled in to the records found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from workstation.language import _
from workstation.record.text import signed_words
from workstation.search import values
from workstation.search.display import records_found
from workstation.search.forgiving import Forgiving
from workstation.search.likeness import Likeness
from workstation.search.names import other_readings
from workstation.search.orders import checked_order
from workstation.search.parser import Sets
from workstation.search.query_text import shown
from workstation.search.redirection import with_references
from workstation.search.titles_or_commands import is_command, operator_notes, read
from workstation.search.tokens import patterns
from workstation.store.catalogue import Catalogue
from workstation.store.query import (
    EVERYTHING,
    NOTHING,
    Among,
    Descriptor,
    Name,
    Near,
    Not,
    Or,
    Query,
    Words,
    all_of,
    conditions,
)
from workstation.store.searching.hits import Hits
from workstation.store.searching.patterns import is_literal


@dataclass(frozen=True, slots=True)
class Request:
    """All that is given holds together."""

    command: str = ""
    """A query in the command language, or plain words if `ranked`."""
    authors: tuple[str, ...] = ()
    descriptors: tuple[str, ...] = ()
    title: str = ""
    year_from: str = ""
    year_to: str = ""
    exact: bool = False
    narrower: bool = False
    ranked: bool = False
    like: tuple[int, ...] = ()
    limits: tuple[Query, ...] = ()
    order: str = ""
    """One of `orders.ORDERS`; by default the best first when ranking, else by record number."""
    typing: bool = False
    """The last word of a box may be unfinished."""
    forgiving: bool = False
    """As in a reader's Search box: plain words are read loosely, and only a command is exact."""


@dataclass(frozen=True, slots=True)
class Results:
    asked: Query
    query: Query
    """What was asked, with the other forms of its headings."""
    notes: tuple[str, ...]
    hits: Hits
    total: int
    numbers: Callable[[int | None], Sequence[int]]
    """The first so many in order, or all."""
    ranking: Forgiving | None = None
    """If the command was read as such."""


def consult(catalogue: Catalogue, request: Request, sets: Sets | None = None) -> Results:
    text = request.command
    is_plain = request.ranked or (request.forgiving and not is_command(text, sets))
    plain = (
        Forgiving(catalogue, text, request.ranked, request.narrower) if is_plain and text.strip() else None
    )
    command = EVERYTHING if plain else read(catalogue, text, sets)
    boxes = _boxes(request)
    likeness = Likeness(catalogue, request.like) if request.like else None
    scored = [scorer.query for scorer in (plain, likeness) if scorer]

    def answer(parts: list[Query], notes: list[str]) -> Results:
        limits = all_of([*parts, *request.limits])
        redirected = with_references(catalogue, limits, request.narrower)
        query = all_of([*scored, redirected.query])
        hits = plain.hits(query) if plain else Hits(catalogue, query)
        if likeness and not request.order:
            among = all_of([redirected.query, *(part for part in conditions(query) if isinstance(part, Not))])
            numbers = partial(likeness.numbers, hits if plain else Hits(catalogue, among))
        elif plain and not request.order:
            numbers = partial(plain.numbers, redirected.query)
        else:
            numbers = partial(hits.numbers, checked_order(request.order or "number"))
        read_as = plain.notes(redirected.query) if plain else operator_notes(text, command)
        notes = [*read_as, *notes, *redirected.notes]
        total = plain.count(query) if plain else hits.count()
        return Results(all_of([*scored, limits]), query, tuple(notes), hits, total, numbers, plain)

    results = answer([command, *boxes], [])
    if results.total:
        return results
    widened = [_widened(catalogue, part, request.typing) for part in boxes]
    widened.insert(
        0, _widened(catalogue, command, True) if request.typing and not request.forgiving else (command, "")
    )
    if notes := [note for _part, note in widened if note]:
        wider = answer([part for part, _note in widened], notes)
        return wider if wider.total else results
    return results


def described(request: Request) -> str:
    """The request in one line, with its command as it was typed."""
    command = request.command.strip()
    parts = [_("ranked: {words}").format(words=command) if request.ranked and command else command]
    if request.like:
        parts.append(_("like {numbers}").format(numbers=", ".join(map(str, request.like[:10]))))
    limits = [limit for limit in request.limits if not isinstance(limit, Among)]
    if others := [*_boxes(request), *limits]:
        parts.append(shown(all_of(others)))
    parts += [records_found(len(limit.numbers)) for limit in request.limits if isinstance(limit, Among)]
    return " · ".join(filter(None, parts)) or "*"


def _boxes(request: Request) -> list[Query]:
    boxes = [values.name(author) for author in request.authors if author.strip()]
    boxes += [values.descriptor(text, request.exact) for text in request.descriptors if text.strip()]
    if request.title.strip():
        # A question mark that ends a word of a title is the title's own.
        typed = [word.rstrip("?") for word in patterns(request.title.partition(" / ")[0])]
        boxes.append(all_of(Words("maintitle", (word,)) for word in typed) if typed else NOTHING)
    if request.year_from.strip() or request.year_to.strip():
        boxes.append(values.between("year", request.year_from, request.year_to))
    return boxes


def _widened(catalogue: Catalogue, condition: Query, typing: bool) -> tuple[Query, str]:
    """For a box that finds nothing by itself, the nearest reading that does, and a note that says so."""
    readings = _wider_readings(condition, typing)
    if readings and not Hits(catalogue, with_references(catalogue, condition).query).exist():
        for reading, note in readings:
            if Hits(catalogue, reading).exist():
                return reading, note
    return condition, ""


def _wider_readings(condition: Query, typing: bool) -> list[tuple[Query, str]]:
    readings: list[tuple[Query, str]] = []
    parts = conditions(condition)
    if isinstance(condition, Descriptor) and not condition.exact:
        note = _("No descriptor is exactly that. These have its words.")
        *earlier, final = " ".join(condition.terms).split()
        readings.append((_in_one_subject([*earlier, final]), note))
        if typing and _may_go_on(final):
            readings.append((_in_one_subject([*earlier, final + "*"]), note))
    elif parts and all(isinstance(part, Words) and part.index == "maintitle" for part in parts):
        others = all_of(replace(part, index="title") for part in parts if isinstance(part, Words))
        readings.append((others, _("No title has those words. These have them in another of their titles.")))
        # People give the start of a title, and may stop in the middle of a word.
        typing = True
        typed = " ".join(word for part in parts if isinstance(part, Words) for word in part.words)
        if not is_literal(typed):
            spelt = all_of(Words("maintitle", (word,)) for word in signed_words(typed))
            readings.append((spelt, _("The signs * ? [ ] were taken as punctuation.")))
    elif isinstance(condition, Name | Or):
        readings += other_readings(condition)
    if typing and parts and isinstance(last := parts[-1], Words | Name) and _may_go_on(last.words[-1]):
        unfinished = replace(last, words=(*last.words[:-1], last.words[-1] + "*"))
        note = _("Words that begin with “{start}”.").format(start=last.words[-1])
        readings.append((all_of([*parts[:-1], unfinished]), note))
    return readings


def _may_go_on(word: str) -> bool:
    return len(word) > 1 and word.isalnum()


def _in_one_subject(typed: list[str]) -> Query:
    query: Query = Words("subject", (typed[0],))
    for word in typed[1:10]:
        query = Near("subject", query, Words("subject", (word,)), None)
    return query
