"""What pages and dialogs share: they take keys in the order they were typed, and answer once.

Textual sends a key to the focused widget's queue and runs priority bindings at once, so in a burst Ctrl+S
or a change of focus overtakes the letters before it. The application hands keys to the screen from its
own queue instead, and waits for each one to be dealt with.
"""

import asyncio
import unicodedata
from functools import partial
from typing import Any

from textual.await_complete import AwaitComplete
from textual.events import Key, Paste
from textual.screen import Screen
from textual.widget import Widget

from workstation.errors import AsientoError
from workstation.language import _
lazy from screens import clipboard

# Terminals with the kitty protocol report these as keys of their own.
_MODIFIERS = {
    *(f"{side}_{name}" for side in ("left", "right") for name in ("shift", "control", "alt", "super")),
    "caps_lock", "num_lock", "iso_level3_shift",
}  # fmt: skip


def character_of(event: Key) -> str:
    """What the key writes, if anything. Joiners and no-break spaces are text, though not `printable`."""
    character = event.character or ""
    return "" if any(unicodedata.category(part) == "Cc" for part in character) else character


class TakesKeys(Widget):
    """A widget that is handed each key while it has the focus, before the bindings are tried."""

    async def typed(self, event: Key | Paste) -> bool:
        raise NotImplementedError

    def arrive(self, backwards: bool) -> None:
        """Called when Tab or Shift+Tab brings the focus to it."""


class OrderedScreen[R](Screen[R]):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.awaited: set[object] = {"front"}
        """One token for each thing that the next key waits for. The first is coming to the front."""
        self._left = asyncio.Event()
        self._answer: R | None = None

    def on_screen_resume(self) -> None:
        self.awaited.discard("front")

    def on_screen_suspend(self) -> None:
        self.awaited.add("front")

    def delays(self, event: Key | Paste) -> bool:
        """Whether this key is meant for something that is not on the screen yet."""
        return bool(self.awaited) and not (isinstance(event, Key) and event.key == "ctrl+q")

    async def take(self, event: Key | Paste) -> None:
        if isinstance(event, Key) and event.key == "ctrl+j":
            # Enter typed before the application had the terminal, or sent by a barcode reader.
            event = Key("enter", "\r")
        if isinstance(event, Key) and event.key in _MODIFIERS:
            return
        try:
            if isinstance(event, Key) and event.key in ("ctrl+v", "shift+insert"):
                await self.take(Paste(await self._copied()))
            elif not await self.typed(event) and isinstance(event, Key):
                await self.run_key(event.key)
                if event.key in ("tab", "shift+tab") and isinstance(self.focused, TakesKeys):
                    self.focused.arrive(backwards=event.key != "tab")
        except AsientoError as error:
            self.complain(error)

    async def _copied(self) -> str:
        if text := await clipboard.copied(self.app):
            return text
        raise AsientoError(_("Nothing has been copied here. Ctrl+Shift+V pastes from other programs."))

    async def typed(self, event: Key | Paste) -> bool:
        """Deal with a key or a paste. False leaves it to the bindings."""
        return isinstance(self.focused, TakesKeys) and await self.focused.typed(event)

    async def run_key(self, key: str) -> bool:
        # A command's letter works with Caps Lock on.
        bindings = self.active_bindings
        active = bindings.get(key) or bindings.get(key.lower())
        if active and active.enabled and await self.app.run_action(active.binding.action, active.node):
            return True
        if action := {"ctrl+q": "quit", "ctrl+c": "help_quit"}.get(key):
            await self.app.run_action(action)
        return False

    def complain(self, error: AsientoError | str) -> None:
        """Show a refusal. Every refusal comes here, whether from a key, an answer or work in a thread."""
        self.app.notify(str(error), title=_("Not done"), severity="error", timeout=10)

    def dismiss(self, result: R | None = None) -> AwaitComplete:
        """Textual's own pops whichever screen is on top, so a doubled Enter or Esc would close two."""
        if self._left.is_set():
            return AwaitComplete()
        if not self.is_active:
            # Another screen is over this one, such as the question about quitting.
            self.set_timer(0.05, partial(self.leave_with, result))
            return AwaitComplete()
        self._answer = result
        self._left.set()
        return super().dismiss(result)

    def leave_with(self, result: R | None) -> None:
        """`dismiss` for use as a callback: Textual would await what that returns, and refuse to."""
        self.dismiss(result)

    async def answer_given(self) -> R | None:
        await self._left.wait()
        return self._answer
