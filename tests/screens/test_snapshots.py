"""The main screens at 80x24, on the sample catalogue of a fixed day."""

import shutil
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine

from screens.app import Asiento
from tests.screens.keyboard import key
from tests.support import until
from workstation.commands.sample import make_sample
from workstation.language import set_language
from workstation.store.catalogue import Catalogue

pytestmark = pytest.mark.file_only

# Each step is the keys to press from the menu, then a text that shows when they have had their effect.
WALKS = {
    "menu": [("", "64 records")],
    "worksheets": [("n", "Thesis")],
    "entry": [("n1", "Title*")],
    "consult": [("crulfo<enter>", "Published")],
    "browse": [("c<f2>lit", "Literatura")],
    "print": [("p", "Cien años")],
    "export": [("e", "Records to write")],
    "held": [("h", "PEDRO PARAMO.")],
    "merge": [("h<enter>", "Equal fields")],
    "authorities": [("a", "Subdivisions")],
    "headings": [("ahbibliot", "Bodies · established")],
    "provisional": [("ap", "headings ·"), ("<space>", "✓")],
    "findings": [("kc", "Where")],
    "review": [("kr<enter>", "Not revised")],
    "orders": [("qo<down>", "Enter turns")],
    "question": [("qo<down>", "Enter turns"), ("<down><delete>", "Cancel order")],
    "desk": [("rd", "Scan a card"), ("L001<enter>1001<enter>1007<enter>", "Not done")],
    "check-in": [("jc", "Boletín mensual"), ("<enter>", "Holdings: v.1"), ("", "v.3:n.9")],
    "history": [("t", "records.mrk")],
    "first-account": [("fa", "N makes the first"), ("neva<enter>a password", "••••••••••")],
    "es-menu": [("", "64 registros")],
    "es-funds": [("<down><down><enter><down><enter>", "Biblioteca Central")],
}


@pytest.fixture(scope="module")
def sample_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("sample") / "sample.asiento"
    day = datetime(2026, 3, 16, 10, 30, tzinfo=ZoneInfo("UTC"))
    with time_machine.travel(day, tick=False), pytest.MonkeyPatch.context() as patch:
        patch.setenv("LOGNAME", "ana")
        patch.delenv("NO_COLOR", raising=False)
        set_language("en")
        make_sample(path)
        yield path


@pytest.mark.parametrize("name", WALKS)
def test_screen(name, snap_compare, sample_path, catalogue_path):
    async def walk(pilot):
        app = pilot.app
        for keys, text in WALKS[name]:
            await key(pilot, keys)
            await until(pilot, text)
            await until(pilot, lambda: all(w.is_finished for w in app.workers if w.node is app.screen))
        # Reading the text draws a dialog over whichever screen was drawn last.
        app.screen.refresh()

    set_language("es" if name.startswith("es-") else "en")
    shutil.copy(sample_path, catalogue_path)
    with Catalogue.open(catalogue_path) as catalogue:
        assert snap_compare(Asiento(catalogue), terminal_size=(80, 24), run_before=walk)
