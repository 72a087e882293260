"""Each worksheet keyed under each code and in each language, compared whole and judged by marclint."""

import re
import subprocess
from pathlib import Path

import pytest

from screens.app import Asiento
from screens.entry.batch import Batch
from tests.screens.keyboard import fill, key
from tests.support import judge, until
from workstation.formats.files import read_file, write_records
from workstation.formats.outgoing import outgoing
from workstation.intake.saving import save
from workstation.keying.records import make_record, values_of, worksheet_for
from workstation.profile.editing import with_settings
from workstation.profile.shipped import shipped_profile
from workstation.settings.profile import change_profile
from workstation.store import records

MEETING = {
    "meeting": "Congreso Uruguayo de Pediatría", "meeting_number": "12", "meeting_year": "1985",
    "meeting_place": "Montevideo",
}  # fmt: skip
KEYED = {
    "book": {
        "title": "El principito", "authors": "Saint-Exupéry, Antoine de, 1900-1944", "place": "Buenos Aires",
        "publisher": "Emecé", "year": "c1951", "pages": "xii, 91", "isbn": "978-0-306-40615-7 (rústica)",
        "descriptors": ["Zapata, Emiliano, 1879-1919", "México -- Historia", "Amistad"], "edition": "2",
        "series": "Breviarios ; 64", "contributors": "Carril, Bonifacio del ; tr", "class_number": "843.912",
        "illustrations": "i", "size": "23", "references": "y", "original_title": "Le petit prince",
        "original_language": "fr", "traced_series": "=",
    },
    "book-part": {
        "title": "El parto gemelar", "authors": "Ruiz, Ana", "host_title": "Obstetricia",
        "host_imprint": "Montevideo : Delta, 1986", "host_pages": "401-420", "year": "1986",
    },
    "conference": {
        "title": "Actas del congreso", **MEETING, "bodies": "Sociedad Uruguaya de Pediatría", "place": "s.l.",
        "publisher": "s.n.", "year": "198-", "pages": "2 v.", "part_number": "Tomo 2",
        "part_name": "Ponencias",
    },
    "conference-paper": {
        "title": "Bajo peso al nacer", "authors": "Ruiz, Ana", **MEETING, "host_title": "Actas",
        "host_pages": "15-22", "year": "1986", "call_number": "618 C7", "descriptors": "Prematuros",
    },
    "thesis": {
        "title": "La lactancia en prematuros", "authors": "Ruiz, Ana", "degree": "Doctorado",
        "institution": "Universidad de la República", "contributors": "Soto, Luis", "place": "Montevideo",
        "year": "1990", "pages": "120 h.", "held": "microfiche",
    },
    "article": {
        "title": "The growth of twins", "authors": ["Ruiz, Ana", "Soto, L. M.", "Paz, Eva", "Gil, Ivo"],
        "host_title": "Pediatrics", "year": "1988", "volume": "81", "issue": "3", "host_pages": "33-41",
        "host_issn": "0031-4005", "country": "ilu", "held": "offprint",
    },
    "report": {
        "title": "Mortalidad perinatal en América", "bodies": "Uruguay. Ministerio de Salud Pública",
        "report_numbers": "CLAP-1100", "place": "Montevideo", "year": "2019", "pages": "40", "held": "online",
        "url": "www.example.org/1100",
    },
    "handout": {
        "title": "Cuidados del recién nacido", "authors": "Juana Inés de la Cruz, Sor", "place": "s.l.",
        "year": "s.f.", "pages": "[4]",
    },
    "serial": {
        "title": "Archivos de pediatría del Uruguay", "bodies": "Sociedad Uruguaya de Pediatría",
        "issn": "00040584", "place": "Montevideo", "publisher": "La Sociedad", "year": "1930-",
        "frequency": "q",
    },
    "electronic": {
        "title": "Censo de población", "bodies": "Instituto Nacional de Estadística", "place": "Madrid",
        "publisher": "INE", "year": "2001", "file_kind": "datos", "carrier": "cd-rom",
        "requirements": "Windows 98",
    },
    "map": {
        "title": "Plano de Lima", "authors": "Basurco, Santiago", "scale": "10000", "place": "Lima",
        "publisher": "Gil", "year": "ca. 1905", "size": "60 x 80", "colour": "col",
    },
    "score": {
        "title": "Danzas argentinas", "authors": "Ginastera, Alberto, 1916-1983", "place": "Paris",
        "publisher": "Durand", "year": "1939", "pages": "13", "publisher_number": "D. & F. 13004",
        "ismn": "979-0-2600-0043-8", "size": "31",
    },
    "sound": {
        "title": "Misa criolla", "authors": "Ramírez, Ariel", "contributors": "Sosa, Mercedes",
        "place": "London", "publisher": "Decca", "year": "1999", "duration": "42", "language": "spa",
        "size": "12", "contents": ["Kyrie", "Gloria"], "publisher_number": "467 095-2",
    },
    "video": {
        "title": "Bronenosets Potemkin",
        "contributors": ["Eisenstein, Sergei", "Tisse, Eduard ; photographer"], "place": "New York",
        "publisher": "Kino", "year": "2007", "duration": "69", "language": "rus", "picture": "b",
        "title_script": "Броненосец Потёмкин",
    },
}  # fmt: skip


def expected(rules, language):
    text = (Path(__file__).with_name("keyed") / f"{rules}-{language}.txt").read_text(encoding="utf-8")
    return dict(block.split("\n", 1) for block in text.strip().split("\n\n"))


def undated(record):
    text = re.sub(r"(?m)^008 [0-9]{6}", "008 yymmdd", str(record))
    text = re.sub(r"(?m)^005 [0-9]{14}\.0$", "005 yyyymmddhhmmss.0", text)
    return re.sub(r"^LDR [0-9]{5}(.{7})[0-9]{5}", r"LDR 00000\g<1>00000", text)


async def keyed(catalogue, profile, worksheet):
    """On the screen's own form, field by field, but with nothing drawn."""
    desk = Batch(catalogue, profile, worksheet).blank()
    form = desk.form
    for name, texts in KEYED[worksheet].items():
        form.go(form.places(name)[0])
        for place, text in enumerate([texts] if isinstance(texts, str) else texts):
            assert not place or not form.add()
            assert not any(map(form.type, text))
            assert await form.leave()
    return save(catalogue, await desk.record(), **desk.terms)


def test_no_worksheet_goes_unkeyed():
    assert list(KEYED) == [worksheet.name for worksheet in shipped_profile().worksheets_of()]


@pytest.mark.parametrize("language", ["en", "es"])
@pytest.mark.parametrize("rules", ["rda", "aacr2"])
@pytest.mark.parametrize("worksheet", KEYED)
async def test_a_keyed_record_is_correct_marc(catalogue, tmp_path, worksheet, rules, language):
    profile = change_profile(
        catalogue, lambda p: with_settings(p, agency="UyMoC", rules=rules, language=language)
    )
    outcome = await keyed(catalogue, profile, worksheet)
    assert outcome.review.findings == ()
    write_records([outgoing(catalogue, outcome.saved, "UyMoC")], tmp_path / "keyed.mrc", "marc")
    (read,) = read_file(tmp_path / "keyed.mrc")
    assert undated(read.record) == expected(rules, language)[worksheet]
    lint = [judge("marclint"), "--nostats", "--quiet", tmp_path / "keyed.mrc"]
    assert subprocess.run(lint, capture_output=True, check=True).stdout == b""
    record = outcome.saved.record
    sheet = worksheet_for(profile, record)
    assert sheet.name == worksheet
    assert make_record(profile, sheet, values_of(sheet, record), record) is record


async def test_the_screen_makes_the_same_record(entry, catalogue):
    change_profile(catalogue, lambda profile: with_settings(profile, agency="UyMoC", language="es"))
    async with entry("book") as (pilot, _screen):
        await fill(pilot, **KEYED["book"])
        await key(pilot, "<ctrl+s>")
    assert (
        undated(outgoing(catalogue, records.get(catalogue, 1), "UyMoC").record)
        == expected("rda", "es")["book"]
    )


MAP = """
[worksheet.plan]
title = { en = "Map", es = "Mapa" }
leader = "00000nem a2200000 i 4500"
fields = ["title", "scale", "inventory"]

[field.scale]
label = { en = "Scale", es = "Escala" }
hint = { en = "As printed on the map.", es = "Como aparece en el mapa." }
pattern = "Scale 1:[0-9,]+"
marc = "255 $a"
"""


async def test_a_worksheet_added_by_profile_alone_is_reached_from_the_menu(asiento, catalogue, tmp_path):
    (tmp_path / "profile" / "worksheets").mkdir(parents=True)
    (tmp_path / "profile" / "worksheets" / "plan.toml").write_text(MAP)
    imported = asiento("profile", "import", tmp_path / "profile")
    assert imported.status == 0, imported.err
    async with Asiento(catalogue).run_test(size=(80, 24)) as pilot:
        await key(pilot, "n<up><enter>Uruguay<enter>large<enter>")
        await until(pilot, "It must fit the pattern")
        await key(pilot, "<ctrl+u>Scale 1:500,000<ctrl+s>")
        await until(pilot, "Saved as record 1.")
    saved = records.get(catalogue, 1)
    assert (saved.worksheet, saved.record.leader[6]) == ("plan", "e")
    assert saved.record.value("255", "a").rstrip(".") == "Scale 1:500,000"
