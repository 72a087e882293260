"""No command writes over its own input, a catalogue, or the files beside one."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.reliability import work
from tests.support import PROGRAM, put
from tests.workstation.store.test_released import thaw
from workstation.circulation import readers
from workstation.store import records
from workstation.store.catalogue import Catalogue

WRITERS = [
    ["export", "--format", "marc", "-o"], ["index", "title", "-o"], ["extract", "245a", "-o"],
    ["statistics", "-o"], ["backup", "--overwrite"],
]  # fmt: skip


@pytest.fixture
def marc(catalogue, asiento, tmp_path):
    put(catalogue, work.book(1))
    asiento("export", "-o", tmp_path / "in.mrc")
    return tmp_path / "in.mrc"


def count(path):
    with Catalogue.open(path) as catalogue:
        return records.count(catalogue)


@pytest.mark.parametrize("ending", ["-wal", "-shm", "-journal"])
@pytest.mark.file_only
def test_nothing_is_written_over_or_in_place_of_a_side_file(catalogue, marc, asiento, tmp_path, ending):
    Catalogue.open(tmp_path / "closed").close()
    (tmp_path / "link").symlink_to(f"{catalogue.path}{ending}")
    for target in (f"{catalogue.path}{ending}", tmp_path / f"closed{ending}", tmp_path / "link"):
        for command in WRITERS:
            result = asiento(*command, target)
            assert (result.status, "part of a catalogue" in result.err) == (2, True), command
    assert asiento("--catalogue", tmp_path / f"closed{ending}", "branch", "add", "CEN").status == 2
    assert asiento("export", "--format", "marc", "-o", tmp_path / f"notes{ending}").status == 0
    catalogue.close()
    assert count(catalogue.path) == 1


@pytest.mark.parametrize("spelt", ["in.mrc", "symbolic", "hard"])
def test_an_input_is_not_written_over_by_any_of_its_names(marc, asiento, tmp_path, spelt):
    before = marc.read_bytes()
    (tmp_path / "symbolic").symlink_to(marc)
    (tmp_path / "hard").hardlink_to(marc)
    result = asiento("extract", "245a", "--file", marc, "-o", tmp_path / spelt)
    assert (result.status, "being read" in result.err, marc.read_bytes()) == (2, True, before)
    assert not list(tmp_path.glob(".*.part"))
    assert asiento("export", "-o", marc).status == 0


def test_lists_of_operators_and_standard_input_are_inputs_too(marc, asiento, tmp_path):
    (operators := tmp_path / "operators.txt").write_text("245a\n")
    assert asiento("extract", "--operators", operators, "-o", operators).status == 2
    before = marc.read_bytes()
    with marc.open("rb") as piped:
        command = [sys.executable, *PROGRAM, "extract", "245a", "--file", "-", "-o", marc]
        assert subprocess.run(command, stdin=piped, capture_output=True).returncode == 2
    assert (operators.read_text(), marc.read_bytes()) == ("245a\n", before)


def test_a_backup_replaces_no_other_file_unless_told_to(marc, asiento, tmp_path):
    with Catalogue.open(tmp_path / "other") as other:
        put(other, work.book(2))
    asiento("--catalogue", tmp_path / "no records yet", "branch", "add", "SUR")
    for target in (
        marc,
        tmp_path / "other",
        tmp_path / "no records yet",
        thaw("format-1.asiento", tmp_path / "old"),
    ):
        before = target.read_bytes()
        result = asiento("backup", target)
        assert (result.status, "--overwrite" in result.err, target.read_bytes()) == (2, True, before)
        assert asiento("backup", target, "--overwrite").status == 0
        assert count(target) == 1


def test_backup_typed_for_restore_leaves_the_good_copy(catalogue, marc, asiento, tmp_path):
    asiento("backup", tmp_path / "yesterday")
    put(catalogue, work.book(2))
    asiento("backup", tmp_path / "good")
    asiento("--catalogue", tmp_path / "new", "branch", "add", "CEN")
    for poorer in ("new", "yesterday"):
        assert asiento("--catalogue", tmp_path / poorer, "backup", tmp_path / "good").status == 2
    assert count(tmp_path / "good") == 2


def test_a_library_that_began_as_a_copy_is_another_library(catalogue, marc, asiento, tmp_path):
    asiento("backup", tmp_path / "branch")
    with Catalogue.open(tmp_path / "branch") as branch:
        put(branch, work.book("theirs"))
    put(catalogue, work.book(2), work.book(3))
    assert asiento("backup", tmp_path / "branch").status == 2


@pytest.mark.file_only
def test_a_nightly_script_goes_on_through_an_upgrade_and_a_restore(catalogue_path, asiento, tmp_path):
    nightly = Path(shutil.copy(thaw("format-1.asiento", catalogue_path), tmp_path / "nightly"))
    (monthly := tmp_path / "monthly").touch()
    assert [asiento("backup", target).status for target in (nightly, monthly)] == [0, 0]
    with Catalogue.open(catalogue_path) as catalogue:
        put(catalogue, work.book(1))
    assert asiento("backup", nightly).status == 0
    assert asiento("restore", monthly).status == 0
    assert (asiento("backup", nightly).status, count(nightly)) == (0, 63)


def test_a_nightly_script_may_start_before_the_first_record(catalogue, asiento, tmp_path):
    for step in (["branch", "add", "CEN"], ["branch", "add", "SUR"], ["verify"]):
        assert (asiento("backup", tmp_path / "nightly").status, asiento(*step).status) == (0, 0)


@pytest.mark.file_only
def test_not_even_overwrite_replaces_a_catalogue_in_use(marc, asiento, start, tmp_path):
    start("import_for_ever")
    Catalogue.open(tmp_path / "other").close()
    result = asiento("--catalogue", tmp_path / "other", "backup", "--overwrite", tmp_path / "library.asiento")
    assert (result.status, "in use" in result.err) == (2, True)
    with Catalogue.open(tmp_path / "other"):
        assert "in use" in asiento("backup", "--overwrite", tmp_path / "other").err


def test_a_library_that_has_only_its_readers_yet_is_not_taken_for_an_empty_one(asiento, catalogue, tmp_path):
    other = tmp_path / "other.asiento"
    with Catalogue.open(other) as library:
        readers.add_reader(library, readers.Reader(0, "S1", "Quiroga, Inés"))
    refused = asiento("backup", other)
    assert (refused.status, "not an earlier copy" in refused.err) == (2, True)
