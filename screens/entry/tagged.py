"""The tagged MARC editor: one row a field."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from rich.cells import cell_len

from screens.entry.notation import LEADER, column_of, field_of, line_of, says_nothing, subfield_before
from screens.entry.recording import Locator, RecordEditor
from screens.form.editor import Choice, Lookup, Row
from screens.form.line import Line, pasted_lines
from screens.form.pick import among
from workstation.automaton import expected
from workstation.checks.finding import Finding
from workstation.checks.record import check_field
from workstation.language import _
from workstation.profile.definitions import (
    CODED_TAGS,
    field_definition,
    material,
    positions,
    subfield_name,
    tag_name,
)
from workstation.record.marc import Field, Record

_FIRST_SUBFIELD = 7
"""The column where subfields begin, after `245 10 `."""


def _row(field: Field) -> Row:
    # A row's name holds the field it was read from, so that an untouched one is kept byte for byte.
    return Row(field.tag + field.content, tag_name(field.tag), line_of(field))


@lru_cache(maxsize=4096)
def _field(name: str, text: str) -> Field:
    return field_of(text, Field(name[:3], name[3:]) if name else None)


def _placed(rows: Sequence[Row]) -> list[tuple[int, Field]]:
    """The fields in the record's order, each with its row. A new one out of its block goes to its place."""
    placed: list[tuple[int, Field]] = []
    strays: list[tuple[int, Field]] = []
    for at, row in enumerate(rows[1:], 1):
        field = _field(row.name, row.text)
        untouched = row.name == field.tag + field.content
        if field.tag == LEADER or (says_nothing(field) and not untouched):
            continue
        fits = row.name[:3] == field.tag
        if not fits:
            before = placed[-1][1].tag if placed else "000"
            after = next((later.name[:3] for later in rows[at + 1 :] if later.name), "999")
            fits = before[0] <= field.tag[0] <= after[0]
        (placed if fits else strays).append((at, field))
    for stray in strays:
        earlier = [place for place, (_at, field) in enumerate(placed) if field.tag <= stray[1].tag]
        placed.insert(earlier[-1] + 1 if earlier else 0, stray)
    return placed


class Tagged(RecordEditor):
    LABEL_WIDTH = 16
    GUIDE_LINES = 3

    def __init__(self, record: Record, tag: str) -> None:
        self._opened = record
        super().__init__(
            [_row(field) for field in (Field(LEADER, record.leader), *record.fields)], record.leader
        )
        self._earlier: dict[str, str] = {}
        if record.first("245") is None:
            at = 1 + sum(field.tag < "245" for field in record.fields)
            self.rows.insert(at, Row("", tag_name("245"), "245 00 $a "))
        tags = [row.text[:3] for row in self.rows]
        self.place(tags.index(tag if tag in tags else "245"))

    @property
    def field(self) -> Field:
        return _field(self.row.name, self.row.text)

    @property
    def leader(self) -> str:
        return _field(self.rows[0].name, self.rows[0].text).content.ljust(24)

    def record(self) -> Record:
        record = Record(self.leader, tuple(field for _at, field in _placed(self.rows)))
        return self._opened if record == self._opened else record

    def recipe(self) -> Callable[[], Record]:
        record = self.record()
        return lambda: record

    def locator(self) -> Locator:
        owners = [at for at, _field in _placed(self.rows)]
        begun = {row.text[:3]: at for at, row in enumerate(self.rows) if not row.name} | {LEADER: 0}
        return lambda _record, found: begun.get(found.tag) if found.place is None else owners[found.place]

    def point_at(self, at: int, finding: Finding) -> None:
        row = self.rows[at]
        self.place(at, column_of(_field(row.name, row.text), finding.offset, finding.subfield))

    def edit(self, line: Line) -> str:
        if self.at == 0 and not line.text.startswith(f"{LEADER} "):
            return _("The leader must stay. F2 opens its positions by name.")
        return super().edit(line)

    def write(self, text: str) -> None:
        super().write(text)
        self.amend(self.at, label=tag_name(self.field.tag))

    def put(self, field: Field) -> None:
        """Write a field over the current row."""
        self.write(line_of(field))

    def paste(self, pasted: str) -> None:
        """Lines that begin with a tag are fields; any other goes on from the line before."""
        lines: list[str] = []
        for line in pasted_lines(pasted):
            tag = line.strip().removeprefix("=")[:4]
            if not lines or ((tag[:3].isdigit() or tag[:3] == LEADER) and tag[3:] == " "):
                lines.append(line.strip())
            else:
                lines[-1] += " " + line.strip()
        if len(lines) < 2:
            if self.at == 0 and self.line.cursor < 4:
                self.place(0)
            super().paste(pasted)
            return
        self.remember()
        for field in map(field_of, lines):
            row = _row(field)._replace(name="")
            if field.tag == LEADER:
                self.rows[0], self.behind = row, field.content.ljust(24)
            elif self.row.text.strip():
                self.at += 1
                self.rows.insert(self.at, row)
            else:
                self.rows[self.at] = row
        self.place(self.at)

    async def settle(self, at: int) -> bool:
        field = _field(self.rows[at].name, self.rows[at].text)
        if field.tag == LEADER:
            self.follow_leader()
        if says_nothing(field) or field.tag == LEADER:
            return True
        findings = tuple(check_field(field, self.leader))
        self.amend(at, text=line_of(field), findings=findings)
        errors = [finding for finding in findings if finding.severity == "error"]
        if errors and at == self.at:
            self.point_at(at, errors[0])
        return not errors

    def follow_leader(self) -> None:
        """Convert what depends on the type of record. `behind` is the leader that it was coded for."""
        from workstation.keying.retyping import retyped

        if not material(self.leader) or self.leader[6:8] == self.behind[6:8]:
            return
        self._earlier[self.behind[6:8]] = self.record().value("008")
        changes = retyped(self.record(), self.behind, self._earlier.get(self.leader[6:8], ""))
        for at, row in enumerate(self.rows):
            if new := changes.get(_field(row.name, row.text)):
                self.amend(at, text=line_of(new), shown=_("converted"), findings=())
        self.behind = self.leader

    def is_spare(self) -> bool:
        return self.at > 0

    async def mend(self) -> None:
        finding = self.row.fixes[0]
        self.remember()
        self.put(Field(self.field.tag, finding.fix or ""))
        await self.leave()

    def add(self) -> str:
        if self.row.text.strip():
            self.remember()
            self.rows.insert(self.at + 1, Row("", ""))
            self.place(self.at + 1)
        return ""

    def remove(self) -> str:
        if self.at == 0:
            return _("The leader must stay. F2 opens its positions by name.")
        self.remember()
        del self.rows[self.at]
        self.place(self.at)
        return ""

    def shift(self, step: int) -> str:
        if self.at == 0 or not 0 < self.at + step < len(self.rows):
            return _("This cannot be moved.")
        self.swap(step)
        return ""

    def hint(self) -> str:
        field, column = self.field, self.line.cursor
        if len(self.row.text.strip()) < 3:
            return _("Type a tag, two indicators (# is a blank) and subfields: 650 #4 $a Partos")
        parts = [f"{field.tag} {tag_name(field.tag) or _('Local or undefined field')}"]
        definition = field_definition(field.tag)
        if field.tag in CODED_TAGS:
            for position in positions(field.tag, field.content, self.leader):
                if position.start <= column - 4 < position.end:
                    meaning = position.meaning(field.content[position.start : position.end])
                    parts.append(f"{position.label} {position.name}: {meaning}".removesuffix(": "))
        elif definition and definition.subfields and column in (4, 5):
            parts.append(str(definition.indicators[column - 4].name))
        elif code := subfield_before(self.row.text, column):
            parts.append(f"${code} {subfield_name(expected.linked_tag(field), code)}")
        return " · ".join(parts)

    def help(self, level: int) -> str:
        from workstation.profile.help import tag_help

        return tag_help(self.field.tag, level)

    def has_help(self) -> bool:
        return len(self.row.text.strip()) >= 3

    def has_positions(self) -> bool:
        field = self.field
        return field.tag in CODED_TAGS and bool(positions(field.tag, field.content, self.leader))

    def _expected(self) -> tuple[str, list[Choice]]:
        """What may be typed at the cursor. Each choice's value is the whole line that it would make."""
        text, column, field = self.row.text, self.line.cursor, self.field
        if len(text) < 3 or (column < 3 and self.at):
            begun = text[: min(column, 2)]
            return _("Tags"), [
                Choice(Line((tag + text[3:]).ljust(4), 4), f"{tag} {name}")
                for tag, name in expected.next_tags(self.record(), begun)
            ]
        if field.is_control or field.tag == LEADER:
            return "", []
        if column < _FIRST_SUBFIELD - 1 and text[3:4] in ("", " ") and "$" not in text[:6]:
            which = max(column - 4, 0)
            padded = text.ljust(4 + which)
            return _("Second indicator") if which else _("First indicator"), [
                Choice(Line(padded[: 4 + which] + code + padded[5 + which :], 5 + which), f"{code} {name}")
                for value, name in expected.next_indicators(field.tag, which)
                for code in [value.strip() or "#"]
            ]
        head, tail = text[:column].removesuffix("$").rstrip(), text[column:]
        return _("Next subfield"), [
            Choice(Line(f"{head} ${code} {tail}", len(head) + 4), f"${code} {name}")
            for code, name in expected.next_subfields(field_of(head))
        ]

    def guide(self, width: int) -> Sequence[str]:
        if self.has_positions():
            return [_("F2 opens its positions by name.")]
        title, choices = self._expected()
        lines = [f"{title} (F2):"] if choices else []
        for choice in choices[:80]:
            if cell_len(f"{lines[-1]}   {choice.label}") <= width:
                lines[-1] += f"   {choice.label}"
            else:
                lines.append(choice.label)
        return lines

    def lookup(self) -> Lookup | None:
        title, choices = self._expected()
        return Lookup(title, among(choices)) if choices else None

    def take(self, choice: Choice) -> None:
        self.remember()
        self.write(choice.value.text)
        self.line = choice.value

    async def taken(self) -> None:
        """The field is still being typed."""
