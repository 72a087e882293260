"""Rows being keyed: the cursor, undo, and what each kind of editor adds to them."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from screens.form.line import EDITS, Line, one_line
from workstation.checks.finding import Finding, Severity
from workstation.errors import AwayError
from workstation.language import _

UNDO_STEPS = 500


class Remark(NamedTuple):
    severity: Severity
    text: str


class Choice(NamedTuple):
    """One line of a pop-up list."""

    value: Any
    label: str
    detail: str = ""
    key: str = ""
    """In a menu, the letter that chooses it."""


Search = Callable[[str], Sequence[Choice]]
"""Gives the choices for what has been typed. It runs in a thread."""


class Lookup(NamedTuple):
    title: str
    search: Search
    query: str = ""


class Box(NamedTuple):
    """How a row stands and what it takes, in a form that has no worksheet to say so."""

    name: str
    label: str
    value: str = ""
    placeholder: str = ""
    choices: tuple[Choice, ...] = ()
    """If there are any, it holds one of them and is not typed in."""
    tick: bool = False
    secret: bool = False
    """Its row holds only a dot for each character, so that nothing can draw, copy or undo its way to them."""
    digits: int = 0
    """It takes only a number, of at most this many."""
    complete: Search | None = None
    beside: bool = False
    """On the line of the box before it."""
    width: int = 0
    """0 shares what is left of the line."""

    @property
    def has_list(self) -> bool:
        return bool(self.choices) and not self.tick

    @property
    def is_stop(self) -> bool:
        """Whether Up and Down come to it. Tab comes to every box."""
        return not self.beside and bool(self.label or not self.tick)


class Row(NamedTuple):
    name: str
    label: str
    text: str = ""
    shown: str = ""
    """Written beside the text: `España` beside `sp`."""
    remarks: tuple[Remark, ...] = ()
    """What was said when the row was left."""
    findings: tuple[Finding, ...] = ()
    """What the last check of the whole record found here."""
    alternatives: tuple[Choice, ...] = ()
    """What may have been meant."""
    notes: tuple[str, ...] = ()
    """For the aside: a heading's scope note and related terms."""
    proposed: bool = False
    """Not typed by the cataloguer, so typing replaces it."""
    settled: bool = True
    """False from the first change until the row is left."""
    box: Box = Box("", "")

    @property
    def fixes(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.fix is not None]


class _Step(NamedTuple):
    rows: tuple[Row, ...]
    at: int
    line: Line
    behind: Any


class Editor:
    """It knows nothing of widgets, so a key has its whole effect before the next one is read."""

    LABEL_WIDTH = 24
    LEAST_LABEL_WIDTH = 16
    SHOWS_BOXES = False
    """Whether a row is shaded even when the cursor is elsewhere."""
    GUIDE_LINES = 6
    """The lines that its guide may take even when that hides rows."""

    def __init__(self, rows: Sequence[Row], behind: Any = None) -> None:
        self.rows = list(rows)
        self.behind = behind
        """What belongs with the rows but is not drawn. Undo restores it too."""
        self.notes: Sequence[str] = ()
        """Those of the row that was last left, which stay in view while the next is keyed."""
        self.changes = 0
        self._done: deque[_Step] = deque(maxlen=UNDO_STEPS)
        self._undone: list[_Step] = []
        self.place(0)

    @property
    def row(self) -> Row:
        return self.rows[self.at]

    def place(self, at: int, cursor: int | None = None) -> None:
        """Put the cursor in a row without checking the one it leaves."""
        self.at = max(0, min(at, len(self.rows) - 1))
        self.line = Line.of(self.row.text, self.row.proposed)
        if cursor is not None:
            self.line = self.line.at(min(cursor, len(self.row.text)))
        self._typing = False

    def amend(self, at: int, **changes: Any) -> None:
        before = self.rows[at]
        self.rows[at] = before._replace(**changes)
        if self.rows[at].text != before.text:
            self.changes += 1
            if at == self.at:
                self.line = Line.of(self.row.text)

    def edit(self, line: Line) -> str:
        """Take the edited line, or say why not."""
        text = self.row.text
        if line.text != text:
            growing = len(line.text) > len(text) - len(self.line.selected)
            if growing and (reason := self.refusal(line.text)):
                return reason
            # Undo goes back a word at a time.
            if self.line.selected or not (self._typing and len(line.text) == len(text) + 1):
                self.remember()
            self.write(line.text)
            self._typing = growing and line.text[line.cursor - 1 : line.cursor] != " "
        self.line = line
        return ""

    def write(self, text: str) -> None:
        self.rows[self.at] = Row(self.row.name, self.row.label, text, settled=False, box=self.row.box)
        self.line = Line.of(text)
        self.changes += 1

    def type(self, character: str) -> str:
        return self.edit(self.line.inserting(character))

    def press(self, key: str) -> str:
        return self.edit(EDITS[key](self.line))

    def paste(self, pasted: str) -> None:
        """A paste is never cut short: what is wrong with it is said when the row is left."""
        self.remember()
        line = self.line.inserting(one_line(pasted))
        self.write(line.text)
        self.line = line

    def take(self, choice: Choice) -> None:
        self.remember()
        self.write(choice.value)

    def remember(self) -> None:
        self._done.append(self._step())
        self._undone.clear()
        self._typing = False
        self.changes += 1

    def undo(self) -> bool:
        return self._travel(self._done, self._undone)

    def redo(self) -> bool:
        return self._travel(self._undone, self._done)

    def _step(self) -> _Step:
        return _Step(tuple(self.rows), self.at, self.line, self.behind)

    def _travel(self, source: deque[_Step] | list[_Step], target: deque[_Step] | list[_Step]) -> bool:
        if not source:
            return False
        target.append(self._step())
        rows, self.at, self.line, self.behind = source.pop()
        self.rows = list(rows)
        self._typing = False
        self.changes += 1
        return True

    async def leave(self) -> bool:
        """Check the row if it has changed. False asks that the cursor stay, which it does once."""
        if self.row.settled:
            return True
        return await self._settle_if_possible(self.at)

    async def _settle_if_possible(self, at: int) -> bool:
        """Keying goes on while the server is away. The row is checked when the record is saved."""
        self.amend(at, settled=True)
        try:
            return await self.settle(at)
        except AwayError:
            self.amend(at, settled=False)
            return True

    async def settle_others(self) -> list[int]:
        """Check the rows that were filled without being visited, or not accepted. Gives those that object."""
        objecting = []
        for at in range(len(self.rows)):
            if at != self.at and not self.rows[at].settled:
                objecting += [] if await self._settle_if_possible(at) else [at]
        return objecting

    def go(self, at: int) -> None:
        """Move on. A spare row that is left blank goes away."""
        at = max(0, min(at, len(self.rows) - 1))
        if at != self.at and not self.row.text.strip() and self.is_spare():
            del self.rows[self.at]
            self.changes += 1
            at -= at > self.at
        self.place(at)

    def is_spare(self) -> bool:
        return False

    def swap(self, step: int) -> None:
        self.remember()
        other = self.at + step
        self.rows[self.at], self.rows[other] = self.rows[other], self.rows[self.at]
        self.at = other

    def labels(self) -> list[str]:
        return [row.label for row in self.rows]

    def refusal(self, text: str) -> str:
        """Why this text cannot stand in the current row, if it cannot."""
        return ""

    async def settle(self, at: int) -> bool:
        return True

    def guide(self, width: int) -> Sequence[str]:
        """What to show beside the rows."""
        return self.row.notes or self.notes

    def hint(self) -> str:
        """Level 1 help."""
        return ""

    def idle_actions(self) -> tuple[str, ...]:
        """Those of `lookup` and `add` that do nothing in this row, and so are left off the key line."""
        return ()

    def has_help(self) -> bool:
        return True

    def help(self, level: int) -> str:
        """Level 2 or 3 help, in Markdown."""
        raise NotImplementedError

    def completions(self) -> Callable[[], Sequence[Choice]] | None:
        """What to offer under the row as it is typed. The work is done later, in a thread."""
        return None

    def lookup(self) -> Lookup | None:
        """The list that F2 opens here."""
        return None

    async def taken(self) -> None:
        """Called after a choice from that list was written."""
        await self.leave()

    def mendable(self) -> int | None:
        """The row that F5 works on: this one or the nearest above that offers a mend, else any."""
        order = [*range(self.at, -1, -1), *range(self.at + 1, len(self.rows))]
        return next((at for at in order if self.rows[at].alternatives or self.rows[at].fixes), None)

    async def mend(self) -> None:
        """Apply the first of the current row's fixes."""

    def add(self) -> str:
        """Add a row after this one, or say why not. So do `remove` and `shift`."""
        return _("Nothing can be added here.")

    def remove(self) -> str:
        self.remember()
        self.write("")
        return ""

    def shift(self, step: int) -> str:
        return _("This cannot be moved.")
