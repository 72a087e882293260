from datetime import date

import pytest

from tests.support import put
from workstation.api import export_file, import_file
from workstation.formats.reading import Read
from workstation.intake import rewriting, saving
from workstation.intake.importing import import_records
from workstation.language import M_
from workstation.numbering.fields import runs_in
from workstation.record.copies import copies
from workstation.record.marc import Field, Record
from workstation.serials import check_in, subscribing
from workstation.store import records


def record(kind, *lines):
    fields = [
        Field.control(line[:3], line[4:])
        if line < "010"
        else Field.data(line[:3], line[4:6], [(part[0], part[1:].strip()) for part in line.split("$")[1:]])
        for line in lines
    ]
    return Record(f"00000n{kind} a22000003n 4500", tuple(fields))


TITLE = record("as", "001 b1", "245 00 $a Anales.")
PATTERN = "853 20 $8 1 $a v. $b no. $u 4 $v r $i (year) $j (month) $w q"


def holdings(name="h1", branch="CEN", volumes="1-2 $i 1990-1991", *more, of="b1"):
    place = f"852 0  $b {branch} $h P 1"
    return record("y ", f"001 {name}", f"004 {of}", place, PATTERN, f"863 40 $8 1.1 $a {volumes}", *more)


NORTH = holdings("h2", "NOR", "2 $i 1991", "866 40 $8 0 $a Sólo el v.2", "868 40 $8 0 $a 1990-1999")


def load(catalogue, *given, **options):
    reads = [Read(one, M_("record {number}", number=at)) for at, one in enumerate(given, 1)]
    return import_records(catalogue, reads, source="fondos.mrc", **options)


def runs(catalogue, number=1):
    return [(run.branch, run.words) for run in runs_in(records.get(catalogue, number).record)]


def test_each_branch_keeps_its_run_and_nothing_is_doubled(catalogue, tmp_path):
    tally = load(catalogue, holdings(), TITLE, NORTH)
    assert (tally.read, tally.accepted, tally.joined, tally.held) == (3, 3, 2, 0)
    assert runs(catalogue) == [("CEN", "v.1 (1990)-v.2 (1991)"), ("NOR", "Sólo el v.2 + Indexes: 1990-1999")]
    stored = records.get(catalogue, 1)
    assert [copy.branch for copy in copies(stored.record)] == ["CEN", "NOR"]
    export_file(catalogue, tmp_path / "out.mrc", "marc")
    assert import_file(catalogue, tmp_path / "out.mrc").skipped == 1
    assert saving.save(catalogue, stored.record.without("868"), editing=stored).saved
    again = load(catalogue, TITLE, holdings(), NORTH)
    assert (again.skipped, again.change) == (3, None)


@pytest.mark.parametrize("together", [True, False])
def test_undoing_takes_them_back(catalogue, together):
    if not together:
        load(catalogue, TITLE)
    rewriting.undo(catalogue, load(catalogue, *[TITLE] * together, holdings(), NORTH).change)
    assert records.count(catalogue) == 0 if together else records.get(catalogue, 1).record == TITLE
    assert load(catalogue, TITLE, holdings()).joined == 1


def test_a_later_state_replaces_the_run_until_a_subscription_keeps_it(catalogue):
    load(catalogue, TITLE, holdings())
    load(catalogue, holdings(volumes="1-3 $i 1990-1992"))
    assert runs(catalogue) == [("CEN", "v.1 (1990)-v.3 (1992)")]
    assert len(copies(records.get(catalogue, 1).record)) == 1
    taken = subscribing.subscribe(catalogue, subscribing.proposal(catalogue, 1), None)
    assert (
        check_in.receive_expected(catalogue, taken.number, date(1993, 1, 9)).label == "v.4:no.1 (Jan. 1993)"
    )
    assert load(catalogue, holdings(volumes="1-4 $i 1990-1993")).unreadable == 1


@pytest.mark.parametrize(
    ("given", "reason"),
    [
        (holdings(of="b9"), "b9, which is not in the catalogue"),
        (holdings(of=""), "no 004"),
        (holdings(of="b2"), "several records: 1, 2"),
        (record("x ", "004 b1", "852    $p 77"), "77"),
    ],
)
def test_one_that_cannot_be_joined_is_reported(catalogue, given, reason):
    put(catalogue, "001 b2\n245 00 $a Uno.\n852 ## $p 77", "001 b2\n245 00 $a Dos.")
    lost = []
    tally = load(catalogue, TITLE, given, on_unreadable=lost.append)
    assert (tally.accepted, tally.held, tally.unreadable) == (1, 0, 1)
    assert reason in str(lost[0].reason)


def test_the_title_in_the_same_file_wins_over_another_with_its_number(catalogue):
    put(catalogue, "001 b1\n245 00 $a Otra cosa.")
    load(catalogue, TITLE, holdings())
    assert (len(runs(catalogue, 1)), len(runs(catalogue, 2))) == (0, 1)
