"""What a keyed record carries when it leaves, and what an edit does to any record."""

from workstation import api
from workstation.api import Field, Record
from workstation.intake.rewriting import change_records, undo
from workstation.language import M_
from workstation.profile.editing import with_settings
from workstation.settings.profile import change_profile
from workstation.store import changes

HOST = "040 ## $a UY $b spa $c UY\n245 00 $a Obstetricia.\n852 ## $p 1"
PART = "LDR 00000naa a2200000 i 4500\n245 00 $a El parto gemelar.\n773 0# $t Obstetricia $w 1"
THEIRS = "001 77\n005 19990101000000.0\n040 ## $a DLC $c DLC\n245 00 $a Twins."


def exported(catalogue, tmp_path):
    api.export_file(catalogue, tmp_path / "out.mrc", "marc")
    return [read.record for read in api.read_file(tmp_path / "out.mrc")]


def edit(catalogue, number, line):
    opened = api.get(catalogue, number)
    return api.save(catalogue, opened.record.adding(Field.from_line(line)), editing=opened).saved.record


def test_a_part_points_at_its_host_and_the_export_is_skipped(asiento, catalogue, tmp_path):
    change_profile(catalogue, lambda profile: with_settings(profile, agency="UY"))
    for text in (HOST, PART):
        api.save(catalogue, Record.from_lines(text))
    host, part = exported(catalogue, tmp_path)
    assert part.value("773", "w") == f"({host.value('003')}){host.value('001')}" == "(UY)1"
    edit(catalogue, 1, "500 ## $a Nota.")
    edited = exported(catalogue, tmp_path)[0]
    assert edited.value("005") > host.value("005")
    assert (host.leader[5], edited.leader[5], edited.first("040").values("d")) == ("n", "c", ["UY"])
    again = asiento("import", tmp_path / "out.mrc", "--json").json
    assert (again["skipped"], again["accepted"], again["held"]) == (2, 0, 0)
    assert [found["control_number"] for found in asiento("search", "--json").json["records"]] == [None, None]


def test_only_a_change_of_the_description_marks_an_imported_record(catalogue, tmp_path):
    change_profile(catalogue, lambda profile: with_settings(profile, agency="UY"))
    (tmp_path / "in.mrk").write_text("=LDR  00000nam a2200000 a 4500\n=245  00$aNo number.\n")
    api.import_file(catalogue, tmp_path / "in.mrk")
    assert exported(catalogue, tmp_path)[0].first("001") is None
    theirs = api.save(catalogue, Record.from_lines(THEIRS)).saved.record
    assert edit(catalogue, 2, "852 ## $p 5").without("852") == theirs
    edit(catalogue, 2, "500 ## $a One.")
    edited = edit(catalogue, 2, "500 ## $a Two.")
    assert (edited.value("001"), edited.leader[5], edited.first("040").values("d")) == ("77", "c", ["UY"])
    assert edited.value("005") > theirs.value("005")


def test_a_global_change_marks_records_and_can_be_undone(catalogue):
    change_profile(catalogue, lambda profile: with_settings(profile, agency="UY"))
    stored = api.save(catalogue, Record.from_lines(THEIRS)).saved
    noted = stored.record.adding(Field.from_line("500 ## $a One."))
    done = change_records(
        catalogue,
        lambda _progress: [(stored, noted)],
        lambda: changes.begin(catalogue, "global", M_("Noted")),
    )
    assert api.get(catalogue, 1).record.first("040").values("d") == ["UY"]
    undo(catalogue, done.change)
    assert api.get(catalogue, 1).record == stored.record


def test_a_link_never_dangles_whatever_becomes_of_the_host(asiento, catalogue, tmp_path):
    def link():
        *others, part = sorted(exported(catalogue, tmp_path), key=lambda record: bool(record.first("773")))
        again = asiento("import", tmp_path / "out.mrc", "--json").json
        assert again["skipped"] == again["read"]
        numbers = [f"({one.value('003')}){one.value('001')}" for one in others]
        assert part.value("773", "w") in ("", *numbers)
        return part.first("773").subfields[-1]

    (tmp_path / "in.mrk").write_text("=LDR  00000nam a2200000 a 4500\n=245  00$aObstetricia.\n")
    api.import_file(catalogue, tmp_path / "in.mrk")
    api.save(catalogue, Record.from_lines(PART))
    assert link() == ("o", "(Asiento)1")
    opened = api.get(catalogue, 1)
    renamed = opened.record.without("245").adding(Field.from_line("245 00 $a Tratado de obstetricia."))
    api.save(catalogue, renamed, editing=opened)
    assert link() == ("w", "(Asiento)1")
    api.save(catalogue, Record.from_lines(THEIRS + "\n003 DLC"))
    assert asiento("merge", 3, 1).status == 0
    assert link() == ("w", "(DLC)77")
