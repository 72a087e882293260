"""What is shown with a record but is not in it: its host or set, its parts, and where its copies are."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from workstation.holdings.lendable import not_to_be_had
from workstation.holdings.whereabouts import Absence, lends
from workstation.record import summary
from workstation.record.links import Direction, Link, links, names, own_key
from workstation.record.marc import Record
from workstation.record.text import fold, signed_words
from workstation.search.hosts import PART_TYPES
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.database import gathered
from workstation.store.documents import directory
from workstation.store.query import ANYWHERE, NOTHING, Query, Value, Words, all_of, any_of
from workstation.store.searching.hits import Hits
from workstation.store.serials import subscriptions
from workstation.store.stored import Stored

_CANDIDATES = 20
_MOST_LINKS = 100
_PARTS_SHOWN = 5


@dataclass(frozen=True, slots=True)
class Surroundings:
    branches: Mapping[str, str] = field(default_factory=dict)
    """Names by folded code."""
    wholes: Sequence[Stored] = ()
    first_parts: Sequence[Stored] = ()
    parts: Sequence[int] = ()
    away: Mapping[int, Absence] | None = None
    """By position among the record's copies. None in a library that does not lend."""
    with_holdings: Record | None = None
    """The record with what its subscriptions hold, if it has any."""
    at_the_binder: Sequence[str] = ()

    def branch(self, code: str) -> str:
        return self.branches.get(fold(code)) or code


@gathered
def surroundings(catalogue: Catalogue, stored: Stored | None = None) -> Surroundings:
    """Without a record, the branches alone, which is all that a list of hits needs."""
    branches = {fold(branch.code): branch.name for branch in directory.branches(catalogue)}
    if stored is None:
        return Surroundings(branches)
    wholes, parts = related(catalogue, stored, "whole"), related(catalogue, stored, "part")
    taken = subscriptions.of_record(catalogue, stored.number)
    return Surroundings(
        branches,
        list(records.several(catalogue, wholes)),
        list(records.several(catalogue, parts[:_PARTS_SHOWN])),
        parts,
        copies_away(catalogue, stored.number),
        _with_holdings(catalogue, stored, taken),
        [v.label for one in taken for v in subscriptions.volumes(catalogue, one.number) if not v.returned],
    )


@gathered
def at_present(catalogue: Catalogue, earlier: Stored) -> tuple[Stored, Surroundings] | None:
    """A record read again, with its surroundings. It seldom changes, so both are asked for at once."""
    stored = records.find(catalogue, earlier.number) or (earlier if catalogue.is_guessing() else None)
    return (stored, surroundings(catalogue, stored)) if stored else None


def _with_holdings(
    catalogue: Catalogue, stored: Stored, taken: Sequence[subscriptions.Subscription]
) -> Record | None:
    if not taken:
        return None
    from workstation.store.serials.holdings import laid_over

    return laid_over(catalogue, stored.record, taken)


def copies_away(catalogue: Catalogue, number: int) -> dict[int, Absence] | None:
    if not (lends(catalogue) or catalogue.is_guessing()):
        return None
    return {position: absence for (_number, position), absence in not_to_be_had(catalogue, [number]).items()}


def related(catalogue: Catalogue, stored: Stored, direction: Direction) -> Sequence[int]:
    """Its wholes or its parts, whichever of the two records states the link."""
    stated = [link for link in links(stored.record) if link.direction == direction][:_MOST_LINKS]
    found = [number for link in stated for number in _named_by(catalogue, link)]
    found += Hits(catalogue, _naming(stored, "part" if direction == "whole" else "whole")).numbers()
    return [number for number in dict.fromkeys(found) if number != stored.number]


def _named_by(catalogue: Catalogue, link: Link) -> Iterator[int]:
    """A record's names are not indexed, so the few that could be meant are read."""
    numbered = [Value(index, number) for number in link.numbers for index in ("control", "isbn")]
    own = [int(number) for number in link.numbers if number.isdecimal() and len(number) < 10]
    title = tuple(signed_words(link.title.partition(" (")[0]))
    # The parts have the host's ISBN too, but they are of another type.
    wholes = any_of(Value("type", kind) for kind in summary.DOCUMENT_TYPES if kind not in PART_TYPES)
    queries = [all_of([any_of(numbered), wholes])] if numbered else []
    queries += (
        [Words("title", title), all_of([Words("title", title), Value("type", "serial")])] if title else []
    )
    candidates = [*own, *(n for query in queries for n in Hits(catalogue, query).closest_first(_CANDIDATES))]
    for other in records.several(catalogue, dict.fromkeys(candidates)):
        known = names(other.record)
        if not title or _first_word(other) in title:
            known.add(_own_name(other))
        if known.intersection(link.keys):
            yield other.number


def _naming(stored: Stored, direction: Direction) -> Query:
    """The records whose links of this direction mean this one."""
    by_name = [Value("link", f"{direction} {name}") for name in sorted(names(stored.record))]
    own, word = _own_name(stored), _first_word(stored)
    by_number = all_of([Value("link", f"{direction} {own}"), Words(ANYWHERE, (word,))])
    return any_of([*by_name, by_number if own and word else NOTHING])


def _own_name(stored: Stored) -> str:
    """Another record may have this for its control number, so the titles must agree too."""
    return "" if summary.control_number(stored.record) else own_key(stored.number)


def _first_word(stored: Stored) -> str:
    return "".join(signed_words(summary.title(stored.record))[:1])
