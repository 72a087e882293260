"""A published record as the pages show it: in a list, and with its copies and web links."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from workstation.holdings.lendable import not_to_be_had
from workstation.holdings.whereabouts import Absence, lends, whereabouts
from workstation.language import _, format_count
from workstation.record import summary
from workstation.record.citation import cite
from workstation.record.copies import Copy, copies
from workstation.record.marc import Record
from workstation.record.text import trim
from workstation.search.display import titles
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_WEB_ADDRESS = re.compile(r"https?://(?:[^/?#@\\]*@)?([^\s/?#@\\]+)(?:[/?#].*)?", re.IGNORECASE)
_MOST_AUTHORS = 3
_LONGEST_TITLE, _LONGEST_SUBTITLE = 250, 140
_RELATED_RESOURCE = "2"

type Finder = Callable[[str, str], list[tuple[int, int]]]


class WebLink(NamedTuple):
    address: str
    host: str
    label: str
    is_the_work: bool


class Standing(NamedTuple):
    text: str
    tone: str
    """`in`, `out` or `none`."""


class Brief(NamedTuple):
    number: int
    title: list[tuple[str, bool]]
    """In pieces, each with whether it was searched for."""
    subtitle: list[tuple[str, bool]]
    own_script: str
    authors: str
    source: str
    kind: str
    call_number: str
    standing: Standing | None
    online: WebLink | None


def web_links(record: Record) -> list[WebLink]:
    """Any other kind of address, such as `javascript:` or `file:`, is no link."""
    found: dict[str, WebLink] = {}
    for field in record.all("856"):
        label = trim(field.get("y") or field.get("3") or field.get("z"))
        for address in map(str.strip, field.values("u")):
            if address.isprintable() and (web := _WEB_ADDRESS.fullmatch(address)):
                link = WebLink(address, web[1], label, field.indicators[1] != _RELATED_RESOURCE)
                found.setdefault(address, link)
    return list(found.values())


def standing_of(copy: Copy, absence: Absence | None) -> Standing:
    where = whereabouts(copy, absence)
    return Standing(
        where.remark or _("On the shelf"), "in" if where.on_shelf else "out" if where.held else "none"
    )


def _overall(record: Record, away: Mapping[int, Absence]) -> Standing | None:
    each = [standing_of(copy, away.get(position)) for position, copy in enumerate(copies(record))]
    held = [one for one in each if one.tone != "none"]
    shelved = [one for one in held if one.tone == "in"]
    if shelved and len(held) > 1:
        words = _("{count} of {total} on the shelf")
        return Standing(words.format(count=format_count(len(shelved)), total=format_count(len(held))), "in")
    return min(held or each, default=None)


def _source(record: Record) -> str:
    """The journal or book that holds it, or else who published it and when."""
    if record.first("773") and (cited := cite(record)).host:
        return " ".join(filter(None, (cited.lead or _("In:"), cited.host, cited.details.removesuffix("."))))
    imprint = summary.imprint(record)
    publisher = trim(imprint.get("b")) if imprint else ""
    return ", ".join(filter(None, (publisher, str(summary.year(record) or ""))))


def _cut(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most].rsplit(' ', 1)[0].rstrip(',;:')}…"


def _pieces(text: str, finder: Finder | None) -> list[tuple[str, bool]]:
    pieces, done = [], 0
    for start, end in sorted(finder("title", text)) if finder else ():
        if start >= done:
            pieces += [(text[done:start], False), (text[start:end], True)]
            done = end
    return [*pieces, (text[done:], False)]


def title_of(record: Record) -> str:
    return summary.title(record) or _("[Untitled]")


def kind_of(record: Record) -> str:
    return _(summary.DOCUMENT_TYPES[summary.document_type(record)])


def briefs(catalogue: Catalogue, shown: Sequence[Stored], finder: Finder | None = None) -> list[Brief]:
    away: dict[int, dict[int, Absence]] = {one.number: {} for one in shown}
    if shown and lends(catalogue):
        for (number, position), absence in not_to_be_had(catalogue, list(away)).items():
            away[number][position] = absence

    def brief(number: int, record: Record) -> Brief:
        (title, colon, subtitle), names = title_of(record).partition(" : "), summary.authors(record)
        return Brief(
            number,
            _pieces(_cut(title, _LONGEST_TITLE), finder),
            _pieces(colon + _cut(subtitle, _LONGEST_SUBTITLE), finder),
            "".join(titles(record)[1:]) if record.first("880") else "",
            "; ".join(names[:_MOST_AUTHORS]) + " et al." * (len(names) > _MOST_AUTHORS),
            _source(record),
            kind_of(record),
            summary.call_number(record),
            _overall(record, away[number]),
            next((link for link in web_links(record) if link.is_the_work), None),
        )

    return [brief(one.number, one.record) for one in shown]
