import ast
import asyncio
import re
from collections import defaultdict

import pytest
from babel.messages.pofile import read_po

from tests.support import ROOT
from workstation.language import M_, _, set_language, translations

MARKERS = {"_": 1, "N_": 1, "M_": 1, "ngettext": 2}
SOURCES = sorted(path for package in ("workstation", "screens") for path in (ROOT / package).rglob("*.py"))
AREAS = sorted({path.parent for path in SOURCES})


def messages(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            for argument in node.args[: MARKERS.get(node.func.id, 0)]:
                if isinstance(argument, ast.Constant):
                    yield argument.value


@pytest.mark.parametrize("area", AREAS, ids=lambda area: str(area.relative_to(ROOT)))
def test_every_message_is_in_spanish(area):
    spanish = translations("es")
    missing = [m for path in area.glob("*.py") for m in messages(path) if not spanish.get(m)]
    assert not missing, "\n".join(dict.fromkeys(missing))


def test_translations_keep_their_placeholders():
    def names(text):
        return set(re.findall(r"{(\w+)", text))

    assert [english for english, text in translations("es").items() if names(english) != names(text)] == []


def test_a_message_has_one_translation():
    found = defaultdict(set)
    for source in (ROOT / "data" / "locale" / "es").glob("*.po"):
        with source.open("rb") as stream:
            for message in read_po(stream):
                if message.id:
                    found[message.id].add(message.string)
    assert {english: texts for english, texts in found.items() if len(texts) > 1} == {}


def test_a_stored_message_is_read_in_the_language_of_the_day():
    message = M_("There is no record {number}.", number=7)
    assert str(message) == "There is no record 7."
    set_language("es")
    assert str(message) == "No existe el registro 7."
    assert _("Help") == "Ayuda"


async def test_two_requests_at_once_each_keep_their_language():
    both_have_chosen = asyncio.Barrier(2)

    async def request(code):
        set_language(code)
        await both_have_chosen.wait()
        return await asyncio.to_thread(_, "Help")

    assert await asyncio.gather(request("es"), request("en")) == ["Ayuda", "Help"]
