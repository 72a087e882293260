import pytest

from tests.support import put, real_marc
from workstation.errors import AsientoError
from workstation.intake import checking, rewriting
from workstation.store import changes, records

FIXED = "008 260101s1953    mx            000 1 spa d"
RIGHT = f"001 c1\n{FIXED}\n245 00 $a Pedro Páramo."
WRONG = f"001 c2\n{FIXED}\n245 00 $a El llano [b].\n500 1# $a Note"


def test_the_catalogue_is_checked_and_left_as_it_was(asiento, catalogue):
    put(catalogue, RIGHT, WRONG)
    result = asiento("check", "--json")
    assert (result.status, result.json["records"]) == (1, 2)
    keys = ("control_number", "tag", "code", "severity", "number", "offset", "fixable")
    assert [[finding[key] for key in keys] for finding in result.json["findings"]] == [
        ["c2", "500", "indicator-invalid", "error", 2, 0, True],
        ["c2", "245", "nonfiling-disagrees", "warning", 2, 1, True],
    ]
    assert len(records.history(catalogue, 2)) == 1
    assert "Record 2 · c2 · El llano [b]\n  500  error: The first indicator" in asiento("check").out


def test_findings_can_be_left_out_or_counted(asiento, catalogue):
    put(catalogue, RIGHT, WRONG)
    assert asiento("check", "--ignore", "500").status == 0
    assert asiento("check", "--query", "paramo", "--json").json == {"records": 1, "findings": []}
    assert len(asiento("check", "--severity", "error", "--json").json["findings"]) == 1
    assert asiento("check", "--summary").out.splitlines()[1].split()[:4] == [
        "1",
        "error",
        "500",
        "indicator-invalid",
    ]


@pytest.mark.file_only
def test_a_file_needs_no_catalogue_and_an_unreadable_record_is_an_error(asiento, catalogue_path, tmp_path):
    path = tmp_path / "cut.mrc"
    path.write_bytes(real_marc(3)[:-200])
    result = asiento("check", path, "--json")
    assert (result.status, result.json["records"]) == (1, 3)
    assert result.json["findings"][-1]["code"] == "record-unreadable"
    assert not catalogue_path.exists()
    missing = asiento("check", path, tmp_path / "missing.mrc", "--json")
    assert (missing.status, missing.out) == (2, "")


def test_workers_keep_each_finding_with_its_record(catalogue, monkeypatch):
    monkeypatch.setattr(checking, "_BATCH", 2)
    put(catalogue, *(WRONG if number % 3 == 0 else RIGHT for number in range(1, 21)))
    faulty = [
        checked.number for checked, _standing in checking.check_catalogue(catalogue) if checked.findings
    ]
    assert faulty == [3, 6, 9, 12, 15, 18]


def test_one_kind_is_fixed_everywhere_and_can_be_undone(catalogue):
    put(catalogue, WRONG, RIGHT, WRONG)
    survey = checking.Survey()
    for checked, _standing in checking.check_catalogue(catalogue):
        survey.add(checked)
    assert checking.apply_fixes(catalogue, survey.kinds[0]) == 2
    fixed = records.get(catalogue, 3).record
    assert (fixed.first("500").indicators, fixed.first("245").indicators) == ("  ", "00")

    stale, finding = survey.kinds[1].examples[0]
    with pytest.raises(AsientoError, match="has changed since"):
        checking.apply_fix(catalogue, 1, stale.record, finding)
    rewriting.undo(catalogue, changes.recent(catalogue)[0].id)
    assert records.get(catalogue, 3).record == stale.record
