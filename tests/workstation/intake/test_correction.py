"""Export, correct by hand, and bring the file back; and what a replacing import keeps."""

import csv

import pytest

from tests.support import put, real_marc
from workstation import api
from workstation.profile.editing import with_settings
from workstation.record.marc import Record
from workstation.settings.profile import change_profile
from workstation.store import records

TALA = """001 000123
008 260105s1938    ag            000 p spa d
020 ## $a 9789500300018 $q rústica
099 ## $a POE 12
100 1# $a Mistral, Gabriela, $d 1889-1957, $e author.
245 10 $a Tala : $b poemas / $c Gabriela Mistral.
260 ## $a Buenos Aires : $b Sur, $c c1938.
300 ## $a 286 p. ; $c 21 cm.
590 ## $a Donación; firmado.
650 #7 $a Poesía chilena $y Siglo XX. $2 bidex
651 #0 $a Chile.
852 ## $b CEN $p 007
852 ## $b CEN $p 008"""
RAYUELA = "008 260105s1963    ag            000 1 spa d\n245 00 $a Rayuela.\n260 ## $c 1963."


@pytest.fixture
def exported(catalogue, asiento, tmp_path):
    put(catalogue, TALA, RAYUELA)

    def export(name, *options):
        assert asiento("export", "-o", tmp_path / name, *options).status == 0
        return tmp_path / name

    return export


def lines(catalogue, number=1):
    return str(records.get(catalogue, number).record).split("\n")[1:]


def retype(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def fill_in(path, heading, text):
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    rows[1][rows[0].index(heading)] = text
    with path.open("w", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows(rows)


def counts(result):
    return [result.json[name] for name in ("corrected", "unchanged", "held", "refused")]


def colleague_edits(catalogue, old, new):
    opened = records.get(catalogue, 1)
    assert api.save(catalogue, Record.from_lines(str(opened.record).replace(old, new)), editing=opened).saved


@pytest.mark.parametrize("name", ["out.mrk", "out.xml", "out.csv"])
def test_a_changed_title_and_year_are_previewed_applied_and_undone(catalogue, asiento, exported, name):
    path = exported(name, "--for-correction")
    retype(path, "Rayuela", "Bestiario")
    retype(path, "1963", "1951")
    preview = asiento("correct", path)
    assert "- 245 00 $a Rayuela." in preview.out and "+ 245 00 $a Bestiario." in preview.out
    assert lines(catalogue, 2) == RAYUELA.split("\n")
    applied = asiento("correct", path, "--apply", "--json")
    assert (counts(applied), records.count(catalogue)) == ([1, 1, 0, 0], 2)
    assert set(lines(catalogue, 2)) >= set(
        RAYUELA.replace("Rayuela", "Bestiario").replace("1963", "1951").split("\n")
    )
    again = asiento("correct", path, "--apply", "--json")
    assert (counts(again), again.json["change"]) == ([0, 2, 0, 0], None)
    assert asiento("undo", applied.json["change"]).status == 0
    assert lines(catalogue, 2) == RAYUELA.split("\n")


@pytest.mark.parametrize(
    ("heading", "text", "gone", "come"),
    [
        ("Title", "Ternura : poemas", "245", ["245 10 $a Ternura : $b poemas / $c Gabriela Mistral."]),
        ("Title", "La desolación", "245", ["245 13 $a La desolación / $c Gabriela Mistral."]),
        ("Year", "1947", "008 260",
         ["008 260105s1947    ag            000 p spa d", "260 ## $a Buenos Aires : $b Sur, $c c1947."]),
        ("Publisher", "", "260", ["260 ## $a Buenos Aires, $c c1938."]),
        ("Authors", "Mistral, Gabriella", "100", ["100 1# $a Mistral, Gabriella, $d 1889-1957, $e author."]),
        ("Authors", "Mistral, Gabriela; Octavio Paz", "", ["700 1# $a Paz, Octavio"]),
        ("Descriptors", "Poesía chilena -- Siglo XIX", "650 651",
         ["650 #7 $a Poesía chilena $y Siglo XIX. $2 bidex"]),
        ("Notes", "Donación; dedicado.", "590", ["590 ## $a Donación; dedicado."]),
        ("Physical description", "290 p. ; 21 cm.", "300", ["300 ## $a 290 p. ; $c 21 cm."]),
        ("Edition", "2a ed.", "", ["250 ## $a 2a ed."]),
        ("Language", "fre", "008", ["008 260105s1938    ag            000 p fre d"]),
        ("Branch", "CEN; SUR", "852", ["852 ## $b SUR $p 008"]),
        ("ISBN", "9.7895E+12", "", []),
    ],
)  # fmt: skip
def test_a_cell_changes_only_what_it_stands_for(catalogue, asiento, exported, heading, text, gone, come):
    fill_in(path := exported("out.csv"), heading, text)
    fill_in(path, "Control number", "123")
    asiento("correct", path, "--apply")
    before, after = TALA.split("\n"), [line for line in lines(catalogue) if line[:3] not in ("005", "040")]
    assert " ".join(line[:3] for line in before if line not in after) == gone
    assert [line for line in after if line not in before] == come


def test_a_sheet_of_a_few_columns_needs_no_title(catalogue, asiento, exported, tmp_path):
    (path := tmp_path / "mine.csv").write_text(
        "Record;099;260$b;Visto\n1;POE 13;Losada,;sí\n9;X;;\nx;;;\n1;;;\n"
    )
    result = asiento("correct", path, "--apply", "--json")
    assert (counts(result), result.status) == ([1, 0, 0, 3], 1)
    for told in ("correct nothing: Visto", "row 3: There is no record 9", "row 4: 'x'", "record 1 twice"):
        assert told in result.err
    assert set(lines(catalogue)) >= set(
        TALA.replace("POE 12", "POE 13").replace("Sur,", "Losada,").split("\n")
    )


@pytest.mark.parametrize("options", [(), ("--for-correction",)])
@pytest.mark.parametrize("name", ["out.mrk", "out.csv"])
def test_a_record_edited_since_the_export_is_held(catalogue, asiento, exported, name, options):
    path = exported(name, "control=000123", *options)
    colleague_edits(catalogue, "Sur,", "Losada,")
    retype(path, "poemas", "versos")
    for _time in range(2):
        assert counts(asiento("correct", path, "--apply", "--json")) == [0, 0, 1, 0]
    assert "Losada" in str(records.get(catalogue, 1).record)
    (waiting,) = asiento("queue", "--json").json["held"]
    assert (waiting["reason"], waiting["match"]) == ("edited", 1)
    assert asiento("queue", "accept", waiting["id"]).status == 0
    assert (records.get(catalogue, 1).record.value("245", "b"), records.count(catalogue)) == ("versos /", 2)


@pytest.mark.parametrize("name", ["out.mrk", "out.csv"])
def test_an_edit_before_the_export_holds_nothing(catalogue, asiento, exported, name):
    colleague_edits(catalogue, "Sur,", "Losada,")
    retype(path := exported(name, "control=000123"), "poemas", "versos")
    assert counts(asiento("correct", path, "--apply", "--json", "--match", "control")) == [1, 0, 0, 0]


@pytest.mark.parametrize("name", ["out.mrk", "out.csv"])
def test_a_stamped_file_is_not_imported_as_new_records_by_mistake(asiento, exported, name):
    result = asiento("import", exported(name, "--for-correction"))
    assert result.status == 2 and "asiento correct" in result.err


@pytest.mark.parametrize("name", ["out.mrk", "out.csv"])
@pytest.mark.parametrize("policy", ["replace", "keep"])
def test_a_stamped_file_imported_on_purpose_leaves_no_stamp(asiento, exported, tmp_path, name, policy):
    retype(path := exported(name, "--for-correction"), "21 cm", "22 cm")
    assert asiento("import", path, "--duplicates", policy).status in (0, 1)
    assert "Asiento" not in (dump := exported("dump.json", "--format", "tinydb")).read_text()
    assert asiento("--catalogue", tmp_path / "new.asiento", "import", dump).status == 0


def test_a_keyed_record_is_known_by_the_number_and_time_that_its_export_gave_it(catalogue, asiento, tmp_path):
    api.save(catalogue, Record.from_lines(RAYUELA))
    path = tmp_path / "out.mrk"
    for old, new in (("Rayuela", "Bestiario"), ("Bestiario", "Octaedro")):
        asiento("export", "-o", path)
        retype(path, old, new)
        assert counts(asiento("correct", path, "--apply", "--json")) == [1, 0, 0, 0]
    assert lines(catalogue) == RAYUELA.replace("Rayuela", "Octaedro").split("\n")
    retype(path, "Octaedro", "Deshoras")
    assert counts(asiento("correct", path, "--apply", "--json")) == [0, 0, 1, 0]


def test_a_file_brought_again_changes_nothing_though_its_records_were_marked(catalogue, asiento, exported):
    change_profile(catalogue, lambda profile: with_settings(profile, agency="UY"))
    retype(path := exported("out.mrk", "control=000123"), "poemas", "versos")
    assert [counts(asiento("correct", path, "--apply", "--json"))[:3] for _time in "12"] == [
        [1, 0, 0],
        [0, 1, 0],
    ]


def test_a_faulty_row_costs_only_itself(catalogue, asiento, exported):
    retype(path := exported("out.csv", "--for-correction"), "Rayuela", "Bestiario")
    fill_in(path, "Inventory number", "007; 007")
    result = asiento("correct", path, "--apply", "--json")
    assert counts(result) == [1, 0, 0, 1] and "row 2: Inventory number 007" in result.err


@pytest.mark.parametrize("name", ["out.mrk", "out.csv", "out.xlsx", "out.mrc"])
def test_real_records_that_nobody_corrected_are_unchanged(asiento, tmp_path, name):
    (tmp_path / "real.mrc").write_bytes(real_marc(80))
    asiento("import", tmp_path / "real.mrc", "--duplicates", "keep")
    asiento("export", "-o", tmp_path / name)
    assert counts(asiento("correct", tmp_path / name, "--json")) == [0, 80, 0, 0]


def test_replacing_keeps_local_fields_and_says_which_tags_went(catalogue, asiento, exported):
    path = exported("out.mrk", "control=000123")
    kept = [line for line in path.read_text().split("\n") if line[1:4] not in ("099", "590", "651", "852")]
    path.write_text("\n".join(kept))
    result = asiento("import", path, "--duplicates", "replace", "--json")
    assert result.json["files"][0]["replaced"] == [{"number": 1, "kept": ["099", "590"], "gone": ["651"]}]
    assert "Record 1 was replaced. Local fields kept: 099, 590. Tags that went: 651." in result.err
    assert lines(catalogue) == [line for line in TALA.split("\n") if line[:3] != "651"]
