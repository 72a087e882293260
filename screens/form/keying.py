"""A page that is all form: the rows, what stands beside them, and a foot for messages and hints."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from inspect import isawaitable
from typing import Any, ClassVar

from textual.app import ComposeResult
from textual.await_complete import AwaitComplete
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.dom import DOMNode
from textual.events import Key, Paste

from screens.form.editor import Choice, Editor, Remark
from screens.form.form import Form
from screens.form.sheet import SIGNS, Drawn, Lines, fitted
from screens.in_order import OrderedScreen
from screens.page import STYLES, Page
from workstation.checks.finding import Severity
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.wrapping import wrapped

WIDE = 110
"""From this width the aside stands to the right of the form instead of under it."""
_MESSAGE_LINES = 3


class _WholeForm(Form, can_focus=False):
    """It follows its page's editor, and speaks through its page's foot."""

    def __init__(self, page: KeyingPage[Any]) -> None:
        super().__init__(None)
        self._page = page

    @property
    def editor(self) -> Editor:  # type: ignore[override]
        return self._page.editor

    def say(self, text: str, severity: Severity = "note") -> None:
        if text:
            self._page.say(text, severity)

    def go(self, at: int) -> None:
        self._page.say("")
        super().go(at)

    def redraw(self) -> None:
        self._page.redraw()


class KeyingPage[R](Page[R]):
    CSS_PATH = STYLES / "form.tcss"
    MANUAL = "keying"
    AUTO_FOCUS = ""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Save")),
        Binding("f2,ctrl+l", "lookup", N_("List")),
        Binding("ctrl+n", "add", N_("Another")),
        Binding("ctrl+d", "remove", N_("Remove this line"), show=False),
        Binding("ctrl+up,shift+up,alt+up", "shift(-1)", N_("Move this line up"), show=False),
        Binding("ctrl+down,shift+down,alt+down", "shift(1)", N_("Move this line down"), show=False),
        Binding("ctrl+z", "press('ctrl+z')", N_("Undo"), show=False),
        Binding("ctrl+y", "press('ctrl+y')", N_("Redo"), show=False),
        Binding("f5,ctrl+f", "mend", N_("Mend what was found"), show=False),
        Binding("enter,tab", "end"),
        Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"),
        Binding("ctrl+home", "move(-100000)"),
        Binding("ctrl+end", "move(100000)"),
    ]

    editor: Editor

    def __init__(self) -> None:
        super().__init__()
        self._sheet, self._aside, self._foot = _WholeForm(self), Lines("aside"), Lines("foot")
        self._message: Remark | None = None
        self._idle_actions: tuple[str, ...] = ()
        self._seen: tuple[Editor, int] | None = None

    def compose_body(self) -> ComposeResult:
        with Container(id="desk"):
            yield self._sheet
            yield self._aside
        yield self._foot

    def on_lines_resized(self) -> None:
        self.redraw()

    def on_screen_resume(self) -> None:
        self.redraw()

    def after_answer(self) -> None:
        self.redraw()

    def say(self, text: str, severity: Severity = "note") -> None:
        """Show a message at the foot. A note stays until the cursor leaves the row; others, for one key."""
        self._message = Remark(severity, text) if text else None
        if text and severity == "error":
            self.app.bell()

    def complain(self, error: AsientoError | str) -> None:
        self.say(str(error), "error")
        self.redraw()

    async def take(self, event: Key | Paste) -> None:
        if self._message and self._message.severity != "note":
            self._message = None
        await super().take(event)
        self.redraw()

    def keys(self, hidden_too: bool = False) -> Iterator[tuple[str, Binding, DOMNode]]:
        """The palette presses our keys, so that its commands are drawn and drafted like any other."""
        for label, binding, node in super().keys(hidden_too):
            if binding.action not in self._idle_actions:
                action = f"press({binding.key!r})" if node is self else binding.action
                yield label, replace(binding, action=action), node

    async def action_press(self, key: str) -> None:
        await self.take(Key(key, None))

    async def typed(self, event: Key | Paste) -> bool:
        return await self._sheet.work(event)

    async def leave_row(self) -> bool:
        return await self._sheet.leave_row()

    def action_end(self) -> None:
        self.at_the_end()

    def at_the_end(self) -> None:
        self.say(_("This is the last field. Ctrl+S saves."))

    async def action_move(self, rows: int) -> None:
        self._sheet.offer(())
        await self._sheet.move(self.editor.at + rows)
        self.redraw()

    async def on_mouse_scroll_up(self) -> None:
        await self.action_move(-1)

    async def on_mouse_scroll_down(self) -> None:
        await self.action_move(1)

    async def action_add(self) -> None:
        if await self.leave_row():
            self._sheet.refuse(self.editor.add())

    def action_remove(self) -> None:
        self._sheet.refuse(self.editor.remove())

    def action_shift(self, step: int) -> None:
        self._sheet.refuse(self.editor.shift(step))

    async def action_mend(self) -> None:
        await self.editor.leave()
        at = self.editor.mendable()
        if at is None:
            self.say(_("There is nothing here that can be mended by itself."), "warning")
            return
        self._sheet.go(at)
        if self.editor.row.alternatives:
            self._sheet.offer(self.editor.row.alternatives)
            self._sheet.chosen = 0
        else:
            await self.editor.mend()

    def action_lookup(self) -> None:
        from screens.form.pick import Pick

        if lookup := self.editor.lookup():
            self.ask(Pick(*lookup), self._picked)
        else:
            self.say(_("This field has no list."), "warning")

    async def _picked(self, choice: Choice) -> None:
        self.editor.take(choice)
        await self.editor.taken()

    def action_help(self) -> None:
        if not self.editor.has_help():
            super().action_help()
            return
        from screens.form.help import FieldHelp

        self.ask(FieldHelp(self.editor.row.label, self.editor.help, self.MANUAL), self.take)

    def ask(self, screen: OrderedScreen[Any], then: Callable[[Any], object]) -> None:
        async def answered(answer: object) -> None:
            if isawaitable(result := then(answer)) and not isinstance(result, AwaitComplete):
                await result
            self.redraw()

        super().ask(screen, answered)

    def changed(self) -> None:
        """Called after any key that changed the text."""

    def standing_notice(self) -> Remark | None:
        """What the foot says for as long as it is true."""
        return None

    def aside(self, width: int, room: int) -> list[Drawn]:
        """What stands beside the form. `room` is how many lines it can have without hiding a field."""
        said = self.editor.guide(width)
        notes = [part for note in said for part in wrapped(note, width)]
        return [((text, "note"),) for text in notes[: max(room, self.editor.GUIDE_LINES)]]

    def redraw(self) -> None:
        if not self.is_attached or not self.size.width:
            return
        if self._seen != (self.editor, self.editor.changes):
            self._seen = (self.editor, self.editor.changes)
            self.changed()
        if self._idle_actions != self.editor.idle_actions():
            self._idle_actions = self.editor.idle_actions()
            self.refresh_bindings()
        foot = self._foot_lines(self.size.width - 2)
        self._sheet.show(self.editor, self._sheet.offered, self._sheet.chosen)
        height = self.size.height - len(foot) - 2
        wide = self.size.width >= WIDE
        if wide:
            aside = self.aside(self._aside.size.width or 40, height)
        else:
            aside = self.aside(self.size.width - 2, height - self._sheet.length - 2)[: height * 2 // 3]
        self.set_class(wide, "wide")
        self._aside.display = wide or bool(aside)
        self._aside.styles.height = height if wide else len(aside) + 1
        self._foot.styles.height = len(foot)
        self._aside.draw(aside)
        self._foot.draw(foot)

    def _foot_lines(self, width: int) -> list[Drawn]:
        lines: list[Drawn] = []
        for severity, text in filter(None, (self.standing_notice(), self._message)):
            parts = wrapped(text if severity == "note" else f"{SIGNS[severity]} {text}", width)
            lines += [((part, severity),) for part in parts[:_MESSAGE_LINES]]
        return [*(lines or [()]), ((fitted(self.editor.hint(), width), "text"),)]
