"""The form: a widget that turns keys into an editor's moves, alone on its page or beside other things."""

import asyncio
from collections.abc import Callable, Sequence
from inspect import isawaitable
from typing import ClassVar

from textual.await_complete import AwaitComplete
from textual.binding import Binding, BindingType
from textual.events import Click, Key, MouseDown, MouseEvent, MouseMove, MouseScrollDown, MouseScrollUp, Paste
from textual.worker import Worker

from screens.form.editor import Choice, Editor, Remark
from screens.form.line import COPIES, EDITS
from screens.form.sheet import Sheet
from screens.in_order import TakesKeys, character_of
from workstation.checks.finding import Severity
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.record.text import fold
lazy from screens import clipboard

_COMPLETION_DELAY = 0.12
_LEFT_BUTTON = 1


class Form(Sheet, TakesKeys, can_focus=True):
    """`changed` is called after a key that changed a row, and `submit` on Enter, which otherwise moves on.

    Call `redraw` after changing the editor from outside. A subclass may supply `editor` itself.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f2", "choices", N_("List")),
        Binding("down", "app.focus_next"),
    ]

    def __init__(
        self,
        editor: Editor | None,
        changed: Callable[[], object] | None = None,
        submit: Callable[[], object] | None = None,
    ) -> None:
        super().__init__()
        if editor:
            self.editor = editor
        self.offered: Sequence[Choice] = ()
        self.chosen: int | None = None
        self._changed, self._submit = changed, submit
        self._completing: Worker[None] | None = None
        self._sought = ""
        """What has been typed since a fixed list was opened."""
        self._has_list = self._dragging = False

    def say(self, text: str, severity: Severity = "note") -> None:
        if text:
            self.app.notify(text, severity="warning")

    def complain(self, text: str) -> None:
        """Say under the current row why what was typed was refused."""
        self.editor.amend(self.editor.at, remarks=(Remark("error", text),))
        self.redraw()

    def redraw(self) -> None:
        if self.is_attached:
            self.show(self.editor, self.offered, self.chosen)
            if self._has_list != (has_list := self.editor.row.box.has_list):
                self._has_list = has_list
                self.refresh_bindings()

    def on_lines_resized(self) -> None:
        self.redraw()

    def watch_has_focus(self, _has_focus: bool) -> None:
        if self.screen.focused is not self:
            self.offer(())
        self.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "choices" or self.editor.row.box.has_list

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return key in EDITS or (character is not None and character.isprintable())

    def arrive(self, backwards: bool) -> None:
        self.editor.place(len(self.editor.rows) - 1 if backwards else 0)
        self.redraw()

    async def typed(self, event: Key | Paste) -> bool:
        changes = self.editor.changes
        taken = await self.work(event)
        self._tell(changes)
        return taken

    def _tell(self, changes: int) -> None:
        if self._changed and self.editor.changes != changes:
            self._changed()
        self.redraw()

    async def work(self, event: Key | Paste) -> bool:
        """Give a key its effect, without drawing it. False if it has none here."""
        editor = self.editor
        before = editor.row.text
        if isinstance(event, Paste):
            editor.paste(event.text)
            await editor.settle_others()
        elif self.offered and self._works_the_offer(event.key):
            return True
        elif event.key in COPIES:
            return await self._copy(event.key)
        elif event.key in EDITS:
            self.refuse(editor.press(event.key))
        elif (character := character_of(event)) and not self._is_command(event.key):
            if self.offered and editor.row.box.has_list:
                self._seek(character)
            else:
                self.refuse(editor.type(character))
        else:
            self.offer(())
            return await self._command(event.key)
        if editor.row.text != before:
            self._complete_soon()
        return True

    async def _copy(self, key: str) -> bool:
        if text := self.screen.get_selected_text():
            await clipboard.copy(self.app, text)
        elif text := self.editor.line.selected:
            await clipboard.copy(self.app, text)
            self.offer(())
            self.refuse(self.editor.press(key))
        else:
            self.say(_("Nothing is selected. Ctrl+A selects the field; Ctrl+Q quits."), "warning")
        return True

    def _is_command(self, key: str) -> bool:
        # A letter right after the Esc that closes a list arrives as Alt and that letter.
        return key.startswith("alt+") and not self.offered and key in self.screen.active_bindings

    def refuse(self, reason: str) -> None:
        if reason:
            self.say(reason, "error")

    async def _command(self, key: str) -> bool:
        editor = self.editor
        if key == "enter" and editor.row.box.has_list:
            self.action_choices()
        elif key == "enter" and self._submit:
            if isawaitable(done := self._submit()) and not isinstance(done, AwaitComplete):
                await done
        elif key in ("enter", "tab"):
            return not await self.leave_row() or await self.move(editor.at + 1)
        elif key == "shift+tab":
            return await self.move(editor.at - 1)
        elif key in ("up", "down"):
            return await self.step(1 if key == "down" else -1)
        elif key in ("shift+up", "shift+down"):
            return self._select_line(1 if key == "shift+down" else -1)
        elif key == "ctrl+z":
            self.say("" if editor.undo() else _("Nothing to undo."), "warning")
        elif key == "ctrl+y":
            self.say("" if editor.redo() else _("Nothing to redo."), "warning")
        else:
            return False
        return True

    def _works_the_offer(self, key: str) -> bool:
        """Nothing is chosen until Down is pressed, so Enter never takes a completion by surprise."""
        if key == "down":
            self.chosen = 0 if self.chosen is None else min(self.chosen + 1, len(self.offered) - 1)
        elif key == "up" and self.chosen is not None:
            self.chosen = self.chosen - 1 if self.chosen else 0 if self.editor.row.box.has_list else None
        elif key == "escape":
            self.offer(())
        elif self.chosen is not None and key in ("enter", "tab", "right", "ctrl+n", "ctrl+s"):
            self.editor.take(self.offered[self.chosen])
            self.offer(())
            # Enter would open a fixed list again; and Tab stays in a box that may hold several headings.
            box = self.editor.row.box
            return key in ("enter", "right") if box.has_list else key == "tab" and box.complete is not None
        else:
            return False
        return True

    def _seek(self, character: str) -> None:
        self._sought += character
        found = (at for at, choice in enumerate(self.offered) if fold(self._sought) in fold(choice.label))
        self.chosen = next(found, self.chosen)

    def offer(self, choices: Sequence[Choice]) -> None:
        """List these under the row, and stop looking for others."""
        self.offered, self.chosen = choices, None
        if self._completing:
            self._completing.cancel()
            self._completing = None

    def _complete_soon(self) -> None:
        # The list stays while the next one is looked for, so that it does not flicker.
        editor, work = self.editor, self.editor.completions()
        asked = editor, editor.changes, editor.at
        self.offer(self.offered if work else ())

        async def complete() -> None:
            await asyncio.sleep(_COMPLETION_DELAY)
            try:
                choices = await asyncio.to_thread(work or tuple)
            except AsientoError as error:
                self.refuse(str(error))
                choices = ()
            if (self.editor, editor.changes, editor.at) == asked and self.chosen is None:
                self.offered = choices
                self.redraw()

        if work:
            self._completing = self.run_worker(complete, group="completion")

    async def leave_row(self) -> bool:
        """Have the row checked, and offer what the editor suggests if it is not accepted."""
        accepted = await self.editor.leave()
        if not accepted:
            self.app.bell()
            self.offer(self.editor.row.alternatives)
        return accepted

    async def move(self, at: int) -> bool:
        """Go to a row, or as near as there is one. False if there is none."""
        editor = self.editor
        if not await editor.leave():
            # The arrows always move, but only Enter overrules an objection.
            editor.amend(editor.at, settled=False)
        exists = 0 <= at < len(editor.rows)
        self.go(at)
        return exists

    def go(self, at: int) -> None:
        self.editor.go(at)

    async def step(self, step: int) -> bool:
        """One line up or down: within a long text, or to the next label at the margin."""
        editor = self.editor
        if (cursor := self.cursor_one_line_away(editor.line, step)) is not None:
            editor.line = editor.line.at(cursor)
            return True
        stops = [at for at, row in enumerate(editor.rows) if row.box.is_stop]
        line = next(at for at in range(editor.at, -1, -1) if not (at and editor.rows[at].box.beside))
        ahead = [at for at in stops[::step] if (at - line) * step > 0]
        await self.move(ahead[0] if ahead else editor.at)
        return bool(ahead)

    def _select_line(self, step: int) -> bool:
        """False in a text of one line, where the page may have another use for the key."""
        line = self.editor.line
        cursor = self.cursor_one_line_away(line, step)
        if cursor is None and self.cursor_one_line_away(line, -step) is None:
            return False
        self.editor.line = line.selecting_to(
            (len(line.text) if step > 0 else 0) if cursor is None else cursor
        )
        return True

    async def on_mouse_down(self, event: MouseDown) -> None:
        if event.button != _LEFT_BUTTON:
            return
        editor, changes = self.editor, self.editor.changes
        try:
            if (place := self.offer_at(event.y)) is not None and place < len(self.offered):
                editor.take(self.offered[place])
                self.offer(())
                await editor.taken()
            elif spot := self.spot(editor, event.x, event.y):
                await self._point(*spot, selecting=event.shift)
        except AsientoError as error:
            self.refuse(str(error))
        self._tell(changes)

    async def _point(self, at: int, cursor: int | None, selecting: bool) -> None:
        editor, was_here = self.editor, at == self.editor.at
        self.offer(())
        if not was_here:
            await self.move(at)
        if editor.row.box.tick:
            editor.type(" ")
        elif editor.row.box.choices:
            self.action_choices()
        elif cursor is not None:
            line, cursor = editor.line, min(cursor, len(editor.row.text))
            editor.line = line.selecting_to(cursor) if selecting and was_here else line.at(cursor)
            self._dragging = True

    def on_mouse_move(self, event: MouseMove) -> None:
        self._dragging &= event.button == _LEFT_BUTTON
        spot = self.spot(self.editor, event.x, event.y) if self._dragging else None
        if spot and spot[0] == self.editor.at:
            self.editor.line = self.editor.line.selecting_to(spot[1] or 0)
            self.redraw()

    def on_click(self, event: Click) -> None:
        if event.chain > 1 and self._dragging:
            line = self.editor.line
            self.editor.line = line.selecting_word() if event.chain == 2 else EDITS["ctrl+a"](line)
            self.redraw()
        self._dragging = False

    def on_mouse_scroll_down(self, event: MouseScrollDown) -> None:
        self._turn(event, "down")

    def on_mouse_scroll_up(self, event: MouseScrollUp) -> None:
        self._turn(event, "up")

    def _turn(self, event: MouseEvent, key: str) -> None:
        if self.offered:
            event.stop()
            self._works_the_offer(key)
            self.redraw()

    def action_choices(self) -> None:
        row = self.editor.row
        self.offer(row.box.choices)
        self._sought = ""
        self.chosen = [choice.label for choice in self.offered].index(row.text)
        self.redraw()
