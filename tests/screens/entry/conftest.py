from contextlib import asynccontextmanager

import pytest

from screens.app import Asiento
from screens.entry.screen import EntryScreen


@pytest.fixture
def entry(catalogue):
    """Runs the application on an entry screen; gives the pilot and the screen."""

    @asynccontextmanager
    async def running(*arguments, size=(80, 24), on=catalogue, **options):
        screen = EntryScreen(*arguments, **options)
        async with Asiento(on, screen).run_test(size=size) as pilot:
            yield pilot, screen

    return running
