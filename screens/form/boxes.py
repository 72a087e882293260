"""The rows of a form that no worksheet describes: a search, or the options of a job."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import partial
from typing import Any

from screens.form.editor import Box, Choice, Editor, Row
from screens.form.line import Line
from workstation.language import _
from workstation.record.text import fold


def one_of(name: str, label: str, choices: Iterable[tuple[str, str]], value: str = "") -> Box:
    """A box that holds one of these values, each given with its label."""
    return Box(name, label, value, choices=tuple(Choice(*choice) for choice in choices))


def tick(name: str, label: str, caption: str = "") -> Box:
    """A box whose value is True or False."""
    return Box(
        name, label, choices=(Choice(False, f"[ ] {caption}"), Choice(True, f"[x] {caption}")), tick=True
    )


def _row(box: Box, value: Any) -> Row:
    if box.choices:
        value = next((choice for choice in box.choices if choice.value == value), box.choices[0]).label
    return Row(box.name, box.label, value, box=box)


def _value(row: Row) -> Any:
    return next((choice.value for choice in row.box.choices if choice.label == row.text), row.text)


class Boxes(Editor):
    """`boxes["query"]` is what a box holds, whether it is shown or not."""

    LEAST_LABEL_WIDTH = 0
    SHOWS_BOXES = True

    def __init__(self, *boxes: Box) -> None:
        self._every = {box.name: _row(box, box.value) for box in boxes}
        self._secrets = {box.name: "" for box in boxes if box.secret}
        super().__init__(list(self._every.values()))

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def values(self) -> dict[str, Any]:
        return {row.name: _value(row) for row in (*self._every.values(), *self.rows)} | self._secrets

    def put(self, **values: str | bool) -> None:
        for name in values.keys() & self._secrets:
            self._secrets[name], values[name] = str(values[name]), "•" * len(str(values[name]))
        self._lay_out({name: _row(self._every[name].box, value) for name, value in values.items()})

    def replace(self, box: Box) -> None:
        """Give a box other choices."""
        self._lay_out({box.name: _row(box, box.value)})

    def show(self, names: Collection[str]) -> None:
        self._lay_out({}, names)

    def _lay_out(self, new: dict[str, Row], names: Collection[str] | None = None) -> None:
        before, shown = self.row, {row.name: row for row in self.rows}
        self._every |= shown | new
        self.rows = [row for name, row in self._every.items() if name in (names or shown)]
        self.changes += bool(new)
        if before in self.rows:
            self.at = self.rows.index(before)
        else:
            self.place(self.at)

    def visit(self, name: str, cursor: int | None = None) -> None:
        self.place([row.name for row in self.rows].index(name), cursor)

    def place(self, at: int, cursor: int | None = None) -> None:
        """A box is more often typed anew than added to."""
        super().place(at, cursor)
        if cursor is None:
            self.line = Line.of(self.row.text, selected=True)

    def refusal(self, text: str) -> str:
        most = self.row.box.digits
        if most and not (text.isascii() and text.isdigit() and len(text) <= most):
            return _("This takes a number of up to {count} digits.").format(count=most)
        return ""

    def _hide(self, added: str = "", dropped: int = 0) -> str:
        """A secret is typed and rubbed out only at its end."""
        before = "" if self.line.selected else self._secrets[self.row.name]
        secret = self._secrets[self.row.name] = before[: max(len(before) - dropped, 0)] + added
        self.write("•" * len(secret))
        return ""

    def undo(self) -> bool:
        return not self._secrets and super().undo()

    def type(self, character: str) -> str:
        if self.row.box.secret:
            return self._hide(character)
        if not self.row.box.choices:
            return super().type(character)
        begun = [c for c in self._choices_after(1) if fold(c.label).startswith(fold(character))]
        if begun and (fold(character) or character == " "):
            self.take(begun[0])
        return ""

    def press(self, key: str) -> str:
        if self.row.box.secret:
            dropped = {"backspace": 1, "ctrl+u": len(self.row.text), "ctrl+w": len(self.row.text)}.get(key)
            return "" if dropped is None else self._hide(dropped=dropped)
        if not self.row.box.choices:
            return super().press(key)
        if key in ("left", "right"):
            self.take(self._choices_after(1 if key == "right" else -1)[0])
        return ""

    def _choices_after(self, step: int) -> Sequence[Choice]:
        choices = self.row.box.choices[::step]
        after = [choice.label for choice in choices].index(self.row.text) + 1
        return choices[after:] + choices[:after]

    def paste(self, pasted: str) -> None:
        if self.row.box.secret:
            self._hide(pasted.strip("\r\n"))
        elif self.row.box.digits:
            self.type(pasted.strip())
        elif not self.row.box.choices:
            super().paste(pasted)

    def take(self, choice: Choice) -> None:
        super().take(choice._replace(value=choice.label) if self.row.box.choices else choice)

    def completions(self) -> Callable[[], Sequence[Choice]] | None:
        complete = self.row.box.complete
        return partial(complete, self.row.text) if complete and self.row.text.strip() else None
