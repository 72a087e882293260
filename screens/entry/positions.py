"""The leader or a coded field, opened as named positions."""

from collections.abc import Callable, Sequence

from screens.entry.recording import Locator, RecordEditor, placed
from screens.entry.tagged import Tagged
from screens.form.editor import Choice, Lookup, Remark, Row
from screens.form.pick import among
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.language import _
from workstation.profile.codes import code_list
from workstation.profile.definitions import Position, positions
from workstation.record.marc import Field, Record


def _visible(text: str) -> str:
    return text.replace(" ", "#")


class Positions(RecordEditor):
    LABEL_WIDTH = 34
    GUIDE_LINES = 3

    def __init__(self, tagged: Tagged) -> None:
        self.tagged = tagged
        self._opened = tagged.field
        self._positions = positions(self._opened.tag, self._opened.content, tagged.leader)
        self._written = False
        super().__init__([self._row(position) for position in self._positions])
        self.place(self._row_holding(tagged.line.cursor - 4) or 0)

    def _row(self, position: Position) -> Row:
        text = self._opened.content[position.start : position.end]
        label = f"{position.label:5} {position.name}"
        return Row(position.label, label, _visible(text), position.meaning(text), proposed=True)

    @property
    def _position(self) -> Position:
        return self._positions[self.at]

    def _code(self, at: int) -> str:
        position = self._positions[at]
        width = position.end - position.start
        return self.rows[at].text.replace("#", " ").ljust(width)[:width]

    def write_back(self) -> Tagged:
        """Give the tagged editor what was keyed here, as one step that it can undo."""
        content = self._opened.content
        for at, position in enumerate(self._positions):
            if self.rows[at].text != _visible(self._opened.content[position.start : position.end]):
                content = (
                    content.ljust(position.start)[: position.start] + self._code(at) + content[position.end :]
                )
        if content != self.tagged.field.content:
            if not self._written:
                self.tagged.remember()
            self._written = True
            self.tagged.put(Field(self._opened.tag, content))
            self.tagged.amend(self.tagged.at, settled=True)
            self.tagged.follow_leader()
        return self.tagged

    def recipe(self) -> Callable[[], Record]:
        return self.write_back().recipe()

    def locator(self) -> Locator:
        in_tags, own = self.tagged.locator(), self.tagged.at

        def locate(record: Record, finding: Finding) -> int | None:
            here = in_tags(record, finding) == own and finding.offset is not None
            return self._row_holding(finding.offset or 0) if here else None

        return locate

    def _row_holding(self, offset: int) -> int | None:
        return next((at for at, p in enumerate(self._positions) if p.start <= offset < p.end), None)

    def refusal(self, text: str) -> str:
        width = self._position.end - self._position.start
        return _("The field is full: it takes {count}.").format(count=width) if len(text) > width else ""

    def write(self, text: str) -> None:
        super().write(text)
        self.amend(self.at, shown=self._position.meaning(self._code(self.at)))

    async def settle(self, at: int) -> bool:
        if reason := self.refusal(self.rows[at].text):
            self.amend(at, remarks=(Remark("error", reason),))
            return False
        self.amend(at, text=_visible(self._code(at)), proposed=True)
        self.place(at)
        record = self.recipe()()
        self.mark(placed(self.locator(), record, check_record(record)), finished=True)
        return all(finding.severity != "error" for finding in self.rows[at].findings)

    async def mend(self) -> None:
        position, fix = self._position, self.row.fixes[0].fix or ""
        self.remember()
        self.write(_visible(fix[position.start : position.end]))
        await self.leave()

    def hint(self) -> str:
        return f"{self._opened.tag}/{self._position.label} {self._position.name} · " + _("# is a blank.")

    def idle_actions(self) -> tuple[str, ...]:
        return ("add",) if self._position.values or self._position.code_list else ("add", "lookup")

    def help(self, level: int) -> str:
        return self.tagged.help(level)

    def _choices(self) -> list[Choice]:
        position = self._position
        if position.code_list:
            codes = [code for code in code_list(position.code_list).values() if not code.obsolete]
            return [Choice(c.code, f"{c.code:3}  {c.name}", f"{c.en} · {c.es} · {c.fr}") for c in codes]
        return [Choice(_visible(code), f"{_visible(code)}  {name}") for code, name in position.values.items()]

    def guide(self, width: int) -> Sequence[str]:
        if self._position.code_list:
            return [_("F2 lists the codes.")]
        labels = [choice.label.replace("  ", " ") for choice in self._choices()]
        return labels if width < 70 else ["   ".join(labels)] if labels else []

    def lookup(self) -> Lookup | None:
        choices = self._choices()
        return Lookup(self.row.label, among(choices)) if choices else None

    def take(self, choice: Choice) -> None:
        held = self.row.text.strip("#|")
        width = self._position.end - self._position.start
        if self._position.several and choice.value.isalnum() and len(held) < width:
            choice = choice._replace(value="".join(sorted({*held, choice.value})))
        super().take(choice)
