"""A record in words: the citation proper to its type, and the text of its catalogue card."""

import re
from collections.abc import Iterable
from itertools import zip_longest
from typing import NamedTuple

from workstation.language import _
from workstation.record import summary
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, SUBJECT_TAGS, heading_of, name_of
from workstation.record.marc import Field, Record
from workstation.record.scripts import in_own_script
from workstation.record.text import printable, trim
from workstation.record.wrapping import wrapped

MOST_AUTHORS = 3
CARD_MARGIN = 10
"""The columns at the left of a card that hold the call number."""

_PARTS = ("article", "book-part", "conference-paper")
_MEETINGS = ("111", "711")
_CARD_NOTES = ("500", "501", "502", "504", "505", "546")
_LC_CLASS = re.compile(r"^([A-Z]{1,3})(?=\d{1,4}(?:\.\d+)?(?: ?\.?[A-Z]\d|\s|$))")
_ROMAN = (
    (1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC"), (50, "L"), (40, "XL"),
    (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"),
)  # fmt: skip


class Citation(NamedTuple):
    """The pieces of a citation, so that an index can lead with the one it files by."""

    authors: tuple[str, ...]
    title: str
    lead: str
    """What introduces the host: `In: Pérez, Juan.`"""
    host: str
    """The title of the journal or book that holds the work, with the sign that follows it."""
    details: str

    @property
    def byline(self) -> str:
        more = " et al." if len(self.authors) > MOST_AUTHORS else ""
        return "; ".join(self.authors[:MOST_AUTHORS]) + more

    def __str__(self) -> str:
        return _joined(" ", closed(self.byline), closed(self.title), self.lead, self.host, self.details)


def citation(record: Record) -> str:
    return str(cite(record))


def cite(record: Record) -> Citation:
    kind = summary.document_type(record)
    # An added body is most often the issuer, which the imprint names: it is cited only for want of another.
    names = record.all("100", "110", "700", "720") or record.all("710")
    authors = tuple(dict.fromkeys(filter(None, map(name_of, names))))
    title = summary.title(record) or _("[Untitled]")
    meetings = [heading.text for field in record.all(*_MEETINGS) if (heading := heading_of(field))]
    host = record.first("773") if kind in _PARTS else None
    if host is None:
        return Citation(authors, title, "", "", _sentences([*meetings, *_whole_work(record)]))
    host_title, place = trim(host.get("t")), _text(host, "g") or _text(host, "q")
    published = _text(host, "d") or _imprint(record)
    year = str(summary.year(record) or "")
    if kind == "article":
        details = closed(
            _joined(", ", place or _text(record.first("300"), "a"), "" if year in place else year)
        )
        return Citation(
            authors, title, "", host_title + ("," if details else ".") if host_title else "", details
        )
    lead = _joined(" ", _("In:"), _sentences([_text(host, "a")] if host.get("a") else meetings))
    dated = _joined(", ", published, "" if year in published else year)
    details = _sentences([_text(host, "b"), dated, place or _text(record.first("300"), "a")])
    return Citation(authors, title, lead, closed(host_title), details)


def closed(text: str) -> str:
    """The text with a full stop, unless it ends a sentence already."""
    return text if text.rstrip('"”»')[-1:] in ".?!…-" else f"{text}."


def _joined(separator: str, *parts: str) -> str:
    return separator.join(filter(None, parts))


def _sentences(parts: Iterable[str]) -> str:
    return _joined(" ", *map(closed, parts))


def _text(field: Field | None, codes: str) -> str:
    return trim(" ".join(value.strip() for value in field.values(codes))) if field else ""


def _punctuated(field: Field | None, signs: dict[str, str]) -> str:
    """Subfields behind their ISBD signs, whether or not the record carries its own."""
    text = ""
    for code, value in field.subfields if field else ():
        if code in signs and value.strip():
            carried = not text or text[-1] in ":;,/=+(" or (text[-1] == "." == signs[code])
            text = f"{text}{'' if carried else signs[code]} {value.strip()}".lstrip()
    return trim(text)


def _title(record: Record) -> str:
    field = summary.title_field(record)
    archival = {} if field and field.get("a").strip() else {"k": " :", "f": ",", "g": "", "s": "."}
    return _punctuated(field, {"a": "", "n": ".", "p": ".", "b": " :", "c": " /", **archival})


def _imprint(record: Record) -> str:
    statement = _punctuated(summary.imprint(record), {"a": " ;", "b": " :", "c": ","})
    year = summary.year(record)
    dated = year is None or re.search(r"\d{4}", statement)
    return statement if dated else _joined(", ", statement, str(year))


def _series(record: Record) -> str:
    fields = record.all("440", "490") or record.all("830")
    return " ".join(
        f"({text})" for field in fields if (text := _punctuated(field, {"a": ".", "p": ".", "v": " ;"}))
    )


def _degree(record: Record) -> str:
    note = record.first("502")
    if note is None or note.get("a"):
        return _text(note, "a")
    degree = trim(note.get("b"))
    thesis = _("Thesis ({degree})").format(degree=degree) if degree else _("Thesis")
    return _joined(", ", thesis, trim(note.get("c")), trim(note.get("d")))


def _whole_work(record: Record) -> list[str]:
    series = _series(record)
    report = trim(record.value("088", "a") or record.value("027", "a"))
    degree, imprint = _degree(record), _imprint(record)
    return [
        _text(record.first("250"), "a"),
        degree,
        "" if imprint in degree else imprint,
        _text(record.first("362"), "a"),
        _text(record.first("300"), "a"),
        series,
        "" if report in series else report,
    ]


class Tracing(NamedTuple):
    """A further heading under which a card is filed, and how the foot of the card lists it."""

    heading: str
    traced: str
    subject: bool = False


def tracings(record: Record) -> list[Tracing]:
    """Subjects in Arabic numerals; then added authors, title and series in Roman ones."""

    def headings(fields: Iterable[Field]) -> list[str]:
        return list(dict.fromkeys(heading.text for field in fields if (heading := heading_of(field))))

    main = main_entry(record)
    added = [(name, name) for name in headings(record.all(*AUTHOR_TAGS)) if name != main]
    if main and (title := _text(summary.title_field(record), "anp") or summary.title(record)):
        added.append((title, _("Title")))
    series = record.all(*(tag for tag in SERIES_TAGS if tag != "490")) or record.all("490")
    added += [(name, _("Series: {name}").format(name=name)) for name in headings(series)]
    subjects = enumerate(headings(record.all(*SUBJECT_TAGS)), 1)
    return [Tracing(subject, closed(f"{place}.\u00a0{subject}"), True) for place, subject in subjects] + [
        Tracing(heading, closed(f"{_roman(place)}.\u00a0{traced}"))
        for place, (heading, traced) in enumerate(added, 1)
    ]


def _roman(number: int) -> str:
    numeral = ""
    for value, letters in _ROMAN:
        times, number = divmod(number, value)
        numeral += letters * times
    return numeral


def main_entry(record: Record) -> str:
    field = record.first("100", "110", "111", "130")
    heading = heading_of(field) if field else None
    return heading.text if heading else ""


def call_number_lines(call_number: str, width: int) -> list[str]:
    """A call number as it stands on a spine or in a card's margin: one element to a line."""
    mark = printable(call_number)
    if ":" not in mark and _LC_CLASS.match(mark):
        mark = re.sub(r"(?<=\d)(\.[A-Z])", r" \1", _LC_CLASS.sub(r"\1 ", mark))
    elif mark[:1].isalpha() and ":" in mark:
        # A SuDoc number has spaces inside its elements, and breaks at the colon.
        return [line for part in re.findall("[^:]+:?", mark) for line in wrapped(part, width)]
    return [line for part in re.findall(r"(?:\b[a-z]{1,3}\. )?\S+", mark) for line in wrapped(part, width)]


def card_body(record: Record, width: int) -> list[str]:
    """Main entry, description and notes. Without an author the title hangs in the main entry's place."""
    main = main_entry(record)
    title = _title(record)
    edition, scale = _text(record.first("250"), "ab"), _text(record.first("255"), "abc")
    areas = [title or _("[Untitled]"), edition, scale, _imprint(record)]
    extent = _punctuated(record.first("300"), {"a": ",", "b": " :", "c": " ;", "e": " +"})
    lines = wrapped(closed(main), width, 0, 4)
    lines += wrapped(_joined(" — ", *map(closed, areas)), width, *((2, 0) if main else (0, 2)))
    lines += wrapped(_joined(" — ", closed(extent), _series(record)), width, 2)
    notes = [_degree(record) if f.tag == "502" else _text(f, "agtr") for f in record.all(*_CARD_NOTES)]
    cited = cite(record)
    if cited.host:
        notes.insert(0, _joined(" ", cited.lead or _("In:"), cited.host, cited.details))
    for tag, name in (("020", "ISBN"), ("022", "ISSN")):
        notes += [f"{name} {number}" for field in record.all(tag) if (number := _text(field, "a"))]
    note_lines = [line for note in notes for line in wrapped(closed(note), width, 2)]
    return [*lines, "", *note_lines] if note_lines else lines


def tracing_lines(record: Record, width: int) -> list[str]:
    return wrapped(" ".join(tracing.traced for tracing in tracings(record)), width, 2)


def beside(margin: Iterable[str], body: Iterable[str]) -> list[str]:
    return [
        f"{left:{CARD_MARGIN}}{right}".rstrip() for left, right in zip_longest(margin, body, fillvalue="")
    ]


def _in_own_script(record: Record, width: int) -> list[str]:
    """Only for text: the fonts of printed cards lack most scripts."""
    own = in_own_script(record)
    if not own.first("245") or _title(own) == _title(record):
        return []
    return [*card_body(own, width), ""]


def card_text(record: Record, width: int) -> str:
    """The main card as one text: the call number at the left (on top if narrow), tracings at the foot."""
    call_number = summary.call_number(record)
    in_margin = bool(call_number) and width >= 4 * CARD_MARGIN
    room = width - CARD_MARGIN if in_margin else width
    lines = [*card_body(record, room), "", *_in_own_script(record, room), *tracing_lines(record, room)]
    if in_margin:
        lines = beside(call_number_lines(call_number, CARD_MARGIN - 1), lines)
    else:
        lines = wrapped(call_number, width) + lines
    return "\n".join(lines).rstrip()
