"""A bibliography or a bulletin of new works: numbered entries, then indexes that point at the numbers."""

from collections.abc import Callable, Iterator
from itertools import groupby
from operator import itemgetter

from workstation.language import N_, _
from workstation.listings.choices import chosen
from workstation.listings.model import Block, Entry, Listing, Section, Span
from workstation.listings.products.cross_references import CrossReferences, reference_words
from workstation.listings.products.entries import (
    LAST,
    Letters,
    Role,
    author_then_title,
    describe,
    entry,
    headings,
    newest_first,
)
from workstation.listings.products.indexes import nothing_selected
from workstation.listings.selection import Selection, steps
from workstation.record import summary
from workstation.record.filing import shelf_key, title_key
from workstation.record.marc import Record
from workstation.store.sqlite.sorting import Sorter, sorter

ORDERS: dict[str, Callable[[Record], str]] = {
    "shelf": lambda record: shelf_key(summary.call_number(record)) or LAST,
    "author": lambda record: "",
    "title": lambda record: title_key(record) or LAST,
    "date": newest_first,
}
"""What the entries file by, before author and title."""

_INDEXES: dict[Role, str] = {"author": N_("Author index"), "subject": N_("Subject index")}
_PHASES = 4


def bulletin(
    selection: Selection, title: str = "", *, order: str = "shelf", abstracts: bool = False
) -> Listing:
    order, selection = chosen(order, ORDERS), selection.held()
    blocks = _blocks(selection, order, abstracts) if selection.numbers else nothing_selected()
    usual = _("New acquisitions") if selection.recent else _("Bibliography")
    return Listing(title.strip() or usual, blocks, selection.description)


def _blocks(selection: Selection, order: str, abstracts: bool) -> Iterator[Block]:
    with sorter() as works, sorter() as authors, sorter() as subjects:
        pointers: dict[Role, Sorter] = {"author": authors, "subject": subjects}
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, _PHASES)
            record = stored.record
            described = describe(stored, abstract=abstracts, title_first=order == "title")
            found = {role: headings(record, role) for role in pointers}
            works.add((ORDERS[order](record), *author_then_title(record)), (described, found))
        cross = {role: CrossReferences(selection, role) for role in pointers}
        for number, (described, found) in enumerate(works, 1):
            yield from steps(number, works.count, 1, _PHASES)
            yield entry(described, label=str(number), width=len(str(works.count)), guide=str(number))
            for role, filed in pointers.items():
                cross[role].note(found[role])
                for key, heading in found[role].items():
                    filed.add((key,), (key, heading, "", number))
        for phase, (role, filed) in enumerate(pointers.items(), 2):
            if filed.count:
                cross[role].file(filed)
                yield Section(_(_INDEXES[role]), columns=2)
                yield from _pointers(filed, phase)


def _pointers(filed: Sorter, phase: int) -> Iterator[Block]:
    letters, done = Letters(), 0
    for key, group in groupby(filed, itemgetter(0)):
        yield from letters.before(key)
        heading, numbers, references = "", [], []
        for _key, text, relation, content in group:
            yield from steps(done := done + 1, filed.count, phase, _PHASES)
            heading = heading or text
            if relation:
                references += [Span("  "), *reference_words(relation, content)]
            else:
                numbers.append(content)
        pointed = [Span("  "), Span(_runs(numbers), "bold")] if numbers else []
        yield Entry([heading, *pointed, *references], guide=heading, close=True)


def _runs(numbers: list[int]) -> str:
    """`3, 4, 7–12`."""
    runs = ([n for _place, n in run] for _gap, run in groupby(enumerate(numbers), lambda p: p[1] - p[0]))
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs)
