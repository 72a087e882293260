import subprocess
import unicodedata

import pytest

from tests.support import judge, real_marc, shared
from tests.workstation.formats.samples import BOOKS, CASES, CLEAN, Outcome, read, written
from workstation.formats.decoding import marc8
from workstation.formats.files import read_file
from workstation.formats.marc.iso2709 import as_bytes
from workstation.record.marc import Field, Record

FIRST, SECOND, THIRD = (data + b"\x1d" for data in CLEAN.split(b"\x1d")[:3])


def yaz(*arguments):
    done = subprocess.run([judge("yaz-marcdump"), *map(str, arguments)], capture_output=True, check=True)
    assert not done.stderr
    return done.stdout


def same_text(record):
    return [unicodedata.normalize("NFC", str(field)) for field in record.fields]


def test_real_records_come_back_byte_for_byte(tmp_path):
    data = real_marc(600)
    assert written(tmp_path, read(tmp_path, data).records, "marc")[0] == data


def test_leftover_escapes_are_converted_and_the_bytes_still_come_back(tmp_path):
    data = as_bytes(Record(fields=(Field("245", "00\x1faSiO\x1bb2\x1bs é"),)))
    outcome = read(tmp_path, data)
    assert outcome.titles == ["SiO₂ é"]
    assert written(tmp_path, outcome.records, "marc")[0] == data


def test_fields_stored_out_of_order_follow_the_directory_and_come_back_so(tmp_path):
    data = FIRST[:24] + FIRST[36:48] + FIRST[24:36] + FIRST[48:]
    (record,) = read(tmp_path, data).records
    assert [field.tag for field in record.fields[:2]] == ["008", "001"]
    assert record.value("001") == "c1"
    assert as_bytes(record) == data
    assert BOOKS[0].original is None


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b"00999" + CLEAN[5:], "length-wrong"),
        (CLEAN[:12] + b"00042" + CLEAN[17:], "base-address-wrong"),
        (CLEAN.replace(b"100003100044", b"100002000047"), "directory-wrong"),
        (FIRST[:-1] + SECOND + THIRD[:-1], "terminator-missing"),
        (b"\xef\xbb\xbf" + FIRST + b"\0\0\0" + SECOND + b"\n" + THIRD, "filler-skipped"),
        (CLEAN[:17] + "\xa0".encode() + CLEAN[18:], "no-break-spaces"),
        ((CASES / "lengths-counted-in-characters.mrc").read_bytes(), "lengths-in-characters"),
        ((CASES / "marc8.mrc").read_bytes().replace(b"nam  ", b"nam a"), "encoding-mislabelled"),
        (CLEAN.decode().encode("cp850"), "encoding-mislabelled"),
        (CLEAN.decode("latin-1").encode(), "encoded-twice"),
    ],
)
def test_a_repair_is_noted_and_the_export_is_sound(tmp_path, data, code):
    outcome = read(tmp_path, data)
    assert code in outcome.repairs
    assert written(tmp_path, outcome.records, "marc")[0] == CLEAN


def test_the_encoding_is_decided_record_by_record(tmp_path):
    latin = (CASES / "leader-says-marc8-body-is-latin1.mrc").read_bytes()
    data = (CASES / "marc8.mrc").read_bytes() + latin + CLEAN
    assert [record.fields for record in read(tmp_path, data).records] == [book.fields for book in BOOKS] * 3


def test_a_file_saved_again_as_utf16_is_read(tmp_path):
    assert read(tmp_path, CLEAN.decode().encode("utf-16")).records == BOOKS


def test_a_record_cut_in_the_middle_of_a_file_costs_only_itself(tmp_path):
    outcome = read(tmp_path, FIRST + SECOND[:150] + THIRD)
    assert outcome.records == [BOOKS[0], BOOKS[2]]
    (lost,) = outcome.unreadable
    assert (str(lost.position), lost.data) == (f"record 2, byte {len(FIRST)}", SECOND[:150])


def test_an_oversize_record_keeps_every_tag():
    (record,) = Outcome(read_file(shared("data", "exports", "koha-oversize-record.mrc"))).records
    assert len(record.all("952")) == 965
    assert record.fields[-1].tag == "952"


@pytest.mark.parametrize(("size", "count", "words"), [(10_000, 1, "Field 500"), (9_000, 12, "99,999")])
def test_what_iso_2709_cannot_hold_is_left_out_and_named(tmp_path, size, count, words):
    large = BOOKS[0].adding(*[Field.data("500", "  ", [("a", "x" * size)])] * count)
    data, report = written(tmp_path, [large, BOOKS[1]], "marc")
    assert (data, report.records, report.left_out) == (SECOND, 1, 1)
    assert words in str(report.losses[0])
    assert "Cien años" in str(report.losses[0])


@pytest.mark.parametrize("name", ["marcmaker-sample-marc8.mrc", "gpo-monographs-marc8.mrc"])
def test_yaz_agrees_with_our_reading_of_marc8(tmp_path, name):
    path = shared("data", "exports", name)
    ours = Outcome(read_file(path)).items
    theirs = read(tmp_path, yaz("-f", "marc8", "-t", "utf8", "-l", "9=97", "-o", "marc", path)).records
    # One record has an escape sequence that MARC-8 does not define, and there yaz drops the subfield.
    sound = [(item.record, other) for item, other in zip(ours, theirs, strict=True) if not item.repairs]
    assert len(sound) >= len(ours) - 1
    assert [same_text(record) for record, _ in sound] == [same_text(other) for _, other in sound]


def test_yaz_agrees_with_our_writing_of_marc8(tmp_path):
    texts = [
        "Łódź, Việt Nam, người, t\u0361sar",
        "Война и мир, їжак",
        "H₂O x²",
        "Ελλάς",
        "中国 é 文化",
        "שלום سلام",
    ]
    record = BOOKS[0].adding(*(Field.data("500", "  ", [("a", text), ("5", "x")]) for text in texts))
    _data, report = written(tmp_path, [record], "marc", "marc-8")
    converted = yaz("-f", "marc8", "-t", "utf8", "-l", "9=97", "-o", "marc", tmp_path / "written")
    assert same_text(read(tmp_path, converted).records[0]) == same_text(record)
    assert not report.notes


def test_a_character_that_marc8_lacks_is_written_as_a_reference():
    assert marc8.encode("a☃") == (b"a&#x2603;", "☃")
    assert marc8.decode(b"a&#x2603;").text == "a☃"


@pytest.mark.parametrize(
    ("format", "as_yaz"), [("marc", "marc"), ("marcxml", "marcxml"), ("marcjson", "json")]
)
def test_yaz_reads_each_marc_export_to_the_same_records(tmp_path, format, as_yaz):
    records = Outcome(read_file(shared("data", "exports", "gpo-legal.xml"))).records
    # yaz reads one JSON record, not an array of them.
    records = records[:1] if format == "marcjson" else records
    data, _report = written(tmp_path, records, format)
    (tmp_path / "written").write_bytes(data.strip(b"[]\n") if format == "marcjson" else data)
    converted = yaz("-i", as_yaz, "-o", "marc", tmp_path / "written")
    assert [r.fields for r in read(tmp_path, converted).records] == [record.fields for record in records]


def test_mnemonics_give_the_text_that_marc8_does():
    as_text = Outcome(read_file(shared("data", "exports", "marcmaker-sample.mrk"))).records[1]
    as_marc8 = Outcome(read_file(shared("data", "exports", "marcmaker-sample-marc8.mrc"))).records[1]
    assert as_text.all("500") == as_marc8.all("500")
