"""Citations written a tag to a line, as in RIS and Web of Science text."""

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


def read_citations(source: Source, dialect: Dialect) -> Iterator[Read | Unreadable]:
    text = Text(source)
    unknown: dict[str, None] = {}
    for ordinal, (number, lines, entries) in enumerate(_citations(text, dialect), 1):
        position = at_line(ordinal, number)
        repairs: list[Finding] = []
        try:
            if entries[-1][0] != "ER":
                if not any(tag in dialect.title for tag, _lines in entries):
                    raise DamageError(M_("The record is cut short."))
                repairs.append(repair("terminator-missing", M_("The record terminator was missing.")))
            statements = list(dialect.statements([entry for entry in entries if entry[0] != "ER"]))
            unknown |= {label: None for role, value, label in statements if role == LOCAL and value}
            yield read_as(build_record(statements, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode("\n".join(lines) + "\n\n"))
    if unknown:
        source.assume(M_("Not understood, and kept in local notes (590): {names}.", names=", ".join(unknown)))


def _citations(text: Text, dialect: Dialect) -> Iterator[tuple[int, list[str], Entries]]:
    lines: list[str] = []
    entries: Entries = []
    first = size = 0
    titles: set[str] = set()
    for number, line in enumerate(text.lines(), 1):
        found = dialect.line.fullmatch(line.rstrip())
        tag = found[1] if found else ""
        if tag in dialect.outside or not line.strip():
            continue
        # A second title shows that the end of one citation and the start of the next were both lost.
        if entries and (tag == dialect.opening or tag in titles):
            yield first, lines, entries
            lines, entries, size, titles = [], [], 0, set()
        if found:
            first = first if entries else number
            entries.append((tag, [found[2] or ""]))
            titles |= {tag}.intersection(dialect.title)
        elif entries:
            entries[-1][1].append(line.strip())
        else:
            text.source.assume(M_("Text outside the records was passed over."))
            continue
        lines.append(line)
        size += len(line)
        text.source.limit(size)
        if tag == "ER":
            yield first, lines, entries
            lines, entries, size, titles = [], [], 0, set()
    if entries:
        yield first, lines, entries


def page_range(first: str, last: str) -> str:
    return "-".join(filter(None, (first, last)))


def standard_numbers(text: str, label: str) -> Iterator[Statement]:
    """One tag holds ISSNs and ISBNs alike."""
    issns = re.findall(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])", text)
    yield from (Statement("issn", issn, label) for issn in issns)
    if not issns or re.search(r"(?:\d-?){9}", text):
        yield Statement("isbn", text, label)
