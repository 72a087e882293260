"""Profiles and catalogues of the first release."""

import lzma
import tarfile
from pathlib import Path

import pytest

from tests.support import ROOT
from workstation.keying.records import make_record
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue


@pytest.fixture
def folder(tmp_path):
    with tarfile.open(Path(__file__).with_name("released") / "format-1.tar.xz") as packed:
        packed.extractall(tmp_path / "profile", filter="data")
    return tmp_path / "profile"


def test_only_what_the_library_changed_is_taken_from_an_earlier_folder(asiento, catalogue, folder):
    thesis = folder / "worksheets" / "thesis.toml"
    thesis.write_text(thesis.read_text().replace('"ths"', '"dgs"'))
    (folder / "worksheets" / "films.toml").write_text('[worksheet.video]\nfields = ["title", "roles"]\n')
    assert asiento("profile", "import", folder).status == 0
    profile = load_profile(catalogue)
    assert set(profile.own) - {name for name, own in profile.own.items() if not own} == {
        "worksheets/thesis.toml", "worksheets/films.toml",
    }  # fmt: skip
    assert [field.name for field in profile.worksheet("video").fields] == ["title"]
    record = make_record(profile, profile.worksheet("thesis"), {"title": ["T"], "contributors": ["Paz, Ana"]})
    assert record.value("700", "4") == "dgs"


def test_a_migrated_catalogue_keeps_aacr2_until_the_library_chooses(asiento, catalogue, folder, tmp_path):
    path = tmp_path / "old.asiento"
    path.write_bytes(
        lzma.decompress((ROOT / "tests/workstation/store/released/format-1.asiento.xz").read_bytes())
    )
    chosen = tmp_path / "library.toml"
    chosen.write_text('[library]\nrules = "rda"\n')
    found = []
    for command in (["list"], ["import", folder], ["reset", "--yes"], ["import", chosen]):
        assert asiento("--catalogue", path, "profile", *command).status == 0
        with Catalogue.open(path) as migrated:
            found.append(load_profile(migrated).rules)
    assert found == ["aacr2", "aacr2", "aacr2", "rda"] and load_profile(catalogue).rules == "rda"
