import random
from dataclasses import replace
from datetime import date

import pytest

from tests.support import put
from workstation.api import Catalogue, Record, export_file, import_file
from workstation.errors import AsientoError
from workstation.intake import merging, rewriting, saving
from workstation.numbering.fields import runs_in
from workstation.serials import check_in, journals, subscribing
from workstation.store import records

DAY = date(2026, 6, 20)
FOREIGN = """LDR 00000nas a2200000 i 4500
001 x1
245 00 $a Anales.
853 20 $8 1 $a t. $b n. $u 4 $v r $i (year) $j (season) $w q
863 40 $8 1.1 $a 1-3 $i 1990-1992 $w g
863 41 $8 1.2 $a 5 $b 2 $i 1994 $j 22
863 41 $8 1.3 $a 5 $b 3 $i 1994 $j 23"""


def words(record):
    return [run.words for run in runs_in(record)]


def exported(catalogue, tmp_path, name="out.mrc"):
    export_file(catalogue, tmp_path / name, "marc")
    return (tmp_path / name).read_bytes()


@pytest.mark.parametrize(
    "schedule",
    [
        {"joined": {7}, "double": True},
        {"frequency": "q", "when": "spring 2025", "continuous": True},
        {"frequency": "w", "when": "2025-11-03"},
        {"frequency": "d", "volume": "", "number": "", "when": "2025-12-20", "idle_days": {6}},
        {"frequency": "q", "volume": "", "when": "2025"},
        {"frequency": "a", "number": "", "when": "2001/2002"},
    ],
)
def test_export_then_import_gives_the_same_holdings(catalogue, take, tmp_path, schedule):
    number, chance = take(**schedule), random.Random(7)
    run = [one.issue for one in journals.journal(catalogue, number, date(2031, 1, 1)).issues[:24]]
    check_in.receive(catalogue, [issue for issue in run if chance.random() < 0.75], DAY)
    check_in.receive_outside(catalogue, number, check_in.INDEX, "Índice 2025", DAY)
    ours, sent = journals.journal(catalogue, number, DAY), exported(catalogue, tmp_path)
    with Catalogue.open(tmp_path / "other") as other:
        assert import_file(other, tmp_path / "out.mrc").accepted == 1
        record = records.get(other, 1).record
        assert {"853", "863", "866", "868"} <= {field.tag for field in record.fields}
        assert words(record) == [journals.held(catalogue, ours.subscription)]
        taken = subscribing.subscribe(other, subscribing.proposal(other, 1), None)
        assert exported(other, tmp_path, "again.mrc") == sent
        theirs = journals.journal(other, taken.number, DAY)
        received = ([one.issue.label for one in j.issues if one.state == "received"] for j in (ours, theirs))
        assert next(received) == next(received)
        assert theirs.expected.issue.label == ours.expected.issue.label
        assert taken.call_number == "P 12"


def test_another_librarys_holdings_are_shown_and_continued(catalogue, asiento):
    put(catalogue, FOREIGN)
    assert "t.1 (1990)-t.3 (1992), t.5:n.2-3 (1994)" in asiento("show", 1).out
    assert "t.5:n.2-3 (1994)" in asiento("serial", "held").out
    assert asiento("serial", "subscribe", 1).status == 0
    assert asiento("serial", "receive", "anales", "--json").json["label"] == "t.5:n.4 (Winter 1994)"
    lines = asiento("export", "--format", "mrk").out
    assert (lines.count("=853"), lines.count("=863"), lines.count("=866")) == (1, 2, 1)
    assert "t.1 (1990)-t.3 (1992), t.5:n.2-4 (1994)" in lines


@pytest.mark.parametrize(
    ("fields", "shown"),
    [
        ("866 #0 $a v. 1-12 (1985-1996)", ["v. 1-12 (1985-1996)"]),
        ("853 20 $8 1 $a v. $w zz $y ?\n863 40 $8 1.1 $a 3-", ["v.3-"]),
        ("863 40 $a 1-4 $i 1990-1993", ["1 (1990)-4 (1993)"]),
        ("853 20 $8 1 $a v.\n863 40 $8 1.1 $a 1-4\n866 40 $8 0 $a Todo", ["Todo"]),
        ("853 20 $8 1 $a v. $b no.\n863 40 $8 1.1 $a ? $b x1-\n863 40 $8 1.2", ["v.?:no.x1-"]),
    ],
)
def test_whatever_a_record_says_is_shown(fields, shown):
    assert words(Record.from_lines(f"245 00 $a A.\n{fields}")) == shown


def test_a_subscription_follows_a_merge_and_its_undoing(catalogue, take, asiento):
    number = take()
    check_in.receive_expected(catalogue, number, DAY)
    (other,) = put(catalogue, "245 00 $a Revista de agua.")
    survivor = records.get(catalogue, other)
    change = merging.merge(catalogue, survivor, records.get(catalogue, 1), survivor.record)
    check_in.receive_expected(catalogue, number, DAY)
    assert "v.1:no.1-2 (2025)" in asiento("show", other).out
    rewriting.undo(catalogue, change)
    assert "v.1:no.1-2 (2025)" in asiento("show", 1).out
    assert "v.1" not in asiento("show", other).out


def test_deleting_warns_and_restoring_brings_the_issues_back(catalogue, take):
    check_in.receive_expected(catalogue, take(), DAY)
    stored, before = records.get(catalogue, 1), journals.journals(catalogue, DAY)
    assert "has a subscription" in saving.deletion_question(catalogue, stored)
    saving.delete(catalogue, stored)
    assert not journals.journals(catalogue, DAY)
    saving.restore(catalogue, stored)
    assert journals.journals(catalogue, DAY)[0].issues == before[0].issues


def test_undoing_an_import_does_not_take_a_subscription_with_it(catalogue, asiento, tmp_path):
    (tmp_path / "in.txt").write_text("=LDR  00000nas a2200000 i 4500\n=245  00$aAnales.\n")
    import_file(catalogue, tmp_path / "in.txt")
    asiento("serial", "subscribe", 1, "1:1", "--dated", "2026-01")
    with pytest.raises(AsientoError, match="has a subscription"):
        rewriting.undo(catalogue, 1)
    assert records.find(catalogue, 1)


def test_our_own_export_is_skipped_when_it_comes_back(catalogue, take, tmp_path):
    check_in.receive_expected(catalogue, take(), DAY)
    exported(catalogue, tmp_path)
    assert import_file(catalogue, tmp_path / "out.mrc").skipped == 1


def test_two_branches_and_a_dump(catalogue, take, tmp_path):
    first = take(terms={"branch": "CEN"})
    ours = journals.journal(catalogue, first, DAY)
    second = subscribing.subscribe(
        catalogue, replace(ours.subscription, branch="SUR"), ours.issues[1].issue.designation
    )
    for number in (first, second.number):
        check_in.receive_expected(catalogue, number, DAY)
    export_file(catalogue, tmp_path / "dump.json", "tinydb")
    with Catalogue.open(tmp_path / "other") as other:
        import_file(other, tmp_path / "dump.json")
        assert journals.journals(other, DAY) == journals.journals(catalogue, DAY)
        assert exported(other, tmp_path) == exported(catalogue, tmp_path)
    with Catalogue.open(tmp_path / "third") as third:
        import_file(third, tmp_path / "out.mrc")
        runs = [(run.branch, run.words) for run in runs_in(records.get(third, 1).record)]
    assert runs == [("CEN", "v.1:no.1 (2025)"), ("SUR", "v.1:no.2 (2025)")]


def described(catalogue, *fields):
    pattern = "853 20 $8 1 $a v. $b no. $u 4 $v r $i (year) $j (month) $w q"
    (number,) = put(
        catalogue, "\n".join(["LDR 00000nas a2200000 i 4500", "245 00 $a Anales.", pattern, *fields])
    )
    return number


@pytest.mark.parametrize(
    "given", ["$a 1-2 $i 2020-2021", "$a 1-2 $b 1-4 $i 2020-2021", "$a 1-2 $b 1-4 $i 2020-2021 $j Jan.-oct."]
)
def test_a_range_taken_over_is_exported_with_both_its_ends(catalogue, tmp_path, given):
    record = described(catalogue, f"863 40 $8 1.1 {given}")
    taken = subscribing.subscribe(catalogue, subscribing.proposal(catalogue, record), None)
    for _issue in range(2):
        check_in.receive_expected(catalogue, taken.number, DAY)
    export_file(catalogue, tmp_path / "out.mrk", "mrk")
    assert "$a1-3$b1-2$i2020-2022$j01-04\n" in (tmp_path / "out.mrk").read_text()


def test_a_note_hides_no_holdings_and_an_unpublished_issue_is_no_gap(catalogue):
    record = described(
        catalogue,
        "863 41 $8 1.1 $a 1 $b 1 $i 2025 $j 01",
        "863 44 $8 1.2 $a 1 $b 2 $i 2025 $j 04",
        "863 41 $8 1.3 $a 1 $b 3 $i 2025 $j 07",
        "866 40 $8 0 $z In the annex",
    )
    assert words(records.get(catalogue, record).record) == ["v.1:no.1 (2025); no.3 In the annex"]


def test_notes_on_imported_ranges_are_exported_after_a_check_in(catalogue, tmp_path):
    put(catalogue, FOREIGN.replace("$w g", "$w g $x Donativo").replace("$j 23", "$j 23 $z Sin cubierta"))
    taken = subscribing.subscribe(catalogue, subscribing.proposal(catalogue, 1), None)
    check_in.receive_expected(catalogue, taken.number, DAY)
    exported(catalogue, tmp_path)
    with Catalogue.open(tmp_path / "other") as other:
        import_file(other, tmp_path / "out.mrc")
        record = records.get(other, 1).record
    assert [(f.get("a"), f.get("b"), f.values("xz")) for f in record.all("863")] == [
        ("1-3", "1-4", ["Donativo"]), ("5", "2", []), ("5", "3", ["Sin cubierta"]), ("5", "4", []),
    ]  # fmt: skip
    assert words(record) == ["t.1 (1990)-t.3 (1992), t.5:n.2-4 (1994)"]


@pytest.mark.parametrize(("day", "days"), [(31, [28, 31, 30, 31]), (30, [28, 30, 30, 30]), (28, [28] * 4)])
def test_a_monthly_returns_to_its_day_after_a_short_month(catalogue, take, day, days):
    number = take(when=f"2025-01-{day}")
    check_in.receive_expected(catalogue, number, DAY)
    came = [check_in.receive_typed(catalogue, number, "1:2", "2025-02-28", DAY)]
    came += [check_in.receive_expected(catalogue, number, DAY) for _month in range(3)]
    assert [int(issue.designation.values["k"]) for issue in came] == days
    assert len(runs_in(Record.unpack(subscribing.get(catalogue, number).holdings))[0].ranges) == 1
