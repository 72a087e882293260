"""Suggestions for a search that found nothing: the nearest spelling, or a condition to leave out."""

from dataclasses import dataclass, replace
from itertools import islice

from workstation.language import _
from workstation.record.text import signed_words
from workstation.search.consultation import Results
from workstation.search.display import records_found
from workstation.search.highlighting import words_of
from workstation.search.query_text import shown
from workstation.search.redirection import with_references
from workstation.search.respelling import other_numbers, slips, two_slips
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import spellings
from workstation.store.query import (
    EVERYTHING,
    And,
    Descriptor,
    Name,
    Near,
    Or,
    Query,
    Words,
    all_of,
    any_of,
    conditions,
    sought,
)
from workstation.store.searching.hits import Hits
from workstation.store.searching.patterns import is_literal

_MOST_CONDITIONS = 12
_MOST_DROPPED = 3
_SPELLINGS_TRIED = 5
_CHOICES = 3


@dataclass(frozen=True, slots=True)
class Suggestion:
    text: str
    query: Query
    """A search that finds something."""


def suggest(catalogue: Catalogue, results: Results) -> list[Suggestion]:
    def found(query: Query) -> int:
        return Hits(catalogue, with_references(catalogue, query).query).count()

    offered = []
    # The nearest word may not be the one that goes with the others.
    respellings = (_respelt(catalogue, results.asked, choice) for choice in range(_CHOICES))
    respelt = next((other for other in respellings if other == results.asked or found(other)), results.asked)
    if respelt != results.asked:
        changed = all_of(part for part in conditions(respelt) if part not in conditions(results.asked))
        meant = " ".join(" ".join(words_of(part)[1]) for part in sought(changed))
        offered.append(
            _suggestion(_("Did you mean {word}?").format(word=f"“{meant}”"), respelt, found(respelt))
        )
    parts = conditions(results.asked)
    if 1 < len(parts) <= _MOST_CONDITIONS:
        rests = {part: all_of(other for other in parts if other != part) for part in parts}
        totals = {part: found(rest) for part, rest in rests.items()}
        for part in sorted(filter(totals.get, parts), key=totals.__getitem__)[:_MOST_DROPPED]:
            text = (
                _("Leave out {condition}.") if found(part) else _("No record has {condition}. Leave it out.")
            )
            # What the forgiving search made of the words is no condition that a reader would know.
            plain = results.ranking
            condition = f"“{plain.text}”" if plain and part == plain.query else shown(part)
            offered.append(_suggestion(text.format(condition=condition), rests[part], totals[part]))
    if not offered and len(parts) > 1 and (total := found(any_of(parts))):
        offered.append(_suggestion(_("Ask for any of these instead of all."), any_of(parts), total))
    if not offered and isinstance(results.asked, Descriptor) and results.asked.exact:
        loose = replace(results.asked, exact=False)
        if total := found(loose):
            offered.append(_suggestion(_("Allow other terms in the heading."), loose, total))
    return [step for step in offered if step.query != EVERYTHING]


def _suggestion(text: str, query: Query, total: int) -> Suggestion:
    return Suggestion(f"{text} ({records_found(total)})", query)


def _respelt(catalogue: Catalogue, query: Query, choice: int) -> Query:
    def mended(index: str, typed: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(_nearest(catalogue, index, word, choice) for word in typed)

    match query:
        case And(parts) | Or(parts):
            return replace(
                query,
                parts=tuple(_respelt(catalogue, part, choice) for part in parts[:_MOST_CONDITIONS])
                + parts[_MOST_CONDITIONS:],
            )
        case Near(_, left, right):
            return replace(
                query, left=_respelt(catalogue, left, choice), right=_respelt(catalogue, right, choice)
            )
        case Words(index, typed) if index.isalpha():
            return Words(index, mended(index, typed))
        case Name(typed):
            return Name(mended("author", typed))
        case Descriptor(terms, exact) if all(map(is_literal, terms)):
            return Descriptor(
                tuple(" ".join(mended("subject", tuple(signed_words(term)))) for term in terms), exact
            )
    return query


def _nearest(catalogue: Catalogue, index: str, word: str, choice: int) -> str:
    """One of the closest words that this index has, commonest first; the word itself if the index has it."""

    def is_there(spelling: str) -> bool:
        return Hits(catalogue, Words(index, (spelling,))).exist()

    if len(word) < 3 or not word.isalpha() or is_there(word):
        return word
    near = (slips(catalogue, word) or two_slips(catalogue, word)) | spellings.sounding_like(catalogue, word)
    near |= spellings.counts(catalogue, other_numbers(word))
    there = filter(is_there, sorted(near, key=lambda other: -near[other])[:_SPELLINGS_TRIED])
    return [word, *islice(there, choice + 1)][-1]
