"""Reading an index from any point, with counts and cross-references."""

import re
from dataclasses import dataclass
from itertools import islice

from workstation.authority.references import references
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record import summary
from workstation.record.filing import filed_title, filing_key, shelf_key
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes.headings import heading_filing
from workstation.store.query import Heading
from workstation.store.searching.entries import Filed, filed
from workstation.store.searching.expressions import LAST

INDEXES = {
    "author": N_("Authors"),
    "title": N_("Titles"),
    "descriptor": N_("Descriptors"),
    "series": N_("Series"),
    "shelf": N_("Shelf"),
}


@dataclass(frozen=True, slots=True)
class Entry:
    key: str
    text: str
    uses: int = 0
    heading: Heading | None = None
    """The search for its records; a rejected form has none."""
    detail: str = ""
    see: tuple[str, ...] = ()
    see_also: tuple[str, ...] = ()


def key_of(index: str, text: str) -> str:
    """Where a typed text would file."""
    if index not in INDEXES:
        raise AsientoError(_("The indexes are {indexes}.").format(indexes=", ".join(INDEXES)))
    if index in ("title", "shelf"):
        return shelf_key(text) if index == "shelf" else filing_key(text)
    return heading_filing(" -- ".join(filter(str.strip, text.split("--"))))


def start_of(catalogue: Catalogue, index: str, text: str) -> str:
    """Where to open an index for a typed text: at Niño for `nino`, unless it has Nino.

    `ñ` files after every `n`, so the two may be many screens apart.
    """
    key = key_of(index, text)
    if index == "shelf" or "n" not in key:
        return key

    def first(start: str) -> str:
        found = entries(catalogue, index, start, 1)
        return found[0].key if found and found[0].key.startswith(start) else ""

    first_piece, *pieces = re.split("n(?!~)", key)
    starts = [first_piece]
    for piece in pieces:
        starts = [longer for start in starts for n in ("n", "n~") if first(longer := start + n + piece)]
    whole = (start for start in starts if not first(start)[len(start) :][:1].isalnum())
    return next(whole, starts[0] if starts else key)


def entries(catalogue: Catalogue, index: str, key: str, limit: int, backwards: bool = False) -> list[Entry]:
    """So many entries from a key on, or the ones just before it; in filing order either way."""
    role = "subject" if index == "descriptor" else index
    found = filed(catalogue, role, key, backwards, limit)
    if role in ("title", "shelf"):
        examples = {
            stored.number: stored.record for stored in records.several(catalogue, [f.number for f in found])
        }
        made = [
            _from_record(role, entry, examples[entry.number]) for entry in found if entry.number in examples
        ]
        return made[::-1] if backwards else made
    uses = {entry.key: entry for entry in found}
    texts = {entry.key: entry.text for entry in found}
    targets: dict[tuple[str, str], tuple[str, ...]] = {}
    # Headings alone fill the page as far as the last of them, so no reference beyond it is looked for.
    last = found[-1].key if found and len(found) == limit else ""
    start, end = (last, key) if backwards else (key, last + " " if last else LAST)
    # A form may have both a see and a see-also reference.
    for reference in islice(references(catalogue, role, start, end, backwards), 2 * limit + 2):
        texts.setdefault(reference.filing, reference.text)
        targets[reference.filing, reference.relation] = reference.targets
    return [
        Entry(
            filing,
            texts[filing],
            uses[filing].uses if filing in uses else 0,
            Heading(role, texts[filing]) if filing in uses else None,
            see=targets.get((filing, "see"), ()),
            see_also=targets.get((filing, "see also"), ()),
        )
        for filing in sorted(sorted(texts, reverse=backwards)[:limit])
    ]


def _from_record(index: str, entry: Filed, record: Record) -> Entry:
    title = summary.title(record)
    if index == "shelf":
        mark = summary.call_number(record)
        return Entry(entry.key, mark, entry.uses, Heading(index, mark), title)
    return Entry(entry.key, title, entry.uses, Heading(index, filed_title(record)))


def reference_lines(entry: Entry) -> list[tuple[str, str]]:
    """Each reference as it is shown, with the heading it leads to."""
    see = [(_("see {heading}").format(heading=target), target) for target in entry.see]
    return see + [(_("see also {heading}").format(heading=target), target) for target in entry.see_also]
