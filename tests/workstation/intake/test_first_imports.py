"""A file that was imported before format 2, and is now read otherwise."""

import pytest

from workstation.formats.files import read_file
from workstation.intake.files import FileImport
from workstation.store.first_imports import note_first_imports


def imported(catalogue, path, author):
    path.write_text(
        f"title\tauthor\tyear\nSalt of the coast and its wells\t{author}\t1966\n", encoding="utf-8"
    )
    (job := FileImport(read_file(path))).run(catalogue)
    return job.tally.accepted, job.tally.held


@pytest.mark.parametrize(
    ("upgraded", "name", "outcome"),
    [(True, "old.tsv", (0, 1)), (True, "other.tsv", (1, 0)), (False, "old.tsv", (1, 0))],
)
def test_a_mere_likeness_holds_only_a_record_of_that_file(catalogue, tmp_path, upgraded, name, outcome):
    imported(catalogue, tmp_path / "old.tsv", "M<ü=ue>ller, R.")
    if upgraded:
        note_first_imports(catalogue)
    assert imported(catalogue, tmp_path / name, "Müller, R.") == outcome
