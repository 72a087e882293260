"""Whatever is pressed, the screen goes on and its draft holds what it shows."""

import random

import pytest

from screens.in_order import OrderedScreen
from tests.screens.keyboard import key, paste
from tests.support import put, until
from workstation.intake import drafts
from workstation.store import records

KEYS = [
    *["<enter>", "<down>", "<up>"] * 4, "<tab>", "<shift+tab>", "<pagedown>", "<ctrl+home>", "<ctrl+end>",
    "<left>", "<home>", "<ctrl+left>", "<backspace>", "<delete>", "<ctrl+w>", "<ctrl+u>", "<ctrl+n>",
    "<ctrl+d>", "<ctrl+up>", "<ctrl+down>", "<ctrl+z>", "<ctrl+y>", "<ctrl+s>", "<f2>", "<f3>", "<f4>",
    "<f5>", "<f6>", "<f7>", "<f8>", "<alt+l>", "<alt+k>", "<alt+w>", "<alt+n>", "<alt+r>", "a", "1", " ",
    "$", "#", "--", "[b]", "日", "\u0301", "Partos", "650 #4 $a X", "008 ", "LDR ", "sp",
]  # fmt: skip
PASTES = ["", "\n", "uno\ndos", "245 00 $a Uno\nLDR x\n", "\x1f\x1e\x00", "x" * 300]


@pytest.mark.parametrize("seed", range(3))
async def test_no_run_of_keys_breaks_the_screen(entry, catalogue, seed):
    chance = random.Random(seed)
    put(catalogue, "245 00 $a Partos.\n500 ## $a Nota\n852 ## $p 1")
    editing = records.get(catalogue, 1) if seed % 3 == 0 else None
    async with entry(chance.choice(["book", "article"]), editing=editing) as (pilot, screen):
        for _step in range(200):
            assert isinstance(pilot.app.screen, OrderedScreen)
            if pilot.app.screen is not screen and chance.random() < 0.3:
                await key(pilot, "<escape>")
            elif chance.random() < 0.04:
                await paste(pilot, chance.choice(PASTES))
            else:
                await key(pilot, chance.choice(KEYS))
            assert screen.editor.line.text == screen.editor.row.text
        if pilot.app.screen is not screen:
            await key(pilot, "<escape>")
        await key(pilot, "<ctrl+end><end>1")
        await until(pilot, lambda: screen.is_active)
        draft, unsaved = screen.desk.draft(screen._drafter.name), screen.has_unsaved_work()
        screen.keep_work()
    assert (draft in drafts.abandoned(catalogue)) == unsaved
