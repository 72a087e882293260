"""Real parts for tests: shared data, outside judges, stored records and the running application."""

import asyncio
import lzma
import shutil
import sys
import time
from pathlib import Path

import pytest

from workstation.holdings import writing
from workstation.record.marc import Record
from workstation.store import records

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
PROGRAM = ("-c", "from screens.main import main; main()")
"""The arguments that make Python run `asiento` in a process of its own."""


def shared(*parts):
    path = SHARED.joinpath(*parts)
    if not path.exists():
        pytest.skip(f"the shared data has no {'/'.join(parts)}")
    return path


def refused_by_the_tables(match=None):
    """For a statement that breaks a constraint, on either engine."""
    kinds = [sys.modules[driver].IntegrityError for driver in ("sqlite3", "psycopg") if driver in sys.modules]
    return pytest.raises(tuple(kinds), match=match)


def judge(program):
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    return program


def real_marc(count):
    """The bytes of the first records of the large shared file."""
    with lzma.open(shared("data", "records", "gpo-20000.mrc.xz")) as stream:
        return b"".join((length := stream.read(5)) + stream.read(int(length) - 5) for _ in range(count))


def put(catalogue, *given):
    """Store records, given as such or as lines, without the checks of intake. Returns their numbers."""
    made = [Record.from_lines(record) if isinstance(record, str) else record for record in given]
    return writing.add(catalogue, [records.entry_of(record) for record in made], "imported")


def screen_text(app):
    """What a person would read on the terminal."""
    return "\n".join(strip.text for strip in app.screen._compositor.render_strips())


async def until(pilot, condition):
    """Wait until a condition holds or a text is on the screen. The limit only ends a test that hangs."""
    holds = condition if callable(condition) else lambda: condition in screen_text(pilot.app)
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline, f"never came: {condition}\n{screen_text(pilot.app)}"
        await asyncio.sleep(0.02)
    await pilot.pause(0)


async def type_text(pilot, text):
    """Send keys in a burst, as a fast typist or a barcode reader does; far quicker than `pilot.press`."""
    from textual.events import Key
    from textual.keys import _character_to_key

    for character in text:
        pilot.app.post_message(Key("space" if character == " " else _character_to_key(character), character))
    await pilot.pause()
