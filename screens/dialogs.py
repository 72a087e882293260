"""Small questions over the current screen."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import ProgressBar, Static

from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.in_order import OrderedScreen
from screens.lists.inset import InsetList
from screens.lists.rows import Cell
from screens.widgets.bars import buttons
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import Progress
from workstation.typed_paths import typed_path

_MOST_DIGITS = 18


class Dialog[T](ModalScreen[T | None], OrderedScreen[T | None]):
    """Esc answers None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "cancel")]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            with VerticalScroll(classes="question", can_focus=False):
                yield Static(plain(self._question))
            yield from self.compose_answer()

    def compose_answer(self) -> ComposeResult:
        yield from ()

    def action_cancel(self) -> None:
        self.dismiss(None)


class Confirm(Dialog[bool]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("y,s", "answer(True)"),
        Binding("n", "answer(False)"),
    ]

    def compose_answer(self) -> ComposeResult:
        yield buttons(_("Y yes   N no"), "y", "n")

    def action_answer(self, answer: bool) -> None:
        self.dismiss(answer)


class Inform(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "cancel")]

    def compose_answer(self) -> ComposeResult:
        yield buttons(_("Enter closes"), "enter")

    def on_mount(self) -> None:
        question = self.query_one(VerticalScroll)
        question.can_focus = True
        self.set_focus(question)


class Ask(Dialog[Any]):
    """Answers what is typed in place of the proposal. A blank is no answer, unless `blank` says it is one."""

    def __init__(self, question: str, proposal: str = "", *, blank: bool = False) -> None:
        super().__init__(question)
        self._blank = blank
        self._boxes = Boxes(Box("answer", "", proposal))
        self._form = Form(self._boxes, submit=self._entered)

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield buttons(_("Enter accepts   Esc cancels"), "enter", "escape")

    def _entered(self) -> None:
        typed = self._boxes["answer"].strip()
        self.dismiss(self.read(typed) if typed or self._blank else None)

    def read(self, typed: str) -> object:
        """The answer. If it is refused, the question stays with the reason under it."""
        return typed

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))


class AskFile(Ask):
    """A file or folder to read."""

    def read(self, typed: str) -> Path:
        return typed_path(typed)


class AskPath(Ask):
    """A file to write. An existing one is replaced only when Enter is pressed again."""

    _warned: Path | None = None

    def read(self, typed: str) -> Path:
        if (path := typed_path(typed)).exists() and path != self._warned:
            self._warned = path
            raise AsientoError(_("That file exists. Enter again replaces it."))
        return path


class AskRecord(Ask):
    """The number of a record."""

    def read(self, typed: str) -> int:
        return record_number(typed)


def record_number(typed: str) -> int:
    if not typed.isdecimal() or len(typed) > _MOST_DIGITS:
        raise AsientoError(_("There is no record {number}.").format(number=typed))
    return int(typed)


class Choose[T](Dialog[T]):
    def __init__(self, question: str, choices: Sequence[tuple[str | Sequence[Cell], T]]) -> None:
        super().__init__(question)
        self._choices = choices
        self._list = InsetList("choices", entered=self._choose, at_one_click=True)
        self._list.styles.height = min(len(choices), 14)

    def compose_answer(self) -> ComposeResult:
        yield self._list
        yield buttons(_("Enter chooses   Esc cancels"), "enter", "escape")

    def on_mount(self) -> None:
        self._fill()

    def _fill(self) -> None:
        self._list.fill([label] if isinstance(label, str) else label for label, _value in self._choices)

    def _choose(self) -> None:
        self.dismiss(self._choices[self._list.cursor][1])


class CancelledError(Exception):
    """Raised inside a long job, at its next report of progress, after Esc."""


class Working[T](Dialog[T]):
    """Runs a long job in a thread behind a progress bar. Answers its result; None if cancelled or failed."""

    def __init__(self, label: str, job: Callable[[Progress], T]) -> None:
        super().__init__(label)
        self._job = job
        self._cancelled = threading.Event()
        self._progress = (0, 0)

    def compose_answer(self) -> ComposeResult:
        yield ProgressBar(show_eta=False)
        yield buttons(_("Esc cancels"), "escape")

    def on_mount(self) -> None:
        self.set_interval(0.1, self._draw)
        self.run_worker(self._work())

    def on_unmount(self) -> None:
        self._cancelled.set()

    def action_cancel(self) -> None:
        self._cancelled.set()
        self.query_one(Static).update(plain(_("Stopping…")))

    def _report(self, done: int, total: int) -> None:
        if self._cancelled.is_set():
            raise CancelledError
        self._progress = (done, total)

    def _draw(self) -> None:
        done, total = self._progress
        for bar in self.query(ProgressBar):
            bar.update(total=total or None, progress=done)

    async def _work(self) -> None:
        result: Any = None
        try:
            result = await asyncio.to_thread(self._job, self._report)
        except CancelledError:
            self.app.notify(_("Cancelled."))
        except AsientoError as error:
            self.complain(error)
        self.dismiss(result)
