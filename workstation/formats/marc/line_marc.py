"""MARC as catalogues and yaz-marcdump print it, a line to a field: `245 10 $a Title $b rest`."""

import re
from collections import Counter
from collections.abc import Iterator

from workstation.checks.finding import Finding
from workstation.formats.decoding.text import Text
from workstation.formats.marc.mending import record_of
from workstation.formats.reading import DamageError, Read, Unreadable, at_line, read_as
from workstation.formats.source import Source
from workstation.language import M_
from workstation.record.marc import Field, Record

_LEADER = re.compile(
    r"(?:(?:LDR|LEADER|Leader|000):?[ \t]+(.{18,})|(\d{5}[a-z ][a-z].{3}[2 ]{2}\d{5}.{3}4.*))"
)
_FIELD = re.compile(r"(\d{3}|[A-Z]{3}(?=.{1,5}[$|‡ǂ]))(?::?[ \t]|(?=[\d#\\_ ]{2}[$|‡ǂ])|$)(.*)", re.DOTALL)
_BLANKS = re.compile(r"[#\\_^]")
_MARK = re.compile(r"(?m)^\d{3}[ \t\d#\\_:]{1,8}?(\$\$|[$|‡ǂ_*])[a-z]( ?)")
_SAMPLE = 1 << 16


def read(source: Source) -> Iterator[Read | Unreadable]:
    text = Text(source, may_be_marc8=True)
    marks = _subfield_marks(next(text.blocks(), "")[:_SAMPLE].replace("\r", "\n"))
    for ordinal, (first, lines) in enumerate(_records(text), 1):
        position = at_line(ordinal, first)
        repairs: list[Finding] = []
        try:
            yield read_as(_record(lines, marks, repairs), position, repairs)
        except DamageError as damage:
            yield Unreadable(position, damage.reason, text.encode("\n".join(lines) + "\n\n"))


def _subfield_marks(sample: str) -> re.Pattern[str]:
    """Where spaces go around each mark, `$5.00` and `a_b` are text."""
    ((mark, spaced), _count), *_others = Counter(_MARK.findall(sample)).most_common() or [(("", ""), 0)]
    mark = mark or max("|‡ǂ$", key=sample.count)
    if spaced or re.search(rf" {re.escape(mark)}[b-z] ", sample):
        return re.compile(rf"(?:^|(?<=^..)|\s){re.escape(mark)}([a-z\d])(?:\s|$)")
    return re.compile((r"(?:^|\s)" if mark in "_*" else "") + re.escape(mark) + r"([a-z\d])")


def _records(text: Text) -> Iterator[tuple[int, list[str]]]:
    """A record ends at a leader, or where the tags start over. A blank line alone may be double spacing."""
    lines: list[str] = []
    seen: set[str] = set()
    first, size, after_blank, last = 1, 0, False, ""
    for number, line in enumerate(text.lines(), 1):
        # yaz-marcdump puts its remarks in brackets.
        if not line.strip() or re.fullmatch(r"\(.*\)|<!--.*-->|[-=$]+", line):
            after_blank = True
            continue
        if not (line := _untabled(line.replace("\xa0", " "))):
            continue
        tag = "LDR" if _LEADER.fullmatch(line) else found[1] if (found := _FIELD.fullmatch(line)) else ""
        titled = not seen.isdisjoint(("200", "245"))
        again = tag in seen and tag in ("LDR", "001", "245")
        falls_back = titled and (tag == "LDR" or (after_blank and "" < tag <= min(last, "245")))
        if lines and (again or falls_back or (tag == "LDR" and after_blank)):
            yield first, lines
            lines, seen, size = [], set(), 0
        if not lines:
            first = number
        lines.append(line)
        seen.add(tag)
        after_blank, last, size = False, tag or last, size + len(line)
        text.source.limit(size)
    if lines:
        yield first, lines


def _untabled(line: str) -> str:
    """Copied from a web page, a tag may be padded or, in Aleph, have its indicators joined to it."""
    if re.match(r"FMT *\t", line):
        return ""
    if found := re.match(r"(\d{3})([\d ]?\d|) *\t", line):
        return f"{found[1]} {found[2] and found[2].ljust(3)}{line[found.end() :]}"
    return re.sub(r"^SYS *\t", "035    ", line)


def _record(lines: list[str], marks: re.Pattern[str], repairs: list[Finding]) -> Record:
    leader = None
    entries: list[list[str]] = []
    for line in lines:
        if found := _LEADER.fullmatch(line):
            leader = _BLANKS.sub(" ", found[1] or found[2]).ljust(24)
        elif found := _FIELD.fullmatch(line):
            entries.append([found[1], found[2]])
        elif entries:
            entries[-1][1] = f"{entries[-1][1].rstrip()} {line.strip()}"
        else:
            raise DamageError(M_("A line does not begin with a tag: {line}", line=line[:40]))
    return record_of(leader, [_field(tag, written, marks) for tag, written in entries], repairs)


def _field(tag: str, written: str, marks: re.Pattern[str]) -> Field:
    if tag.startswith("00"):
        # Some programs leave room for the indicators that a control field lacks.
        written = re.sub(r"^(?: {3,4}|\t+)", "", written)
        return Field.control(tag, _BLANKS.sub(" ", written).ljust(40) if tag == "008" else written.rstrip())
    lead, *parts = marks.split(written)
    coded = re.fullmatch(r"([\d#\\_ ]?)[\t ]?([\d#\\_ ]?)\s*", lead) if parts else None
    if coded and len(lead) >= 2 and not lead[2:].strip():
        indicators, lead = lead[:2].replace("\t", " "), ""
    elif coded:
        indicators, lead = coded[1].ljust(1) + coded[2], ""
    elif re.match(r"[\d#\\_ ]{2}\s", lead):
        # Millennium and Connexion do not write the first $a.
        indicators, lead = lead[:2], lead[3:]
    else:
        indicators = ""
    subfields = [("a", lead)] * bool(lead.strip()) + list(zip(parts[::2], parts[1::2], strict=True))
    return Field.data(tag, _BLANKS.sub(" ", indicators), [(code, text.strip()) for code, text in subfields])
