"""A record keyed on each worksheet, compared with its MARC and judged by marclint."""

import subprocess
from textwrap import dedent

import pytest

from screens.app import Asiento
from tests.screens.keyboard import fill, key
from tests.support import judge, until
from workstation.formats.files import write_records
from workstation.profile.shipped import shipped_profile
from workstation.record import summary
from workstation.store import records

MEETING = {
    "meeting": "Congreso Uruguayo de Pediatría", "meeting_number": "12", "meeting_year": "1985",
    "meeting_place": "Montevideo",
}  # fmt: skip
SPANISH = {"language": "spa", "country": "uy"}

KEYED = {
    "book": {
        "title": "El laberinto de la soledad", "subtitle": "ensayos", "authors": "Paz, Octavio, 1914-1998",
        "edition": "2", "place": "México", "publisher": "Fondo de Cultura Económica", "year": "1959",
        "pages": "191", "series": "Colección popular ; 107", "isbn": "978-0-306-40615-7",
        "language": "español", "country": "mx", "descriptors": ["México -- Civilización", "Identidad"],
        "call_number": "917.2 P348",
    },
    "book-part": {
        "title": "El parto gemelar", "authors": "Ruiz, Ana", "host_title": "Obstetricia",
        "host_imprint": "Montevideo : Delta, 1986", "host_pages": "401-420", "year": "1986", **SPANISH,
    },
    "conference": {
        "title": "Actas", **MEETING, "place": "Montevideo", "publisher": "Delta", "year": "1986", **SPANISH,
    },
    "conference-paper": {
        "title": "Bajo peso al nacer", "authors": "Ruiz, Ana", **MEETING, "host_title": "Actas",
        "host_pages": "15-22", "year": "1986", **SPANISH,
    },
    "thesis": {
        "title": "La lactancia en prematuros", "authors": "Ruiz, Ana", "degree": "Doctorado",
        "institution": "Universidad de la República", "place": "Montevideo", "year": "1990", "pages": "120",
        **SPANISH,
    },
    "article": {
        "title": "The growth of twins", "authors": ["Ruiz, Ana", "Soto, Luis"], "host_title": "Pediatrics",
        "year": "1988", "volume": "81", "issue": "3", "host_pages": "33-41", "host_issn": "0031-4005",
        "language": "eng", "country": "ilu",
    },
    "report": {
        "title": "Mortalidad perinatal", "bodies": "Centro Latinoamericano de Perinatología",
        "report_numbers": "CLAP-1100", "place": "Montevideo", "publisher": "CLAP", "year": "1987", **SPANISH,
    },
    "handout": {
        "title": "Cuidados del recién nacido", "authors": "Ruiz, Ana", "year": "1991", "pages": "4",
        **SPANISH,
    },
    "serial": {
        "title": "Archivos de pediatría del Uruguay", "issn": "00040584", "place": "Montevideo",
        "publisher": "Sociedad Uruguaya de Pediatría", "year": "1930", "frequency": "q", **SPANISH,
    },
}  # fmt: skip

MARC = {
    "book": """
        LDR 00000nam a2200000 i 4500
        008 yymmdds1959    mx            000 0 spa d
        020 ## $a 9780306406157
        040 ## $b eng
        100 1# $a Paz, Octavio, $d 1914-1998.
        245 13 $a El laberinto de la soledad : $b ensayos.
        250 ## $a 2nd ed.
        264 #1 $a México : $b Fondo de Cultura Económica, $c 1959.
        300 ## $a 191 p.
        490 0# $a Colección popular ; $v 107
        651 #4 $a México $x Civilización.
        650 #4 $a Identidad.
        852 ## $h 917.2 P348 $p 1""",
    "book-part": """
        LDR 00000naa a2200000 i 4500
        008 yymmdds1986    uy            000 0 spa d
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 13 $a El parto gemelar.
        264 #1 $c 1986.
        773 0# $t Obstetricia. $d Montevideo : Delta, 1986, $g p. 401-420
        852 ## $p 1""",
    "conference": """
        LDR 00000nam a2200000 i 4500
        008 yymmdds1986    uy            100 0 spa d
        040 ## $b eng
        111 2# $a Congreso Uruguayo de Pediatría $n (12th : $d 1985 : $c Montevideo)
        245 10 $a Actas.
        264 #1 $a Montevideo : $b Delta, $c 1986.
        852 ## $p 1""",
    "conference-paper": """
        LDR 00000naa a2200000 i 4500
        008 yymmdds1986    uy            100 0 spa d
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 10 $a Bajo peso al nacer.
        264 #1 $c 1986.
        711 2# $a Congreso Uruguayo de Pediatría $n (12th : $d 1985 : $c Montevideo)
        773 0# $t Actas, $g p. 15-22
        852 ## $p 1""",
    "thesis": """
        LDR 00000nam a2200000 i 4500
        008 yymmdds1990    uy       m    000 0 spa d
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 13 $a La lactancia en prematuros.
        264 #1 $a Montevideo, $c 1990.
        300 ## $a 120 p.
        502 ## $b Doctorado $c Universidad de la República $d 1990.
        852 ## $p 1""",
    "article": """
        LDR 00000nab a2200000 i 4500
        008 yymmdds1988    iluuu p       0    0eng d
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 14 $a The growth of twins.
        264 #1 $c 1988.
        700 1# $a Soto, Luis.
        773 0# $t Pediatrics, $g vol. 81, no. 3, p. 33-41 $x 0031-4005
        852 ## $p 1""",
    "report": """
        LDR 00000nam a2200000 i 4500
        008 yymmdds1987    uy       t    000 0 spa d
        040 ## $b eng
        088 ## $a CLAP-1100
        110 2# $a Centro Latinoamericano de Perinatología.
        245 10 $a Mortalidad perinatal.
        264 #1 $a Montevideo : $b CLAP, $c 1987.
        852 ## $p 1""",
    "handout": """
        LDR 00000ntm a2200000 i 4500
        008 yymmdds1991    uy            000 0 spa d
        040 ## $b eng
        100 1# $a Ruiz, Ana.
        245 10 $a Cuidados del recién nacido.
        264 #0 $c 1991.
        300 ## $a 4 p.
        852 ## $p 1""",
    "serial": """
        LDR 00000nas a2200000 i 4500
        008 yymmddc19309999uy qr p       0    0spa d
        022 ## $a 0004-0584
        040 ## $b eng
        245 00 $a Archivos de pediatría del Uruguay.
        264 #1 $a Montevideo : $b Sociedad Uruguaya de Pediatría, $c 1930.
        310 ## $a Quarterly
        852 ## $p 1""",
}


def test_no_worksheet_goes_unkeyed():
    assert set(KEYED) == {worksheet.name for worksheet in shipped_profile().worksheets_of()}


@pytest.mark.parametrize("worksheet", KEYED)
async def test_a_keyed_record_is_correct_marc(entry, catalogue, tmp_path, worksheet):
    async with entry(worksheet) as (pilot, _screen):
        await fill(pilot, **KEYED[worksheet])
        await key(pilot, "<ctrl+s>")
    record = records.get(catalogue, 1).record
    entered = record.value("008")[:6]
    assert str(record).replace(f"008 {entered}", "008 yymmdd") == dedent(MARC[worksheet]).strip()
    assert summary.document_type(record) == worksheet
    write_records([record], tmp_path / "keyed.mrc", "marc")
    lint = subprocess.run(
        [judge("marclint"), "--nostats", "--quiet", tmp_path / "keyed.mrc"], capture_output=True, check=True
    )
    assert lint.stdout == b""


MAP = """
[worksheet.map]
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
    (tmp_path / "profile" / "worksheets" / "map.toml").write_text(MAP)
    imported = asiento("profile", "import", tmp_path / "profile")
    assert imported.status == 0, imported.err
    async with Asiento(catalogue).run_test(size=(80, 24)) as pilot:
        await key(pilot, "n<up><enter>Uruguay<enter>large<enter>")
        await until(pilot, "It must fit the pattern")
        await key(pilot, "<ctrl+u>Scale 1:500,000<ctrl+s>")
        await until(pilot, "Saved as record 1.")
    saved = records.get(catalogue, 1)
    assert (saved.worksheet, saved.record.leader[6]) == ("map", "e")
    assert saved.record.value("255", "a").rstrip(".") == "Scale 1:500,000"
