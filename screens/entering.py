"""A small form: some boxes over the page, and what to do with their values."""

import asyncio
from collections.abc import Callable, Iterable
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from screens.dialogs import Dialog
from screens.form.boxes import Boxes, one_of
from screens.form.editor import Box
from screens.form.form import Form
from screens.widgets.bars import buttons
from workstation.errors import AsientoError
from workstation.holdings.branches import branches
from workstation.language import _
from workstation.store.catalogue import Catalogue

Values = dict[str, Any]


class Entering(Dialog[Any]):
    """Answers what `commit` returns, or True. If that is refused, the form stays as it was typed."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save")]

    def __init__(
        self, question: str, boxes: Iterable[Box], commit: Callable[[Values], object], **ticks: bool
    ) -> None:
        super().__init__(question)
        self._boxes, self._commit = Boxes(*boxes), commit
        if ticks:
            self._boxes.put(**ticks)
        self._form = Form(self._boxes, submit=self._entered)

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield buttons(_("Ctrl+S saves   Esc cancels"), "ctrl+s", "escape")

    async def _entered(self) -> None:
        if not await self._form.move(self._boxes.at + 1):
            await self.action_save()

    async def action_save(self) -> None:
        answer = await asyncio.to_thread(self._commit, self._boxes.values)
        self.dismiss(True if answer is None else answer)

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))


def branch_box(catalogue: Catalogue, value: str = "", none: str = "") -> list[Box]:
    """No box in a library without branches."""
    known = {"": "", value: value} | {one.code: one.name for one in branches(catalogue)}
    known[""] = none or _("All branches")
    return [one_of("branch", _("Branch"), known.items(), value)] if len(known) > 1 else []
