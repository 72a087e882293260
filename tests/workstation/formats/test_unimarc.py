"""UNIMARC in each carrier and encoding, and what each part of it becomes."""

import random
import re
import shutil
import subprocess

import pytest

from tests.support import shared
from tests.workstation.formats.samples import BOOKS, Outcome, read, written
from tests.workstation.formats.test_mutation import mutated
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.formats.decoding import iso5426
from workstation.formats.files import read_file
from workstation.formats.marc import directory
from workstation.formats.marc.iso2709 import record_in
from workstation.formats.marc.marcxml import records_in
from workstation.formats.marc.unimarc.conversion import as_marc21
from workstation.record import summary
from workstation.record.filing import title_key
from workstation.record.marc import Record

LABEL = "00000nam0 2200000   450 "
BOOK = Record.from_lines(f"""LDR {LABEL}
    001 u7
    010 ## $a 978-0-306-40615-7 $b br.
    100 ## $a 20140730d2014    m  y0frey0103    ba
    101 1# $a fre $c spa
    102 ## $a FR
    200 1# $a \x88L'\x89été à Besançon $e récit $f Hélène Noël $g traduit par René Pré
    210 ## $a Paris $c Éditions du Pré $d 2014
    215 ## $a 210 p. $c ill. $d 21 cm
    225 2# $a Récits $v 12
    606 ## $3 027 $a Moulins $y Doubs $z 19e siècle $2 rameau
    700 #1 $a Noël $b Hélène $f 1950-.... $4 070
    702 #1 $a Pré $b René $4 730
    995 ## $b CENTRE $f 00123 $k R NOE $r LIV
    999 ## $a propre à la maison""")
IN_5426 = {"é": b"\xc2e", "É": b"\xc2E", "à": b"\xc1a", "è": b"\xc1e", "ç": b"\xd0c", "ë": b"\xc8e"}
ENCODERS = {
    "UTF-8": str.encode,
    "twice": lambda text: text.encode().decode("latin-1").encode(),
    "ISO 5426": lambda text: b"".join(IN_5426.get(c) or c.encode("latin-1") for c in text),
    "Latin-1": lambda text: text.encode("latin-1"),
    "escapes": lambda text: text.replace("\x88", "\x1bH").replace("\x89", "\x1bI").encode(),
}


def in_iso2709(encode):
    tags, contents = zip(*BOOK.fields, strict=True)
    return directory.assemble(LABEL, tags, [encode(text) for text in contents], b"\x1e\x1d")


def lines(text, label=LABEL):
    record = as_marc21(Record.from_lines(f"LDR {label}\n{text}"))
    return [str(field) for field in record.fields]


def test_a_book_becomes_valid_marc21():
    record = as_marc21(BOOK)
    assert [str(field) for field in record.fields if field.tag not in ("852", "886")] == [
        "001 u7",
        "008 140730s2014    fr ||||e||||||||| ||fre d",
        "020 ## $a 9780306406157 $q br.",
        "041 1# $a fre $h spa",
        "100 1# $a Noël, Hélène, $d 1950-.... $4 aut",
        "245 12 $a L'été à Besançon : $b récit / $c Hélène Noël ; traduit par René Pré.",
        "260 ## $a Paris : $b Éditions du Pré, $c 2014",
        "300 ## $a 210 p. : $b ill. ; $c 21 cm",
        "490 0# $a Récits ; $v 12",
        "650 #7 $a Moulins $z Doubs $y 19e siècle $0 027 $2 rameau",
        "700 1# $a Pré, René $4 trl",
    ]
    assert [record.value("852", code) for code in "bhp"] == ["CENTRE", "R NOE", "00123"]
    assert "886 2# $2 unimarc $a 999 $b ## $a propre à la maison" in str(record)
    assert [f for f in check_record(record) if f.severity != "note"] == []
    assert title_key(record) == "ete a besancon recit"


def test_marc21_is_left_alone_even_without_a_title():
    for record in (BOOKS[0], BOOKS[0].without("245"), BOOKS[0].without("245", "008")):
        assert as_marc21(record) is record


@pytest.mark.parametrize("encoding", ENCODERS)
def test_every_encoding_gives_the_same_record(tmp_path, encoding):
    data = in_iso2709(ENCODERS[encoding])
    outcome = read(tmp_path, data)
    assert outcome.records == [as_marc21(BOOK)] == [record_in(data)]
    assert "Format: UNIMARC, ISO 2709." in outcome.assumed
    assert "encoding-mislabelled" not in outcome.repairs


def test_marcxchange_in_a_file_and_in_a_reply(tmp_path):
    xml = written(tmp_path, [BOOK], "marcxml")[0].decode()
    xml = re.sub(r"<(/?)(?=\w)", r"<\1mxc:", xml).replace("<mxc:record>", '<mxc:record format="UNIMARC">')
    xml = re.sub('xmlns="[^"]+"', 'xmlns:mxc="info:lc/xmlns/marcxchange-v2"', xml)
    assert read(tmp_path, xml).records == list(records_in(xml)) == [as_marc21(BOOK)]


def test_fields_embedded_in_a_link_are_not_the_record_s_own():
    def field(tag, text):
        return f'<datafield tag="{tag}" ind1="1" ind2=" "><subfield code="a">{text}</subfield></datafield>'

    link = f'<embeddeddata><controlfield tag="001">x9</controlfield>{field(200, "Obras")}{field(700, "Sol")}'
    (record,) = records_in(
        f"<record><leader>{LABEL}</leader>{field(200, 'Mar')}"
        f'<datafield tag="461" ind1=" " ind2="1">{link}</embeddeddata></datafield></record>'
    )
    assert [str(field) for field in record.all("001", "100", "245", "246", "773")] == [
        "245 00 $a Mar.",
        "773 0# $a Sol. $t Obras $w x9",
    ]


@pytest.mark.parametrize(
    ("given", "made"),
    [
        ("200 1# $a Mar $d Sea $f A. Paz $f B. Sol", "245 00 $a Mar = $b Sea / $c A. Paz / B. Sol."),
        ("200 1# $a Mar $a Río $f A. Paz", "245 00 $a Mar ; $b Río / $c A. Paz."),
        ("200 1# $a Obras $h 2 $i Teatro", "245 00 $a Obras. $n 2. $p Teatro."),
        ("200 1# $a Mar : $e novela / $f A. Paz", "245 00 $a Mar : $b novela / $c A. Paz."),
        ("200 1# $a Le @grand pré", "245 03 $a Le grand pré."),
        ("200 1# $a <<The >>fig", "245 04 $a The fig."),
        ("710 12 $a Congreso $d 3 $f 1990 $e Lima", "111 2# $a Congreso $n (3 : $d 1990 : $c Lima)"),
        ("711 01 $a France $b Sénat", "710 1# $a France. $b Sénat"),
        ("700 #0 $a Juan $d XXIII $c papa", "100 0# $a Juan $b XXIII, $c papa"),
        ("214 #0 $a Paris $c Seuil $d 2020", "264 #1 $a Paris : $b Seuil, $c 2020"),
        ("461 #1 $1 001x9 $1 2001  $a Revista $v 3", "773 0# $t Revista, $g 3 $w x9"),
        ("410 #0 $t Colección $v 4", "490 0# $a Colección ; $v 4"),
        ("607 ## $a Perú $x Historia $2 lc", "651 #0 $a Perú $x Historia"),
        ("200 1# $a Mar $b Texto", "886 2# $2 unimarc $a 200 $b 1# $a Mar $b Texto"),
    ],
)
def test_fields(given, made):
    assert made in lines(given if given.startswith("200") else f"200 1# $a Mar\n{given}")


def test_an_authority_record_stays_one():
    made = lines(
        "152 ## $b rameau\n250 ## $a Moulins\n450 ## $a Meules\n550 ## $5 g $a Usines", "00000nx  j22"
    )
    assert made[1:4] == ["150 ## $a Moulins", "450 ## $a Meules", "550 ## $w g $a Usines"]
    assert len(made[0]) == 44


@pytest.mark.skipif(not shutil.which("yaz-iconv"), reason="yaz is not installed")
def test_iso_5426_agrees_with_yaz():
    data = b" ".join(bytes([byte]) + b"q" for byte in range(0xA1, 0x100))
    defined = b" ".join(pair for pair in data.split(b" ") if "\ufffd" not in iso5426.decode(pair))
    theirs = subprocess.run(["yaz-iconv", "-f", "iso5426", "-t", "utf8"], input=defined, capture_output=True)
    assert len(defined) > 200
    assert iso5426.decode(defined) == theirs.stdout.decode()


def test_damage_never_crashes_the_conversion(tmp_path):
    chance, converted = random.Random(5426), 0
    for turn in range(300):
        data = in_iso2709(ENCODERS["ISO 5426"])
        for _injury in range(1 + turn % 3):
            data = mutated(data, chance)
        try:
            outcome = read(tmp_path, data)
        except AsientoError:
            continue
        assert outcome.items
        converted += sum(bool(summary.title(record)) for record in outcome.records)
    assert converted > 100


@pytest.mark.parametrize(("name", "count"), [("bnr-books.mrc", 10), ("bnr-serials.mrc", 11)])
def test_real_files(name, count):
    outcome = Outcome(read_file(shared("data", "unimarc", name)))
    assert len(outcome.records) == count
    assert all(summary.title(record) and summary.year(record) for record in outcome.records)
    assert not re.search("[\x80-\x97\ufffd]|[ÃÄÅ][\xa0-\xbf]", " ".join(outcome.lines))
    assert not [f for record in outcome.records for f in check_record(record) if f.severity == "error"]
