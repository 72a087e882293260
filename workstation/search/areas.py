"""Subjects by class area, the most characteristic first, by the formula in Moya Anegón's study."""

import re
from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.text import fold
from workstation.store.catalogue import Catalogue
from workstation.store.documents import searches
from workstation.store.documents.searches import Area as Area
from workstation.store.indexes.headings import heading_filing
from workstation.store.query import Query, Value, any_of
from workstation.store.searching.entries import subject_uses
from workstation.store.searching.hits import Hits

_DECIMAL_CLASSES = (
    N_("Generalities"), N_("Philosophy and psychology"), N_("Religion"), N_("Social sciences"),
    N_("Linguistics"), N_("Natural sciences and mathematics"), N_("Medicine and technology"),
    N_("Arts and recreation"), N_("Literature"), N_("History and geography"),
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class AreaSubject:
    text: str
    in_area: int
    in_all: int
    areas: int


def areas(catalogue: Catalogue) -> list[Area]:
    """The library's table; until it is edited, the ten decimal classes."""
    own = searches.areas(catalogue)
    return (
        [Area(_(name), (str(digit),)) for digit, name in enumerate(_DECIMAL_CLASSES)] if own is None else own
    )


def area_named(catalogue: Catalogue, name: str) -> Area:
    table = areas(catalogue)
    for area in table:
        if fold(name) == fold(area.name):
            return area
    for area in table:
        if fold(name) in map(fold, area.prefixes):
            return area
    raise AsientoError(_("There is no class area called {name}.").format(name=name))


@needs(Right.SETTINGS)
def set_area(catalogue: Catalogue, name: str, prefixes: str, replacing: str = "") -> None:
    """Add or change an area. Prefixes are separated by commas; without any, the area is removed."""
    area = Area(name.strip(), tuple(part.strip() for part in re.split("[,;]", prefixes) if fold(part)))
    if not fold(name):
        raise AsientoError(_("A class area needs a name."))
    with catalogue.transaction():
        if not area.prefixes:
            name = area_named(catalogue, replacing or name).name
        others = [
            other for other in areas(catalogue) if fold(other.name) not in (fold(name), fold(replacing))
        ]
        table = [*others, area] if area.prefixes else others
        searches.put_areas(catalogue, sorted(table, key=lambda entry: entry.prefixes))


def area_query(area: Area) -> Query:
    return any_of(Value("class", prefix) for prefix in area.prefixes)


def size(catalogue: Catalogue, area: Area) -> int:
    return Hits(catalogue, area_query(area)).count()


def subjects(catalogue: Catalogue, area: Area) -> list[AreaSubject]:
    """By ascending p = T·F + nc. Reads every use of every subject, so it is not for the event loop."""
    table = areas(catalogue)
    own = 1 << table.index(area)
    membership: defaultdict[int, int] = defaultdict(int)
    for place, other in enumerate(table):
        for number in Hits(catalogue, area_query(other)).numbers():
            membership[number] |= 1 << place
    found = []
    for text, numbers in subject_uses(catalogue):
        in_area = spread = 0
        for number in numbers:
            spread |= (bits := membership.get(number, 0))
            in_area += bool(bits & own)
        if in_area:
            found.append(AreaSubject(text, in_area, len(numbers), spread.bit_count()))
    most = max((subject.in_area for subject in found), default=0)
    return sorted(found, key=lambda subject: (position(subject, most), heading_filing(subject.text)))


def position(subject: AreaSubject, most: int) -> Fraction:
    dispersion = Fraction((subject.in_all - subject.in_area) * 100, subject.in_area) + 1
    return dispersion * (most - subject.in_area) + subject.areas
