"""The clipboard: the desktop's where it can be reached, and otherwise the application's own."""

import asyncio
import os
from typing import Any

from textual.app import App

_PATIENCE_SECONDS = 2


async def copy(app: App[Any], text: str) -> None:
    # This also offers it to the terminal, which is the only way to a clipboard across SSH.
    app.copy_to_clipboard(text)
    await _on_the_desktop(app, "copy", text)


async def copied(app: App[Any]) -> str:
    return await _on_the_desktop(app, "paste") or app.clipboard


async def _on_the_desktop(app: App[Any], verb: str, *arguments: str) -> Any:
    if app.is_headless or "SSH_CONNECTION" in os.environ:
        # This machine's desktop is not that of the person at the keyboard.
        return None
    import pyperclip

    try:
        return await asyncio.wait_for(
            asyncio.to_thread(getattr(pyperclip, verb), *arguments), _PATIENCE_SECONDS
        )
    except pyperclip.PyperclipException, OSError, UnicodeError:
        return None
