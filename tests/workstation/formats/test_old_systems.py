"""CDS/ISIS and MARCOLMEX."""

import pytest

from tests.workstation.formats.samples import BOOKS, CASES, read, written
from workstation.errors import AsientoError
from workstation.formats.isis.tag_maps import load_map
from workstation.formats.marc.directory import assemble
from workstation.formats.source import Layout
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.marc import Record


def isis(*records, encoding="cp850"):
    """Each record is `tag text` entries parted by |."""
    lines = []
    for record in records:
        tags, texts = zip(*(entry.split(" ", 1) for entry in record.split("|")), strict=True)
        data = assemble(
            "0" * 20 + "4500", [t.zfill(3) for t in tags], [t.encode(encoding) for t in texts], b"##"
        )
        lines += [data[place : place + 80] for place in range(0, len(data), 80)]
    return b"\r\n".join(lines) + b"\r\n"


def test_a_cepal_database(tmp_path):
    outcome = read(
        tmp_path,
        isis(
            "16 Prebisch, Raúl|18 Capitalismo periférico|38 FCE|39 México|43 1981|44 19810000|64 Es"
            "|76 <ECONOMÍA><AMÉRICA LATINA>|101 ^n551^l2|999 Donación #3",
            "10 Pinto, Aníbal|12 Estilos|16 Gurrieri, Adolfo|18 Ensayos|14 pp. 5-9|43 1976",
        ),
    )
    book, part = outcome.records
    assert "Tag map: CEPAL" in outcome.assumed
    assert (summary.year(book), summary.language_code(book)) == (1981, "spa")
    assert summary.descriptors(book) == ["ECONOMÍA", "AMÉRICA LATINA"]
    assert copies(book) == [Copy("551")]
    assert [field.get("a") for field in book.all("590")] == ["v101: ^l2", "v999: Donación #3"]
    assert (summary.title(part), summary.authors(part)) == ("Estilos", ["Pinto, Aníbal"])
    assert str(part.first("773")) == "773 0# $7 nnam $a Gurrieri, Adolfo $t Ensayos $g pp. 5-9"


def test_a_lilacs_database(tmp_path):
    outcome = read(
        tmp_path,
        isis(
            "2 77|10 Díaz, José^1UdelaR|12 Bajo peso^ies|14 ^f5^l9|30 Arch. Pediatr|31 12|32 3"
            "|40 Es|64 mar. 1990|65 19900300|83 Un resumen.|87 ^dRecién Nacido^sfisiología",
            encoding="cp1252",
        ),
    )
    assert "Tag map: LILACS" in outcome.assumed
    assert {
        "001 77",
        "100 1# $a Díaz, José",
        "245 10 $a Bajo peso.",
        "650 #4 $a Recién Nacido $x fisiología",
        "773 0# $7 nnas $t Arch. Pediatr $g Vol. 12, no. 3, p. 5-9",
    } <= set(outcome.lines)


def test_a_database_of_its_own_needs_a_map_which_can_be_edited(tmp_path):
    data = isis("301 Ficciones|302 ^aBorges^bJorge Luis|303 ^aBuenos Aires^bSur")
    with pytest.raises(AsientoError, match="Its tags are 301, 302, 303"):
        read(tmp_path, data)
    edited = load_map("cepal").corrected({"301": "title", "v302": "autor", "303": "260"})
    (tmp_path / "own.toml").write_text(edited.as_toml(), encoding="utf-16")
    assert load_map(str(tmp_path / "own.toml")) == edited
    outcome = read(tmp_path, data, layout=Layout(tag_map=str(tmp_path / "own.toml")))
    assert outcome.lines[1:] == [
        "100 1# $a Borges, Jorge Luis",
        "245 10 $a Ficciones.",
        "260 ## $a Buenos Aires $b Sur",
    ]


@pytest.mark.parametrize(
    ("content", "cause"),
    [("[tags", "own.toml"), ("a = 1", "needs a"), ('[tags]\n1 = "titel x"', "not a role")],
)
def test_a_bad_map_is_explained(tmp_path, content, cause):
    (tmp_path / "own.toml").write_text(content)
    with pytest.raises(AsientoError, match=cause):
        load_map(str(tmp_path / "own.toml"))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.replace(b"\r\n", b""),
        lambda data: data.replace(b"\r\n", b"\n") + b"\x1a",
        lambda data: data.replace(b"\r\n", b"  \r\n"),
        lambda data: data.decode("cp850").encode(),
        lambda data: data.decode("cp850").encode("utf-16"),
        lambda data: data.replace(b"##", b"\x1e\x1d").replace(b"#", b"\x1e"),
        lambda data: data.replace(b"^a", b"^A").replace(b"^b", b"^B"),
    ],
)
def test_isis_as_other_programs_leave_it(tmp_path, change):
    outcome = read(tmp_path, change((CASES / "isis-cp850.iso").read_bytes()))
    assert [record.fields for record in outcome.records] == [book.fields for book in BOOKS]


def test_marcolmex_becomes_marc_21(tmp_path):
    (record,) = read(
        tmp_path,
        "035> bb $a 001943>\nFCAP> 83/08/26> F1> 1974> PAIS> mx> ILUS> ab> CONF> 1> IDIOMA> spa>\n"
        "092> bb $a 320.972 $b C83>\n245> 00 $a Poli@'tica y nin@~ez>\n691> b0 $a Me@'xico>\n"
        "690P> b0 $a Partidos>\n692> 10 $a Villa, Francisco>\n901> bb $a 11/12>\n903> bb $a 905>\nFIN>\n",
    ).records
    assert list(map(str, record.fields[:6])) == [
        "001 001943",
        "008 830826s1974    mx ab         100 | spa d",
        "245 00 $a Política y niñez",
        "650 14 $a Partidos",
        "651 #4 $a México",
        "600 14 $a Villa, Francisco",
    ]
    assert copies(record) == [Copy("11", "", "320.972 C83", "905"), Copy("12", "", "320.972 C83")]
    assert read(tmp_path, written(tmp_path, [record], "tagged")[0]).records == [record]


@pytest.mark.parametrize(("format", "title"), [("tagged", "a > b"), ("isis", "x^2")])
def test_a_format_s_own_marks_in_the_text_are_reported(tmp_path, format, title):
    data, report = written(tmp_path, [Record.from_lines(f"245 00 $a {title}")], format)
    assert report.altered == 1
    assert len(read(tmp_path, data).records[0].first("245").subfields) == 1
