"""Screens that take their keys strictly in the order they were typed.

Textual sends a key to the focused widget's queue and runs priority bindings at once, so in a burst Ctrl+S
or a change of focus overtakes the letters before it. The application hands keys to these screens from its
own queue instead, and waits for each one to be dealt with.
"""

import unicodedata
from typing import Any

from textual.events import Key, Paste
from textual.screen import Screen

from screens.dialogs import Confirm
from workstation.errors import AsientoError
from workstation.language import _

# Terminals with the kitty protocol report these as keys of their own.
_MODIFIERS = {
    *(f"{side}_{name}" for side in ("left", "right") for name in ("shift", "control", "alt", "super")),
    "caps_lock", "num_lock", "iso_level3_shift",
}  # fmt: skip


def character_of(event: Key) -> str:
    """What the key writes, if anything. Joiners and no-break spaces are text, though not `printable`."""
    character = event.character or ""
    return "" if any(unicodedata.category(part) == "Cc" for part in character) else character


class InOrder(Screen[Any]):
    """Name it last among the bases: Textual takes styles from the first."""

    AUTO_FOCUS = ""

    async def take(self, event: Key | Paste) -> None:
        if isinstance(event, Key) and event.key == "ctrl+j":
            # Enter typed before the application had the terminal, or sent by a barcode reader.
            event = Key("enter", "\r")
        if isinstance(event, Key) and event.key in _MODIFIERS:
            return
        try:
            if not await self.typed(event) and isinstance(event, Key):
                await self.run_key(event.key)
        except AsientoError as error:
            self.refused(error)

    async def typed(self, event: Key | Paste) -> bool:
        """Deal with a key or a paste. False leaves it to the bindings."""
        return False

    async def run_key(self, key: str) -> bool:
        active = self.active_bindings.get(key)
        if active is None and key == "ctrl+q":
            await self.app.run_action("quit")
        elif active is not None and active.enabled:
            return await self.app.run_action(active.binding.action, active.node)
        return False

    def refused(self, error: AsientoError) -> None:
        self.app.notify(str(error), title=_("Not done"), severity="error", timeout=10)


class Question(Confirm, InOrder):
    """Yes or no."""
