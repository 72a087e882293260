"""Typing at the screens that take their keys in order."""

import asyncio
import re

from textual.events import Key, Paste
from textual.keys import _character_to_key


async def key(pilot, keys):
    """Send `Title<enter>Author<ctrl+s>` in one burst, and wait until the last key has had its effect."""
    for name, character in re.findall(r"<([a-z0-9+]+)>|(.)", keys):
        pilot.app.post_message(Key(name, None) if name else Key(_character_to_key(character), character))
    await _dealt_with(pilot)


async def paste(pilot, text):
    pilot.app.post_message(Paste(text))
    await _dealt_with(pilot)


async def _dealt_with(pilot):
    done = asyncio.Event()
    pilot.app.call_later(done.set)
    while not done.is_set() and pilot.app.is_running and not pilot.app._exit:
        await asyncio.sleep(0.005)


async def fill(pilot, **values):
    """Key these fields of the form that is open."""
    for name, texts in values.items():
        await go_to(pilot, name)
        await key(pilot, "<ctrl+n>".join([texts] if isinstance(texts, str) else texts) + "<enter>")


async def go_to(pilot, name):
    form = pilot.app.screen.form
    rows = form.places(name)[0] - form.at
    await key(pilot, "<tab>" * rows + "<shift+tab>" * -rows)
    assert form.row.name == name
