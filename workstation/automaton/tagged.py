"""Scanning tagged text with the tables of data/patterns/tagged.toml."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from workstation.automaton.rules import rules
from workstation.automaton.table import REJECT, run
from workstation.language import M_, Message


class TaggedField(NamedTuple):
    tag: str
    line: int
    text: str
    """The whole content, with wrapped lines joined."""
    indicators: str = "  "
    subfields: tuple[tuple[str, str], ...] = ()


class TaggedRecord(NamedTuple):
    line: int
    text: str
    """As it stood in the file."""
    fields: tuple[TaggedField, ...]
    faults: tuple[Message, ...]


@dataclass(slots=True)
class _Gathering:
    line: int = 0
    text: list[str] = field(default_factory=list)
    fields: list[TaggedField] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)

    def record(self) -> TaggedRecord:
        return TaggedRecord(self.line, "".join(self.text).strip(), tuple(self.fields), tuple(self.faults))


def scan(lines: Iterable[str]) -> Iterator[TaggedRecord]:
    """The records of a text. A fault is told with its record, and scanning goes on at the next line."""
    table = rules("tagged")["tagged"].table
    state, gathering = 0, _Gathering()
    since = 0
    """Where in `gathering.text` the tag or the content being read began."""
    opened: tuple[str, int] | None = None
    for number, given in enumerate(lines, 1):
        line, start = given.rstrip("\r\n\x1a") + "\n", 0
        steps, state = run(table, line, state)
        for at, _state, output in steps:
            gathering.line = gathering.line or number
            text = "".join([*gathering.text[since:], line[start:at]]).strip()
            gathering.text.append(line[start : at + 1])
            since, start = len(gathering.text), at + 1
            if output == "open":
                opened = (text.upper(), number)
            elif output == "close" and opened:
                gathering.fields.append(_field(*opened, text))
            elif output == "unclosed" and opened:
                gathering.fields.append(_field(*opened, text.rpartition("\n")[0]))
                gathering.faults.append(_unclosed(*opened))
            elif output in ("stray", REJECT):
                found = line[max(at - len(text) - 1, 0) :].strip()[:30]
                gathering.faults.append(
                    M_("Line {line}: found “{found}”; expected a tag and >.", line=number, found=found)
                )
            if output != "open":
                opened = None
            if output in ("end", "unclosed"):
                if gathering.fields or gathering.faults:
                    yield gathering.record()
                gathering, since = _Gathering(), 0
        gathering.text.append(line[start:])
    if opened:
        gathering.faults.append(_unclosed(*opened))
    elif gathering.fields:
        gathering.faults.append(M_("The file ends before the record's FIN>."))
    if gathering.faults:
        yield gathering.record()


def _unclosed(tag: str, line: int) -> Message:
    return M_("Line {line}: field {tag} has no closing >.", line=line, tag=tag)


def _field(tag: str, line: int, content: str) -> TaggedField:
    text = " ".join(part.strip() for part in content.split("\n")).strip()
    steps, _state = run(rules("tagged")["tagged-field"].table, text)
    # A digit right behind $ and before more of a number is a price, not a code.
    codes = [at for at, _state, output in steps if output == "code" and not text[at : at + 2].isdigit()]
    if not codes or any(step.output == REJECT for step in steps):
        return TaggedField(tag, line, text)
    indicators = [text[at] if text[at].isdigit() else " " for at, _state, out in steps if out == "indicator"]
    ends = [at - 1 for at in codes[1:]] + [len(text)]
    subfields = tuple((text[at], text[at + 1 : end].strip()) for at, end in zip(codes, ends, strict=True))
    return TaggedField(tag, line, text, "".join(indicators).ljust(2), subfields)
