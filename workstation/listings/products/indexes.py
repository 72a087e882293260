"""The printed indexes. Each reads the records once, sorts on disk and streams its entries."""

from collections.abc import Callable, Iterator
from functools import partial

from workstation.holdings.whereabouts import held_copies, whereabouts
from workstation.language import N_, _
from workstation.listings.choices import chosen
from workstation.listings.model import Block, Entry, Heading, Letter, Listing, Paragraph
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
    numbers_of,
    title_guide,
    under_authors,
)
from workstation.listings.products.kwic import keywords_in_context
from workstation.listings.selection import Selection, steps
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.filing import filing_key, shelf_key
from workstation.store.sqlite.sorting import sorter

INDEXES = {
    "inventory": N_("Inventory index"),
    "title": N_("Title index"),
    "author": N_("Author index"),
    "date": N_("Date index"),
    "descriptor": N_("Descriptor index"),
    "shelf": N_("Shelf list"),
    "kwic": N_("Keywords in context"),
}

_WIDEST_LABEL = 14


def index(kind: str, selection: Selection, *, abstracts: bool = False) -> Listing:
    kind = chosen(kind, INDEXES)
    selection = selection.held() if kind == "shelf" else selection
    makers: dict[str, Callable[[], Iterator[Block]]] = {
        "inventory": partial(_by_inventory, selection, abstracts),
        "title": partial(_by_title, selection, abstracts),
        "author": partial(_by_heading, selection, abstracts, "author", _("Without an author")),
        "date": partial(_by_date, selection, abstracts),
        "descriptor": partial(_by_heading, selection, abstracts, "subject", _("Without a descriptor")),
        "shelf": partial(_by_shelf, selection, abstracts),
        "kwic": partial(keywords_in_context, selection),
    }
    blocks = makers[kind]() if selection.numbers else nothing_selected()
    columns = 1 if kind in ("inventory", "kwic") else 2
    return Listing(_(INDEXES[kind]), blocks, selection.description, columns=columns)


def nothing_selected() -> Iterator[Block]:
    yield Paragraph(_("There are no records to list."))


def _by_title(selection: Selection, abstracts: bool) -> Iterator[Block]:
    with sorter() as filed:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            author, title = author_then_title(stored.record)
            described = describe(stored, abstract=abstracts, title_first=True)
            filed.add((title, author), (title, title_guide(stored.record), described))
        letters = Letters(_("Without a title"))
        for done, (key, guide, described) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            yield from letters.before(key)
            yield entry(described, guide=guide)


def _by_date(selection: Selection, abstracts: bool) -> Iterator[Block]:
    with sorter() as filed:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            key = (newest_first(stored.record), *author_then_title(stored.record))
            filed.add(key, (summary.year(stored.record), describe(stored, abstract=abstracts)))
        current = ""
        for done, (year, described) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            if (group := str(year or _("Without a date"))) != current:
                yield Letter(current := group)
            yield entry(described, guide=group)


def _by_inventory(selection: Selection, abstracts: bool) -> Iterator[Block]:
    """One entry for each copy."""
    width = 1
    with sorter() as filed:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            words, locator, note = describe(stored, abstract=abstracts)
            numbered = [copy for copy in copies(stored.record) if copy.inventory]
            for copy in numbered:
                mark = copy.call_number or summary.call_number(stored.record)
                place = (copy.branch, mark, whereabouts(copy).remark)
                width = max(width, min(len(copy.inventory), _WIDEST_LABEL))
                aside = " · ".join(filter(None, place))
                filed.add((filing_key(copy.inventory),), (copy.inventory, (words, aside, note)))
            if not numbered:
                filed.add((LAST, f"{stored.number:020d}"), ("", (words, locator, note)))
        unnumbered = False
        for done, (inventory, described) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            if not inventory and not unnumbered:
                unnumbered = True
                yield Letter(_("Without an inventory number"))
            yield entry(described, label=inventory, width=width if inventory else 0, guide=inventory)


def _by_shelf(selection: Selection, abstracts: bool) -> Iterator[Block]:
    """Under the call number of each copy that is held."""
    with sorter() as filed:
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            words, _locator, note = describe(stored, abstract=abstracts)
            usual = summary.call_number(stored.record)
            for mark in dict.fromkeys(copy.call_number or usual for copy in held_copies(stored.record)):
                key = (shelf_key(mark) or LAST, mark, *author_then_title(stored.record))
                filed.add(key, (mark, (words, numbers_of(stored), note)))
        current = None
        for done, (mark, described) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            if mark != current:
                yield Heading((current := mark) or _("Without a call number"), 2)
            yield entry(described, indent=1)


def _by_heading(selection: Selection, abstracts: bool, role: Role, without: str) -> Iterator[Block]:
    """A work stands under each of its authors or descriptors, in the order of its title."""
    with sorter() as filed:
        cross = CrossReferences(selection, role)
        for done, stored in enumerate(selection.records()):
            yield from steps(done, len(selection.numbers), 0, 2)
            found = headings(stored.record, role) or {LAST: ""}
            cross.note(found)
            author, title = author_then_title(stored.record)
            if role == "author":
                order, described = (title, author), under_authors(stored, found, abstract=abstracts)
            else:
                order, described = (author, title), dict.fromkeys(found, describe(stored, abstract=abstracts))
            for key, heading in found.items():
                filed.add((key, *order), (key, heading, "", described[key]))
        cross.file(filed)
        letters, current = Letters(without), ""
        for done, (key, heading, relation, content) in enumerate(filed):
            yield from steps(done, filed.count, 1, 2)
            if key != current:
                yield from letters.before(current := key)
                yield from [Heading(heading, 2)] if heading else []
            if relation:
                yield Entry(reference_words(relation, content), indent=1)
            else:
                yield entry(content, indent=1 if heading else 0)
