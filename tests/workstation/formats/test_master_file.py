"""CDS/ISIS master files: every layout, old versions, the files beside them, and damage."""

import gzip
import random
import re
import struct
import zipfile

import pytest

from tests.support import shared
from tests.workstation.formats.samples import Outcome, read
from tests.workstation.formats.test_old_systems import isis
from workstation.errors import AsientoError
from workstation.formats.files import read_file
from workstation.formats.source import Layout
from workstation.record import summary

LAYOUTS = {
    "Windows": ("ih6xHHH", "HHH"),
    "Linux": ("ih8xHHH", "HHH"),
    "Windows FFI": ("ii6xIHH", "HII"),
    "Linux FFI": ("ii8xIHH", "H2xII"),
}
# In the order written: the first is corrected later, and the third deleted.
HISTORY = [
    (1, 0, "24 Borrador|70 Núñez, Inés"),
    (2, 0, "24 <El> Año del búho|26 ^aLeón^bNorte^c1971|69 <aves><Perú>"),
    (3, 0, "24 Perdido"),
    (4, 0, "24 Río abajo|50 " + "Más páginas. " * 60),
    (1, 0, "24 Canción del agua|70 Núñez, Inés"),
    (3, 1, "24 Perdido"),
]
TITLES = ["Canción del agua", "El Año del búho", "Río abajo"]


def database(history=HISTORY, layout="Windows", order="<", shift=0, locked=False):
    """The bytes of the master file and of its cross-reference file."""
    header, entry = (struct.Struct(order + part) for part in LAYOUTS[layout])
    master, pointers, step = bytearray(64), {}, max(2, 1 << shift)
    for mfn, deleted, written in history:
        if len(master) % 512 + header.size - 4 > 512:
            master += bytes(-len(master) % 512)
        entries = text = b""
        for tag, content in (field.split(" ", 1) for field in written.split("|")):
            entries += entry.pack(int(tag), len(text), len(content))
            text += content.encode("cp850")
        base = header.size + len(entries)
        text += b" " * (-(base + len(text)) % step)
        length = (base + len(text)) * (-1 if locked else 1)
        block = (len(master) // 512 + 1) * (-1 if deleted else 1)
        pointers[mfn] = block * (2048 >> shift) + ((1024 + len(master) % 512) >> shift)
        master += header.pack(mfn, length, base, len(entries) // entry.size, deleted) + entries + text
    end = (max(pointers) + 1, len(master) // 512 + 1, len(master) % 512 + 1, shift << 8)
    struct.pack_into(order + "iiHH", master, 4, *end)
    cross = struct.pack(order + "128i", -1, *(pointers.get(mfn, 0) for mfn in range(1, 128)))
    return bytes(master + bytes(-len(master) % 512)), cross


def opened(folder, master, cross=None, names=("base.mst", "base.xrf"), **options):
    for name, data in zip(names, (master, cross), strict=True):
        if data is not None:
            (folder / name).write_bytes(data)
    return Outcome(read_file(folder / names[0], **options))


@pytest.mark.parametrize("with_cross_references", [True, False])
@pytest.mark.parametrize(("order", "shift"), [("<", 0), (">", 0), ("<", 3), (">", 6)])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_only_current_records_are_read(tmp_path, layout, order, shift, with_cross_references):
    master, cross = database(layout=layout, order=order, shift=shift)
    outcome = opened(tmp_path, master, cross if with_cross_references else None)
    assert (outcome.titles, outcome.unreadable, outcome.repairs) == (TITLES, [], set())
    assert f"in the {layout} layout" in outcome.assumed
    assert "left out: 1." in outcome.assumed
    assert (".xrf" not in outcome.assumed) == with_cross_references


def test_records_locked_by_an_editor_and_records_past_64_kb(tmp_path):
    assert opened(tmp_path, *database(locked=True)).titles == TITLES
    outcome = opened(tmp_path, *database([(1, 0, "24 Largo|50 " + "x" * 70_000)], "Linux FFI", shift=6))
    assert len(outcome.records[0].value("500", "a")) == 70_000


def test_the_files_beside_it_are_found_in_any_case_and_in_an_archive(tmp_path):
    master, cross = database()
    assert ".xrf" not in opened(tmp_path, master, cross, ("Base.mst", "BASE.XRF")).assumed
    assert ".xrf" not in opened(tmp_path, gzip.compress(master), names=("base.mst.gz", "")).assumed
    with zipfile.ZipFile(tmp_path / "copy.zip", "w") as archive:
        for name, data in {
            "data/B.MST": master,
            "data/b.xrf": cross,
            "def/es/b.fdt": b"F|50|Notas|0",
        }.items():
            archive.writestr(f"b/{name}", data)
    outcome = Outcome(read_file(tmp_path / "copy.zip"))
    assert outcome.titles == TITLES
    assert ".fdt" in outcome.assumed
    assert ".xrf" not in outcome.assumed
    with pytest.raises(AsientoError, match="Import its master file"):
        read_file(tmp_path / "BASE.XRF")


@pytest.mark.parametrize(
    "line", [lambda tag, name: f"{name:30}{'':20}{tag} 100 0 1", lambda tag, name: f"F|{tag}|{name}|0|1||"]
)
def test_the_field_table_says_what_a_database_of_its_own_holds(tmp_path, line):
    names = {12: "Autor(es)", 18: "Donante", 20: "Título", 24: "Materias", 30: "Pie de imprenta"}
    table = "W:BASE\r\n***\r\n" + "".join(line(*entry) + "\r\n" for entry in names.items())
    (tmp_path / "BASE.FDT").write_bytes(table.encode("cp850"))
    files = database([(1, 0, "12 Paz, Ana|18 Club Social|20 El mar|24 <mares>|30 ^aLima^bSur^c1980")])
    outcome = opened(tmp_path, *files)
    assert summary.as_json(None, outcome.records[0]) == {
        "number": None, "control_number": None, "title": "El mar", "authors": ["Paz, Ana"], "year": 1980,
        "descriptors": ["mares"],
    }  # fmt: skip
    assert "590 ## $a v18 Donante: Club Social" in outcome.lines
    for name in ("donante", "v18 Donante"):
        assert "500 ## $a Club Social" in opened(tmp_path, *files, layout=Layout({name: "note"})).lines


def test_the_field_table_fills_the_gaps_of_a_supplied_map(tmp_path):
    (tmp_path / "base.fdt").write_text("F|16|Autor (M)|\nF|18|Título (M)|\nF|77|Inventario|\nF|56|Fecha|\n")
    outcome = opened(tmp_path, *database([(1, 0, "16 Paz, Ana|18 El mar|43 1980|56 1979|77 551")]))
    assert "Tag map: CEPAL" in outcome.assumed
    assert (outcome.records[0].value("852", "p"), summary.year(outcome.records[0])) == ("551", 1980)


def test_marc_with_the_leader_in_abcd_s_fields(tmp_path):
    written = "245 10^a<La> casa|362 ##^a<1990->|650 #4^a<aves><mar>|3006 a|3007 s|1100 propio"
    outcome = opened(tmp_path, *database([(1, 0, written)]))
    assert outcome.records[0].leader[6:8] == "as"
    assert outcome.lines == [
        "245 13 $a La casa",
        "362 ## $a <1990->",
        "650 #4 $a aves",
        "650 #4 $a mar",
        "590 ## $a v1100: propio",
    ]


def test_unimarc_and_ccf_both_have_their_title_in_200(tmp_path):
    for written in (
        "200 ^aEl mar|210 ^aLima^cSur^d1980|700 ^aPaz^bAna",
        "200 ^aEl mar|300 ^aPaz^bAna|440 1980",
    ):
        (record,) = read(tmp_path, isis(written)).records
        assert (summary.title(record), summary.authors(record), summary.year(record)) == (
            "El mar",
            ["Paz, Ana"],
            1980,
        )


@pytest.mark.parametrize(
    ("written", "line"),
    [
        ("24 <Les> Misérables", "245 04 $a Les Misérables."),
        ("24 <10=diez> años", "245 00 $a 10 años."),
        ("24 <Agua> y <suelo>", "245 00 $a Agua y suelo."),
        ("24 Mar|50 Si p<0.05, n=3 y x>2", "500 ## $a Si p<0.05, n=3 y x>2"),
        ("24 Mar|50 El <i>Homo</i> sabio", "500 ## $a El Homo sabio"),
        ("24 Mar|69 /agua/ /riego/", "650 #4 $a riego"),
        ("24 Mar|69 <1968><agua, uso del> - <riego>", "650 #4 $a agua, uso del"),
        ("24 Mar|71 <The> Royal Society", "110 2# $a The Royal Society"),
        ("24 Mar|30 ^a90 p.^bil.^c21 cm", "300 ## $a 90 p. : $b il. ; $c 21 cm"),
        ("24 Mar|72 Foro^pLima^d1975^n2", "711 2# $a Foro (2 : 1975 : Lima)"),
    ],
)
def test_conventions(tmp_path, written, line):
    assert line in read(tmp_path, isis(written)).lines


def test_a_cut_master_file_is_refused(tmp_path):
    master, cross = database()
    with pytest.raises(AsientoError, match=r"base\.mst: The master file is cut short: it has 600 bytes of"):
        opened(tmp_path, master[:600], cross)


@pytest.mark.parametrize("spoil", [lambda cross: cross[:100], lambda cross: cross[:4] + cross[8:12] * 127])
def test_cross_references_that_are_cut_or_all_lead_to_one_record_are_not_believed(tmp_path, spoil):
    master, cross = database()
    outcome = opened(tmp_path, master, spoil(cross))
    assert outcome.titles == TITLES
    assert "cut short or belongs elsewhere" in outcome.assumed


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("with_cross_references", [True, False])
def test_a_record_of_no_length_is_reported_and_does_not_loop(tmp_path, order, with_cross_references):
    master, cross = database(order=order)
    start = master.index(b"<El>") - 36
    outcome = opened(
        tmp_path,
        master[: start + 4] + b"\0\0" + master[start + 6 :],
        cross if with_cross_references else None,
    )
    assert outcome.titles == [TITLES[0], TITLES[2]]
    assert [str(item.position) for item in outcome.unreadable] == [f"MFN 2, byte {start}"]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_injury_crashes_or_loses_a_record_without_a_word(tmp_path, layout):
    chance, whole = random.Random(layout), 0
    for turn in range(120):
        master, cross = map(bytearray, database(layout=layout, order="<>"[turn % 2]))
        for _injury in range(chance.choice([1, 1, 8])):
            data, reach = chance.choice([(master, 32), (master, 300), (master, len(master)), (cross, 20)])
            data[chance.randrange(reach)] = chance.choice([0, 1, 0x7F, 0x80, 0xFF, chance.randrange(256)])
        (tmp_path / "base.xrf").unlink(missing_ok=True)
        try:
            outcome = opened(tmp_path, master, cross if turn % 3 else None)
        except AsientoError as error:
            assert "base.mst" in str(error)
            continue
        counted = sum(
            map(int, re.findall(r"(?:left out|in the file): (\d+)", outcome.assumed.replace(",", "")))
        )
        assert len(outcome.items) + counted >= 4, (turn, outcome.assumed)
        whole += outcome.titles == TITLES
    assert whole > 30


def test_the_real_master_file_and_its_export_give_the_same_records():
    master, export = (Outcome(read_file(shared("data", "isis", f"lilacs30.{end}"))) for end in ("mst", "iso"))
    assert master.records == export.records
    assert len(master.records) == 30
    assert all(summary.authors(record) and record.value("856", "u") for record in master.records)


def test_a_real_dos_database_that_was_converted_wrongly():
    outcome = Outcome(read_file(shared("data", "isis", "cds.mst")))
    assert "Problèmes de sédimentation dans les deltas" in outcome.titles
    assert not re.search("[<>\x80-\x9f¢£]", " ".join(outcome.lines))


def test_one_real_database_on_windows_and_on_linux():
    windows, linux, export = (
        Outcome(read_file(shared("data", "isis", name), layout=Layout({"1": "title"})))
        for name in ("unicode-windows.mst", "unicode-linux.mst", "unicode.iso")
    )
    assert windows.records == list(filter(summary.title, export.records))
    assert (len(linux.records), linux.titles[:27]) == (39, windows.titles[:27])
    assert "590 ## $a v4: سلام" in linux.lines
