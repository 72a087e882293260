"""A page on which rows are keyed: it turns keys into an editor's moves and shows the result."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from inspect import isawaitable
from typing import Any, ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container
from textual.dom import DOMNode
from textual.events import Key, MouseDown, MouseScrollDown, MouseScrollUp, Paste
from textual.screen import Screen
from textual.timer import Timer

from screens.form.editor import Choice, Editor, Remark
from screens.form.line import EDITS
from screens.form.ordered import InOrder, character_of
from screens.form.sheet import SIGNS, Drawn, Lines, Sheet, fitted
from screens.page import STYLES, Page
from workstation.checks.finding import Severity
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.wrapping import wrapped

R = TypeVar("R")

WIDE = 110
"""From this width the aside stands to the right of the form instead of under it."""
_COMPLETION_DELAY = 0.12
_MOST_OFFERED = 8
_MESSAGE_LINES = 3


class KeyingPage(Page[R], InOrder):
    CSS_PATH = STYLES / "form.tcss"
    MANUAL = "keying"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Save")),
        Binding("f2,ctrl+l", "lookup", N_("List")),
        Binding("ctrl+n", "add", N_("Another")),
        Binding("ctrl+d", "remove", N_("Remove this line"), show=False),
        Binding("ctrl+up,shift+up,alt+up", "shift(-1)", N_("Move this line up"), show=False),
        Binding("ctrl+down,shift+down,alt+down", "shift(1)", N_("Move this line down"), show=False),
        Binding("ctrl+z", "undo", N_("Undo"), show=False),
        Binding("ctrl+y", "redo", N_("Redo"), show=False),
        Binding("f5,ctrl+f", "mend", N_("Mend what was found"), show=False),
        Binding("enter,tab", "advance"),
        Binding("shift+tab", "move(-1)"),
        Binding("up", "step(-1)"),
        Binding("down", "step(1)"),
        Binding("pageup", "move(-10)"),
        Binding("pagedown", "move(10)"),
        Binding("ctrl+home", "move(-100000)"),
        Binding("ctrl+end", "move(100000)"),
    ]

    editor: Editor

    def __init__(self) -> None:
        super().__init__()
        self._sheet, self._aside, self._foot = Sheet(), Lines("aside"), Lines("foot")
        self._message: Remark | None = None
        self._offered: Sequence[Choice] = ()
        self._chosen: int | None = None
        self._completing: Timer | None = None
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

    def say(self, text: str, severity: Severity = "note") -> None:
        """Show a message at the foot. A note stays until the cursor leaves the row; others, for one key."""
        self._message = Remark(severity, text) if text else None
        if text and severity == "error":
            self.app.bell()

    def refused(self, error: AsientoError) -> None:
        self.say(str(error), "error")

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
        editor = self.editor
        before = editor.row.text
        if isinstance(event, Paste):
            editor.paste(event.text)
            await editor.settle_others()
        elif self._offered and self._works_the_offer(event.key):
            return True
        elif event.key in EDITS:
            self._refuse(editor.edit(EDITS[event.key](editor.line)))
        elif (character := character_of(event)) and not self._is_command(event.key):
            self._refuse(editor.type(character))
        else:
            self._offer(())
            return False
        if editor.row.text != before:
            self._complete_soon()
        return True

    def _is_command(self, key: str) -> bool:
        # A letter right after the Esc that closes a list arrives as Alt and that letter.
        return key.startswith("alt+") and not self._offered and key in self.active_bindings

    def _refuse(self, reason: str) -> None:
        if reason:
            self.say(reason, "error")

    def _works_the_offer(self, key: str) -> bool:
        """Nothing is chosen until Down is pressed, so Enter never takes a completion by surprise."""
        if key == "down":
            self._chosen = 0 if self._chosen is None else min(self._chosen + 1, len(self._offered) - 1)
        elif key == "up" and self._chosen is not None:
            self._chosen = self._chosen - 1 if self._chosen else None
        elif key == "escape":
            self._offer(())
        else:
            if self._chosen is not None and key in ("enter", "tab", "right", "ctrl+n", "ctrl+s"):
                self.editor.take(self._offered[self._chosen])
                self._offer(())
            return False
        return True

    def _offer(self, choices: Sequence[Choice]) -> None:
        self._offered, self._chosen = choices[:_MOST_OFFERED], None
        if self._completing:
            self._completing.stop()
            self._completing = None

    def _complete_soon(self) -> None:
        # The list stays while the next one is looked for, so that it does not flicker.
        work = self.editor.completions()
        self._offer(self._offered if work else ())
        if work is None:
            return
        editor, changes, at = self.editor, self.editor.changes, self.editor.at

        def offer(choices: Sequence[Choice]) -> None:
            current = (self.editor, editor.changes, editor.at) == (editor, changes, at)
            if current and self._completing is timer and self._chosen is None:
                self._offer(choices)
                self.redraw()

        timer = self._completing = self.set_timer(
            _COMPLETION_DELAY, lambda: self.background(work, offer, group="completion")
        )

    async def leave_row(self) -> bool:
        """Have the row checked, and offer what the editor suggests if it is not accepted."""
        accepted = await self.editor.leave()
        if not accepted:
            self.app.bell()
            self._offer(self.editor.row.alternatives)
        return accepted

    async def action_advance(self) -> None:
        if await self.leave_row():
            if self.editor.at == len(self.editor.rows) - 1:
                self.at_the_end()
            else:
                self._go(self.editor.at + 1)

    def at_the_end(self) -> None:
        self.say(_("This is the last field. Ctrl+S saves."))

    async def action_move(self, rows: int) -> None:
        if not await self.editor.leave():
            # The arrows always move, but only Enter overrules an objection.
            self.editor.amend(self.editor.at, settled=False)
        self._go(self.editor.at + rows)

    async def action_step(self, step: int) -> None:
        cursor = self._sheet.cursor_one_line_away(self.editor.line, step)
        if cursor is None:
            await self.action_move(step)
        else:
            self.editor.line = self.editor.line.at(cursor)

    def _go(self, at: int) -> None:
        self._message = None
        self.editor.go(at)

    async def on_mouse_down(self, event: MouseDown) -> None:
        if event.widget is self._sheet:
            at = self._sheet.row_at(event.screen_y - self._sheet.content_region.y)
            await self._point(0 if at is None else at - self.editor.at)

    async def on_mouse_scroll_up(self, _event: MouseScrollUp) -> None:
        await self._point(-1)

    async def on_mouse_scroll_down(self, _event: MouseScrollDown) -> None:
        await self._point(1)

    async def _point(self, rows: int) -> None:
        self._offer(())
        await self.action_move(rows)
        self.redraw()

    async def action_add(self) -> None:
        if await self.leave_row():
            self._refuse(self.editor.add())

    def action_remove(self) -> None:
        self._refuse(self.editor.remove())

    def action_shift(self, step: int) -> None:
        self._refuse(self.editor.shift(step))

    def action_undo(self) -> None:
        if not self.editor.undo():
            self.say(_("Nothing to undo."), "warning")

    def action_redo(self) -> None:
        if not self.editor.redo():
            self.say(_("Nothing to redo."), "warning")

    async def action_mend(self) -> None:
        await self.editor.leave()
        at = self.editor.mendable()
        if at is None:
            self.say(_("There is nothing here that can be mended by itself."), "warning")
            return
        self._go(at)
        if self.editor.row.alternatives:
            self._offer(self.editor.row.alternatives)
            self._chosen = 0
        else:
            await self.editor.mend()

    def action_lookup(self) -> None:
        from screens.form.pick import Pick

        lookup = self.editor.lookup()
        if lookup is None:
            self.say(_("This field has no list."), "warning")
        else:
            self.ask(Pick(*lookup), self._picked)

    async def _picked(self, choice: Choice) -> None:
        self.editor.take(choice)
        await self.editor.taken()

    def action_help(self) -> None:
        if not self.editor.has_help():
            super().action_help()
            return
        from screens.form.help import FieldHelp

        self.ask(FieldHelp(self.editor.row.label, self.editor.help, self.MANUAL), self.take)

    def ask(self, screen: Screen[Any], then: Callable[[Any], object]) -> None:
        async def answered(answer: object) -> None:
            if answer and isawaitable(result := then(answer)):
                await result
            self.redraw()

        self.app.push_screen(screen, answered)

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
        self._sheet.show(self.editor, self._offered, self._chosen)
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
        if self._offered and not lines:
            lines = [((_("↓ and Enter take one from the list. Esc closes it."), "muted"),)]
        return [*(lines or [()]), ((fitted(self.editor.hint(), width), "text"),)]
