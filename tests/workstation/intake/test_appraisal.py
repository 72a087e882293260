"""The report of an import, and its certain fixes."""

import pytest

from workstation.api import save
from workstation.formats.files import write_records
from workstation.record.marc import Field, Record
from workstation.store import records

FIXED = "008 200101s1998    mx            000 0 spa d"


@pytest.fixture
def given(tmp_path):
    texts = [
        f"{FIXED}\n035 9# $a (X)1\n100 1# $a Paz, Ana.\n245 10 $a El agua.\n650 #4 $a Agua.\n852 ## $p 1",
        f"{FIXED}\n020 ## $a 0306406153\n035 9# $a (X)2\n035 9# $a (X)3\n245 00 $a Ríos del sur.",
        f"{FIXED}\n035 9# $a (X)4\n245 00 $a Montañas y valles.",
        f"{FIXED}\n100 1# $a Sol, Eva.\n245 10 $a Desiertos.",
        f"{FIXED}\n035 9# $a (X)5\n100 1# $a Sin, Título.",
    ]
    write_records(map(Record.from_lines, texts), tmp_path / "given.mrc", "marc")
    return tmp_path / "given.mrc"


def test_findings_are_grouped_and_fullness_counted_for_accepted_records(asiento, given):
    result = asiento("import", given, "--json")
    report = result.json["files"][0]
    assert report["with"] == {"author": 2, "year": 4, "descriptor": 1, "copy": 1}
    assert [(k["code"], k["records"], k["fixable"], k["affects_readers"]) for k in report["findings"]] == [
        ("nonfiling-disagrees", 1, 1, True),
        ("isbn-invalid", 1, 0, True),
        ("indicator-invalid", 3, 3, False),
    ]
    assert "With an author 50%, a year 100%, a descriptor 25%, a copy 25%." in result.err
    assert "A reader may notice something in 2 records" in result.err
    assert f"fixes to 3 records: asiento fix {report['change']}" in result.err


def test_fixing_leaves_the_import_whole_to_skip_and_to_undo(asiento, catalogue, given):
    report = asiento("import", given, "--fix", "--json").json["files"][0]
    assert report["fixed"] == 3
    assert records.get(catalogue, 1).record.first("245").indicators == "13"
    assert {
        finding["code"] for finding in asiento("check", "--json", "--severity", "warning").json["findings"]
    } == {"isbn-invalid"}
    assert asiento("import", given, "--json").json["skipped"] == 5
    asiento("undo", report["change"])
    assert records.count(catalogue) == 0
    assert "was undone" in asiento("fix", report["change"]).err


def test_a_record_edited_since_is_not_fixed(asiento, catalogue, given):
    change = asiento("import", given, "--json").json["files"][0]["change"]
    stored = records.get(catalogue, 3)
    save(catalogue, stored.record.adding(Field.from_line("500 ## $a Revisado.")), editing=stored)
    assert asiento("fix", change, "--json").json == {"fixed": 2}
    assert asiento("fix", change, "--json").json == {"fixed": 0}
    assert records.get(catalogue, 3).version == 2


def test_a_dry_run_reports_and_fixes_nothing(asiento, catalogue, given):
    result = asiento("import", given, "--dry-run", "--fix", "--json")
    assert (result.json["files"][0]["fixable"], result.json["files"][0]["fixed"]) == (3, 0)
    assert records.count(catalogue) == 0


def test_a_replaced_record_counts_with_the_copy_it_keeps(asiento, given, tmp_path):
    asiento("import", given)
    again = Record.from_lines(f"{FIXED}\n100 1# $a Paz, Ana.\n245 13 $a El agua.\n500 ## $a Revisado.")
    write_records([again], tmp_path / "again.mrc", "marc")
    result = asiento("import", tmp_path / "again.mrc", "--duplicates", "replace", "--json")
    assert (result.json["accepted"], result.json["files"][0]["with"]["copy"]) == (1, 1)
