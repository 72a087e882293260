"""Whole files: the cases, real exports, packing, and what is refused."""

import bz2
import gzip
import io
import lzma
import re
import zipfile

import pytest

from tests.support import shared
from tests.workstation.formats.samples import BOOKS, CASES, CLEAN, EXPECTED, Outcome, brief, read, written
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.formats.decoding.text import read_text
from workstation.formats.files import read_file, write_records
from workstation.formats.known import FORMATS

CASE_NAMES = sorted(path.name for path in CASES.iterdir() if path.name[0] != "." and path.suffix != ".json")
EXPORTS = {
    "gpo-monographs-marc8.mrc": 183, "gpo-monographs-utf8.mrc": 183, "gpo-legal.xml": 56,
    "gpo-tag-columns.csv": 176, "koha-oversize-record.mrc": 1, "koha-with-comment.xml": 1,
    "connexion-utf8.mrc": 1, "marcmaker-sample.mrk": 8, "marcmaker-sample-marc8.mrc": 8,
    "web-of-science.ris": 2, "isis-marc-utf8.iso": 50,
}  # fmt: skip


@pytest.mark.parametrize("name", CASE_NAMES)
def test_each_case_gives_valid_marc(name):
    records = Outcome(read_file(CASES / name)).records
    assert [f for record in records for f in check_record(record) if f.severity != "note"] == []


@pytest.mark.parametrize(("name", "count"), EXPORTS.items())
def test_real_exports_are_read_whole_and_ungarbled(name, count):
    outcome = Outcome(read_file(shared("data", "exports", name)))
    assert (len(outcome.records), outcome.unreadable) == (count, [])
    assert all(outcome.titles)
    assert not re.search("[\x00-\x1f\x80-\x9f\ufffd]|Ã[\xa0-\xbf]|\\{acute\\}", " ".join(outcome.lines))


@pytest.mark.parametrize("format", [name for name, format in FORMATS.items() if format.encodings])
def test_every_format_reads_what_it_writes(tmp_path, format):
    for encoding in FORMATS[format].encodings:
        data, report = written(tmp_path, BOOKS, format, encoding)
        assert (report.records, report.whole) == (3, True)
        assert list(map(brief, read(tmp_path, data).records)) == EXPECTED


def zipped(*contents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, content in enumerate(contents):
            archive.writestr(f"{number}.mrc", content)
    return buffer.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, lzma.compress, bz2.compress, zipped])
def test_packed_files_are_unpacked(tmp_path, pack):
    outcome = read(tmp_path, pack(CLEAN))
    assert outcome.records == BOOKS
    assert "Unpacked from" in outcome.assumed


@pytest.mark.parametrize("ending", [".gz", ".xz"])
def test_an_export_is_packed_by_its_name(tmp_path, ending):
    write_records(BOOKS, tmp_path / f"out.mrc{ending}", "marc")
    assert {".gz": gzip, ".xz": lzma}[ending].decompress(
        (tmp_path / f"out.mrc{ending}").read_bytes()
    ) == CLEAN


def test_a_packed_file_cut_short_gives_what_it_has_and_says_so(tmp_path):
    outcome = read(tmp_path, gzip.compress(CLEAN)[:-8])
    assert outcome.records == BOOKS
    assert "The rest of the file was not read" in str(outcome.unreadable[0].reason)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"", "is empty"),
        (lambda: bytes(range(256)) * 4, "not in a format"),
        (lambda: b"%PDF-1.4\n", "is a document"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(99), "the file is not a workbook"),
        (lambda: b"SQLite format 3\0" + bytes(99), "another database"),
        (lambda: zipped(CLEAN, CLEAN), "holds 2 files"),
        (lambda: b"<html><body>Not found</body></html>", "no MARC records"),
        (lambda: b"=LDR  " + b"x" * (17 << 20), "limit of 16 MB"),
        (lambda: gzip.compress(b"<collection>" + b"</record>".ljust(1 << 20) * 40), "500 times"),
    ],
)
def test_a_refusal_names_its_cause(tmp_path, content, cause):
    with pytest.raises(AsientoError, match=cause):
        read(tmp_path, content())


def test_an_unknown_format_or_encoding_is_refused(tmp_path):
    with pytest.raises(AsientoError, match="no format called"):
        read(tmp_path, CLEAN, format="word")
    with pytest.raises(AsientoError, match="No RIS record"):
        read(tmp_path, CLEAN, format="ris")
    with pytest.raises(AsientoError, match="no encoding called"):
        read(tmp_path, CLEAN, encoding="zlib")
    with pytest.raises(AsientoError, match="cannot be written in"):
        written(tmp_path, BOOKS, "marcxml", "cp850")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *((page, "Educación cívica en España") for page in ("cp1252", "cp850", "cp437", "mac-roman")),
        *((page, "Ficção e população de São Paulo") for page in ("cp1252", "cp850", "mac-roman")),
        *((page, "TÍTULO\nEDUCACIÓN DE LOS NIÑOS") for page in ("cp1252", "cp850")),
        *((page, "Les misérables, Müller à côté") for page in ("cp1252", "cp850")),
        *((page, "Преступление и наказание") for page in ("cp1251", "koi8-r", "cp866")),
        *((page, "Niños y años") for page in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        ("cp1252", "“¿Quién?” – dijo… 5 €"),
        ("cp1250", "Zażółć gęślą jaźń, Wałęsa"),
        ("cp1253", "Ιστορία της νεότερης Ελλάδας"),
        ("gbk", "中国历史地理研究，图书馆的分类和目录，我们是一个国家的人民"),
        ("cp932", "吾輩は猫である。名前はまだ無い。日本の歴史と文化について"),
        ("cp949", "한국의 역사와 문화에 대한 연구, 도서관 목록을 만드는 방법"),
    ],
)
def test_the_encoding_is_found_from_the_words(tmp_path, encoding, text):
    (tmp_path / "text").write_bytes(text.encode(encoding))
    assert read_text(tmp_path / "text") == text + "\n"


def test_text_that_mixes_utf8_with_a_code_page_is_read_and_reported(tmp_path):
    outcome = read(tmp_path, "title\nNiños\nAños\n".encode() + "Educación\n".encode("cp1252"))
    assert outcome.titles == ["Niños", "Años", "Educación"]
    assert "not UTF-8" in outcome.assumed


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_line_ends_do_not_matter_even_across_blocks(tmp_path, end):
    lines = ["x" * ((1 << 16) - 1), "b", "", "c"]
    (tmp_path / "text").write_bytes(end.join(lines).encode())
    assert read_text(tmp_path / "text").splitlines() == lines
