"""A page of text boxes that takes its keys in order, so that a burst of typing lands where it was meant."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from typing import Any, ClassVar, TypeVar

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.events import Key, Paste
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input

from screens.form.line import one_line
from screens.form.ordered import InOrder, character_of
from screens.page import STYLES, Page
from workstation.errors import AsientoError
from workstation.language import N_

R = TypeVar("R")
T = TypeVar("T")

# Keys typed after Enter are meant for the results, so they wait for them; but not for a slow search.
_PATIENCE_SECONDS = 3


def box(name: str, placeholder: str = "") -> Input:
    return Input(id=name, placeholder=placeholder, compact=True, select_on_focus=False, classes="box")


class Toggle(Widget, can_focus=True):
    """Textual's checkbox shows its state by colour alone."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "flip", N_("Switch on or off"))]
    ALLOW_SELECT = False

    class Changed(Message):
        pass

    def __init__(self, name: str, label: str) -> None:
        super().__init__(id=name)
        self._label = label
        self.value = False

    def render(self) -> Content:
        return Content(f"[{'x' if self.value else ' '}] {self._label}")

    def set(self, value: bool) -> None:
        self.value = value
        self.refresh()

    def action_flip(self) -> None:
        self.set(not self.value)
        self.post_message(self.Changed())

    def on_click(self) -> None:
        self.action_flip()


class BoxPage(Page[R], InOrder):
    CSS_PATH = STYLES / "consult.tcss"
    MANUAL = "searching"

    def __init__(self) -> None:
        super().__init__(classes="consulting")
        self._awaited: asyncio.Event | None = None

    async def caught_up(self) -> None:
        while self._awaited and self.is_active:
            awaited, self._awaited = self._awaited, None
            with suppress(TimeoutError):
                await asyncio.wait_for(awaited.wait(), _PATIENCE_SECONDS)

    async def take(self, event: Key | Paste) -> None:
        if not (isinstance(event, Key) and event.key == "ctrl+q"):
            await self.caught_up()
        if self.is_active:
            await super().take(event)
        else:
            # What was waited for has opened a dialog, and the key is meant for that.
            await self.app.on_event(event)

    async def typed(self, event: Key | Paste) -> bool:
        text = one_line(event.text) if isinstance(event, Paste) else character_of(event)
        if text and isinstance(self.focused, Input):
            self.focused.replace(text, *self.focused.selection)
        elif isinstance(event, Key):
            before = self.focused
            await self.run_key(event.key.lower())
            if self.focused is not before and isinstance(self.focused, Input):
                self.focused.select_all()
        return True

    def awaiting(self, work: Callable[[], T], then: Callable[[T], object], group: str) -> None:
        """Like `background`, and the next key waits for it."""
        done = self._awaited = asyncio.Event()

        async def job() -> None:
            try:
                result = await asyncio.to_thread(work)
                if self.is_attached:
                    then(result)
            except AsientoError as error:
                self.failed(error)
            finally:
                done.set()

        self.run_worker(job, group=group, exclusive=True)  # type: ignore[arg-type]

    def failed(self, error: AsientoError) -> None:
        self.complain(error)

    def ask(self, dialog: Any, then: Callable[[Any], object]) -> None:
        """Open a dialog, and act on its answer before any later key. Esc, and No, do nothing."""
        answered = self._awaited = asyncio.Event()

        def finish(answer: Any) -> None:
            self._awaited = None
            try:
                if answer is not None and answer is not False:
                    then(answer)
            except AsientoError as error:
                self.failed(error)
            finally:
                answered.set()

        self.app.push_screen(dialog, finish)
