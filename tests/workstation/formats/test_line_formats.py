"""Aleph sequential, line MARC, tags without their zeros, and files that are none of our formats."""

import io
import json
import shutil
import subprocess
import zipfile

import pytest

from tests.workstation.formats.samples import BOOKS, CASES, read
from workstation.errors import AsientoError
from workstation.formats.source import Layout
from workstation.record.copies import copies

ALEPH = """\
000000007 FMT   L BK
000000007 LDR   L ^^^^^nam^a22^^^^^^i^4500
000000007 008   L 200101s1998^^^^mx^^^^^^^^^^^^000^0^spa^d
000000007 24513 L $$aEl agua :$$bcuesta $5
000000007 5050  L $$aUno --
000000007 5050  L $$9^^$$aDos$$gp. 3
000000007 Z30-1 L $$1CENTRAL$$3628 NUN$$5000123
000000008 24500 L $$aBorrado
000000008 DEL   L $$aY
000000009 24500 L $$aRoto
sin número
000000010 24500 L $$aOtro
"""
FIELDS = [
    "001 a1",
    "100 1# $a Paz, Ana.",
    "245 13 $a El agua : $b usos / $c Ana Paz.",
    "650 #4 $a Agua $z Perú",
]
LINE_STYLES = {
    "yaz": "00000nam a2200000 i 4500\n001 a1\n100 1  $a Paz, Ana.\n"
    "245 13 $a El agua : $b usos / $c Ana Paz.\n650  4 $a Agua $z Perú\n",
    "ours": "LDR 00000nam a2200000 i 4500\n" + "\n".join(FIELDS) + "\n",
    "close": "001 a1\n100 1#$aPaz, Ana.\n245 13$aEl agua :$busos /$cAna Paz.\n650 #4$aAgua$zPerú\n",
    "voyager": "000\t00000nam a2200000 i 4500\n001\ta1\n100\t1_ |a Paz, Ana.\n"
    "245\t13 |a El agua : |b usos / |c Ana Paz.\n650\t_4 |a Agua |z Perú\n",
    "millennium": "LEADER 00000nam a2200000 i 4500\n001    a1\n100 1  Paz, Ana.\n"
    "245 13 El agua :|busos /|cAna\n       Paz.\n650  4 Agua|zPerú\n",
    "perl": "LDR 00000nam a2200000 i 4500\n001     a1\n100 1  _aPaz, Ana.\n245 13 _aEl agua :\n"
    "       _busos /\n       _cAna Paz.\n650  4 _aAgua\n       _zPerú\n",
    "table": "001\t\t\ta1\n100\t1\t\t‡aPaz, Ana.\n"
    "245\t1\t3\t‡aEl agua :‡busos /‡cAna Paz.\n650\t\t4\t‡aAgua‡zPerú\n",
}


def test_aleph_sequential(tmp_path):
    outcome = read(tmp_path, ALEPH)
    assert outcome.titles == ["El agua : cuesta $5", "Otro"]
    assert outcome.records[0].leader == "     nam a22      i 4500"
    assert outcome.lines[:2] == ["001 000000007", "008 200101s1998    mx            000 0 spa d"]
    assert "505 0# $a Uno -- Dos $g p. 3" in outcome.lines
    assert [(c.barcode, c.branch, c.call_number) for c in copies(outcome.records[0])] == [
        ("000123", "CENTRAL", "628 NUN")
    ]
    assert [str(item.position) for item in outcome.unreadable] == ["record 3, line 10"]
    assert "marks as deleted" in outcome.assumed
    assert read(tmp_path, ALEPH.replace("24500 L ", "24500\xa0L\xa0")).records == outcome.records


@pytest.mark.parametrize("between", ["", "\n"])
@pytest.mark.parametrize("style", LINE_STYLES)
def test_line_marc(tmp_path, style, between):
    outcome = read(tmp_path, between.join([LINE_STYLES[style]] * 2))
    assert [list(map(str, record.fields)) for record in outcome.records] == [FIELDS] * 2
    assert "Line MARC" in outcome.assumed


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="yaz is not installed")
def test_what_yaz_prints_is_read_back(tmp_path):
    printed = subprocess.run(["yaz-marcdump", CASES / "clean.mrc"], capture_output=True, check=True).stdout
    assert read(tmp_path, printed).records == BOOKS


@pytest.mark.parametrize(
    "content",
    [
        '<record><controlfield tag="1">a1</controlfield>'
        '<datafield tag="20" ind1=" " ind2=" "><subfield code="a">0306406152</subfield></datafield></record>',
        json.dumps({"fields": [{"1": "a1"}, {"20": {"subfields": [{"a": "0306406152"}]}}]}),
        "=LDR  00000nam a2200000 i 4500\n=1  a1\n=20  \\\\$a0306406152\n",
    ],
)
def test_tags_without_their_zeros(tmp_path, content):
    assert read(tmp_path, content).lines == ["001 a1", "020 ## $a 0306406152"]


def word_document():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("word/document.xml", "<w/>")
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (
            "Estimada colega, buenos días:\nLe mando el catálogo, como quedamos.\nSaludos, Ana\n",
            "not in a format",
        ),
        ("El título de este informe no importa\nporque no es una tabla.\n", "not in a format"),
        ("[general]\nname=x\n", "not in a format"),
        ("{\\rtf1\\ansi Título, autor}", "is a document"),
        (word_document(), "is a document"),
        ("-- MySQL dump\n\nDROP TABLE IF EXISTS `biblio`;\n", "database or its backup"),
        (b"\x03\x63\x0c\x01\x02\0\0\0\x41\0TITULO", "database or its backup"),
        (b"\x89PNG\r\n\x1a\n", "is a picture"),
        (b"Rar!\x1a\x07\0", "Unpack it first"),
    ],
)
def test_what_is_none_of_our_formats_is_not_called_a_spreadsheet(tmp_path, content, said):
    with pytest.raises(AsientoError, match=said):
        read(tmp_path, content)


def test_a_table_of_one_column_is_still_a_table(tmp_path):
    assert read(tmp_path, "Título\nEl mar\n").titles == ["El mar"]
    assert read(tmp_path, "El mar\nEl río\n", layout=Layout({"1": "title"}, header_row=0)).titles == [
        "El mar",
        "El río",
    ]
