"""Citations written a tag to a line, as in RIS, MEDLINE, EndNote and Web of Science text."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import Text
from workstation.formats.mapping.building import build_record
from workstation.formats.mapping.roles import LOCAL, Statement
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as, repair
from workstation.formats.source import Source
from workstation.language import M_

Entries = list[tuple[str, list[str]]]
"""Each tag with its lines."""


@dataclass(frozen=True, slots=True)
class Dialect:
    line: re.Pattern[str]
    opening: str
    title: tuple[str, ...]
    outside: tuple[str, ...]
    """Tags that belong to the file and not to a citation."""
    statements: Callable[[Entries], Iterable[Statement]]
    closing: str = "ER"
    """Empty where only a blank line or the next opening ends a citation."""


def read_citations(source: Source, dialect: Dialect) -> Iterator[Read | Unreadable]:
    text = Text(source)
    unknown: dict[str, None] = {}
    for ordinal, (number, lines, entries) in enumerate(_citations(text, dialect), 1):
        position = at_line(ordinal, number)
        repairs: list[Finding] = []
        try:
            if dialect.closing and entries[-1][0] != dialect.closing:
                if not any(tag in dialect.title for tag, _lines in entries):
                    raise DamageError(M_("The record is cut short."))
                repairs.append(repair("terminator-missing", M_("The record terminator was missing.")))
            statements = list(dialect.statements([entry for entry in entries if entry[0] != dialect.closing]))
            unknown |= {one.label: None for one in statements if one.role == LOCAL and one.text}
            yield read_as(build_record(statements, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode("\n".join(lines) + "\n\n"))
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _lines(text: Text, dialect: Dialect) -> Iterator[tuple[int, str]]:
    """Files joined end to end leave an opening on the line of the closing before it."""
    joined = re.compile(rf"(\s*{dialect.closing}\s*-?\s*)({dialect.opening}\s.*)")
    for number, line in enumerate(text.lines(), 1):
        found = joined.fullmatch(line) if dialect.closing else None
        yield from ((number, part) for part in (found.groups() if found else [line]))


def _citations(text: Text, dialect: Dialect) -> Iterator[tuple[int, list[str], Entries]]:
    lines: list[str] = []
    entries: Entries = []
    seen: set[str] = set()
    first = size = 0
    after_blank = after_closing = False
    for number, line in _lines(text, dialect):
        found = dialect.line.fullmatch(line.rstrip())
        tag = found[1] if found else ""
        if tag in dialect.outside or not line.strip():
            # Tags that trail a closing, and are no citation of their own, would pass to the next one.
            if after_closing and entries and seen.isdisjoint((dialect.opening, *dialect.title)):
                text.source.assume(M_("Text outside the records was passed over."))
                lines, entries, size, seen = [], [], 0, set()
            after_blank, after_closing = True, False
            continue
        # A second title shows that the end of one citation and the start of the next were both lost.
        repeated = tag in seen and tag in (dialect.opening, *dialect.title)
        unmarked = not dialect.closing and dialect.opening not in seen and not seen.isdisjoint(dialect.title)
        if repeated or (tag and after_blank and unmarked):
            yield first, lines, entries
            lines, entries, size, seen = [], [], 0, set()
        after_blank = False
        if found:
            first = first if entries else number
            entries.append((tag, [found[2] or ""]))
            seen.add(tag)
        elif entries:
            entries[-1][1].append(line.strip())
        else:
            text.source.assume(M_("Text outside the records was passed over."))
            continue
        lines.append(line)
        size += len(line)
        text.source.limit(size)
        if tag and tag == dialect.closing:
            if entries[1:]:
                yield first, lines, entries
            lines, entries, size, seen, after_closing = [], [], 0, set(), True
    if entries:
        yield first, lines, entries


def page_range(first: str, last: str) -> str:
    return "-".join(filter(None, (first, "" if first.endswith(f"-{last}") else last)))


def standard_numbers(text: str, label: str) -> Iterator[Statement]:
    """One tag holds ISSNs and ISBNs alike."""
    issns = re.findall(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])", text)
    yield from (Statement("issn", issn, label) for issn in issns)
    if not issns or re.search(r"(?:\d-?){9}", text):
        yield Statement("isbn", text, label)
