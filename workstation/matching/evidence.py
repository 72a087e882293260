"""Points for what two records share, and points off for what they do not.

The weights were set on one half of two labelled sets; benchmarks/duplicates.py measures the other half.
"""

from collections.abc import Iterator

from rapidfuzz.fuzz import ratio

from workstation.language import M_, Message
from workstation.matching.names import Authorship, kind_of_host, name_overlap
from workstation.matching.particulars import Particulars
from workstation.matching.titles import Likeness, Relation

Evidence = tuple[float, Message]

TELLING_WORDS = 4
"""A title with this many significant words is unlikely to have been chosen twice."""


def evidence(a: Particulars, b: Particulars, title: Likeness, authors: Authorship | None) -> list[Evidence]:
    found = [_of_title(title)]
    if authors:
        found.append(_of_authors(authors))
    if a.year and a.year == b.year:
        found.append((0.5, M_("same year")))
    if a.host or b.host:
        found += _of_host(a, b, title)
    elif title.relation is Relation.REWORDED:
        # Citations are misquoted. Books whose titles differ in a word are the volumes of a family.
        found.append((-3, M_("each title has words of its own")))
    if a.pages and a.pages == b.pages:
        found.append((0.5, M_("same number of pages")))
    if (a.reports and a.reports == b.reports) or (a.series and a.series == b.series):
        found.append((1, M_("same report or series number")))
    if a.abstract and b.abstract and ratio(a.abstract, b.abstract) < 75:
        found.append((-1, M_("different abstracts")))
    return found


def _of_title(title: Likeness) -> Evidence:
    length = min(title.shared_words - TELLING_WORDS, 3)
    match title.relation:
        case Relation.SAME:
            return 7 + length, M_("same title")
        case Relation.MISTYPED:
            return 7 + length, M_("same title but for spelling")
        case Relation.ONE_LETTER:
            return 6 + length, M_("titles differ by a letter")
        case Relation.SUBTITLE:
            return 4.5 + length, M_("same title, one without subtitle")
        case Relation.EXTENDED:
            return 3.5 + 1.5 * title.longer + length, M_("one title contains the other")
        case Relation.CONTAINED:
            return 1 + 1.5 * title.longer + length, M_("one title has all the words of the other")
        case _:
            return 7 * (title.shorter - 1) + 2 * title.longer + length, M_("similar titles")


def _of_authors(authors: Authorship) -> Evidence:
    if not authors.shared:
        return -3.5, M_("different authors")
    if authors.shared < authors.fewer:
        return 3 * authors.shared / authors.fewer - 1, M_("some authors in common")
    several = min(authors.shared - 1, 2) / 2
    if authors.fewer < authors.more:
        return 1.5 + several, M_("the authors of one are among the other's")
    return 2.5 + several, M_("same authors")


def _of_host(a: Particulars, b: Particulars, title: Likeness) -> Iterator[Evidence]:
    overlap = name_overlap(a.host, b.host)
    if {kind_of_host(a.host), kind_of_host(b.host)} == {"meeting", "periodical"}:
        yield -4, M_("one is in a journal, the other in proceedings")
    elif overlap is not None and overlap > 0.5:
        yield 1, M_("same journal or host")
    elif overlap is not None:
        # An undated citation is a careless one, and the rest of it counts for less.
        yield 2 * overlap - (3.5 if a.year and b.year else 1.5), M_("journal or host named differently")
    if a.place_in_host and b.place_in_host:
        yield 1, M_("same issue or pages")
    elif title.stock:
        yield -5, M_("the title heads a regular section")
