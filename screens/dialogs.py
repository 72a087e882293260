"""Small questions over the current screen."""

import asyncio
import threading
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Input, ProgressBar, Static

from screens.in_order import OrderedScreen
from screens.lists.rows import MOVES, RowList
from screens.widgets.bars import buttons
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Column
from workstation.progress import Progress
from workstation.typed_paths import typed_path

T = TypeVar("T")

_MOST_DIGITS = 18


class Dialog(ModalScreen[T | None], OrderedScreen[T | None], Generic[T]):
    """A box with a question. Esc answers None."""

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


class _Typing(Dialog[T]):
    """What it comes with is a proposal, which typing replaces."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "accept", priority=True)]

    def __init__(self, question: str, value: str = "") -> None:
        super().__init__(question)
        self._box = Input(value, compact=True, select_on_focus=False)
        self._remark = Static(classes="remark")
        self._remark.display = False

    def compose_answer(self) -> ComposeResult:
        yield self._box
        yield self._remark
        yield buttons(_("Enter accepts   Esc cancels"), "enter", "escape")

    def on_mount(self) -> None:
        self._box.select_all()

    def _path(self) -> Path | None:
        return typed_path(typed) if (typed := self._box.value.strip()) else None

    def complain(self, error: AsientoError | str) -> None:
        self._remark.display = True
        self._remark.update(plain(str(error)))


class Ask(_Typing[str]):
    """A blank answer is no answer, unless `blank` says that it means something."""

    def __init__(self, question: str, value: str = "", *, blank: bool = False) -> None:
        super().__init__(question, value)
        self._blank = blank

    def action_accept(self) -> None:
        self.dismiss(self._box.value.strip() or ("" if self._blank else None))


def record_number(typed: str) -> int:
    if not typed.isdecimal() or len(typed) > _MOST_DIGITS:
        raise AsientoError(_("There is no record {number}.").format(number=typed))
    return int(typed)


class AskPath(_Typing[Path]):
    """A file to write. An existing one is replaced only when Enter is pressed again."""

    _warned: Path | None = None

    def action_accept(self) -> None:
        if (path := self._path()) is None:
            return
        if path.exists() and path != self._warned:
            self._warned = path
            self.complain(_("That file exists. Enter again replaces it."))
        else:
            self.dismiss(path)


class AskFile(_Typing[Path]):
    """A file or folder to read."""

    def action_accept(self) -> None:
        self.dismiss(self._path())


class Choose(Dialog[T]):
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES, Binding("enter", "choose")]

    def __init__(self, question: str, choices: Sequence[tuple[str, T]]) -> None:
        super().__init__(question)
        self._choices = choices
        self._rows = RowList(lambda part: ([Column("")], [[label] for label, _value in choices[part]]))

    def compose_answer(self) -> ComposeResult:
        self._rows.styles.height = len(self._choices)
        yield self._rows
        yield buttons(_("Enter chooses   Esc cancels"), "enter", "escape")

    def on_mount(self) -> None:
        self._rows.show(len(self._choices))

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        self.dismiss(self._choices[event.row][1])

    def action_move(self, key: str) -> None:
        self._rows.go_to(self._rows.row_after(key))

    def action_choose(self) -> None:
        self.dismiss(self._choices[self._rows.cursor][1] if self._choices else None)


class CancelledError(Exception):
    """Raised inside a long job, at its next report of progress, after Esc."""


class Working(Dialog[T]):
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
