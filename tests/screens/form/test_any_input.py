"""No run of keys and clicks, at any size, breaks a form that shares its page."""

import random

import pytest
from textual.events import MouseDown, MouseMove, MouseScrollDown, MouseUp

from screens.app import Asiento
from screens.consult.reader import ReaderScreen
from screens.form.line import EDITS
from screens.printing.screen import PrintScreen
from tests.screens.keyboard import key, paste
from tests.support import put

NAMED = [
    *EDITS,
    *["tab", "tab", "tab", "shift+tab", "up", "down", "down", "shift+up", "ctrl+z", "ctrl+y", "ctrl+v"],
]
KEYS = [*(f"<{name}>" for name in NAMED), *"Ru 1;日", "Rulfo " * 9]


@pytest.mark.parametrize("size", [(80, 24), (30, 9)])
@pytest.mark.parametrize("screen", [ReaderScreen, PrintScreen])
async def test_the_page_stays_open(catalogue, screen, size):
    put(catalogue, "100 1# $a Rulfo, Juan.\n245 10 $a El llano en llamas")
    dice = random.Random(size[0])
    async with Asiento(catalogue, page := screen()).run_test(size=size) as pilot:
        await key(pilot, "<end>")
        for _round in range(20):
            y = dice.randrange(1, 7)
            for event in (MouseDown, MouseMove, MouseUp, MouseScrollDown):
                pilot.app.post_message(event(None, dice.randrange(size[0]), y, 0, 0, 1, False, False, False))
            await key(pilot, "".join(dice.choices(KEYS, k=8)))
            await paste(pilot, dice.choice(["", "12", "a\n\u0303b"]))
        assert page in pilot.app.screen_stack
    assert not pilot.app.failure
