"""A catalogue stored by any release opens whole. Each file in released/ is frozen: add, never replace."""

import lzma
from pathlib import Path

import pytest

from tests.support import put
from workstation.settings.profile import load_profile
from workstation.store import dump, records
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups


def thaw(name, path):
    path.write_bytes(lzma.decompress((Path(__file__).with_name("released") / f"{name}.xz").read_bytes()))
    return path


@pytest.fixture(
    params=[
        pytest.param("opened", marks=pytest.mark.file_only),
        "restored",
        "transferred",
        "imported as a dump",
    ]
)
def bring(request, catalogue_path, asiento, tmp_path):
    """Makes a frozen library the test's catalogue, by each road in turn."""

    def brought(name):
        if request.param == "opened":
            thaw(f"{name}.asiento", catalogue_path)
        elif request.param == "restored":
            assert asiento("restore", thaw(f"{name}.asiento", tmp_path / "old")).status == 0
        elif request.param == "transferred":
            old = thaw(f"{name}.asiento", tmp_path / "old")
            assert asiento("--catalogue", old, "transfer", catalogue_path).status == 0
        else:
            assert (
                "whole catalogue was put back"
                in asiento("import", thaw(f"{name}.json", tmp_path / "old")).err
            )

    return brought


def test_the_sample_of_format_2_keeps_its_loans_issues_and_accounts(bring, asiento, monkeypatch):
    monkeypatch.setenv("LOGNAME", "ana")
    monkeypatch.setenv("ASIENTO_PASSWORD", "frozen sample")
    bring("format-2")
    assert asiento("verify", "--json").json == {"records": 64, "problems": []}
    loans = asiento("reader", "show", "L001", "--json").json["loans"]
    assert [(loan["copy"], loan["due"]) for loan in loans] == [("1005", "2026-12-28"), ("1006", "2027-01-19")]
    (journal,) = asiento("serial", "list", "--json").json["subscriptions"]
    assert journal["next"]["label"] == "v.3:n.7 (Jan. 2027)"
    staff = asiento("staff", "list", "--json").json["staff"]
    assert [(one["name"], one["role"], one["branch"]) for one in staff] == [
        ("ana", "administrator", ""),
        ("luis", "desk", "SUR"),
    ]
    assert asiento("web", "settings", "--json").json["accounts"] is True
    monkeypatch.setenv("ASIENTO_PASSWORD", "another password")
    refused = asiento("verify")
    assert (refused.status, "The name tried was ana" in refused.err) == (2, True)


def test_the_sample_of_format_1_comes_whole_by_every_road(bring, catalogue_path, asiento):
    bring("format-1")
    assert asiento("verify", "--json").json == {"records": 63, "problems": []}
    assert (
        asiento("search", "--author", "Rulfo", "--descriptor", "Novela mexicana", "--json").json["total"] == 1
    )
    assert asiento("search", "--descriptor", "Papas", "--json").json["total"] == 1
    assert len(asiento("queue", "--json").json["held"]) == 1
    assert asiento("fund", "show", "CEN", "--json").json["funds"][0]["available"] == "3880.00"
    with Catalogue.open(catalogue_path) as catalogue:
        assert load_profile(catalogue).defaults == {"language": "spa"}


def test_a_dump_of_format_1_gives_the_same_tables_as_the_file_it_was_made_from(asiento, catalogue, tmp_path):
    asiento("import", thaw("format-1.json", tmp_path / "dump"))
    with Catalogue.open(thaw("format-1.asiento", tmp_path / "file")) as migrated:
        for (name, loaded), (_name, kept) in zip(dump.tables(catalogue), dump.tables(migrated), strict=True):
            assert list(loaded) == list(kept), name


@pytest.mark.file_only
def test_an_older_file_that_is_only_read_is_left_as_it_was(catalogue_path, asiento):
    before = thaw("format-1.asiento", catalogue_path).read_bytes()
    catalogue_path.chmod(0o600)
    result = asiento("extract", "245a")
    assert (result.status, "Pedro Páramo" in result.out, "older format" in result.err) == (0, True, True)
    with Catalogue.open(catalogue_path, read_only=True) as public:
        assert (public.path, public.read_only, records.count(public)) == (catalogue_path, True, 63)
        backups.backup(public, copy := catalogue_path.with_name("copy"))
        assert copy.stat().st_mode == catalogue_path.stat().st_mode
    assert catalogue_path.read_bytes() == before
    assert list(catalogue_path.parent.glob(f"{catalogue_path.name}*")) == [catalogue_path]


def test_json_closes_names_and_titles_as_the_first_release_did(catalogue, asiento):
    put(catalogue, "100 1# $a Fan, Ky.\n245 10 $a Hearings held in Tampa, Fla.")
    (found,) = asiento("search", "--json").json["records"]
    assert (found["authors"], found["title"]) == (["Fan, Ky"], "Hearings held in Tampa, Fla")


@pytest.mark.parametrize(
    "road", [pytest.param("opened", marks=pytest.mark.file_only), "restored", "transferred"]
)
def test_a_file_of_format_2_from_before_its_last_tables_is_finished(road, catalogue_path, asiento, tmp_path):
    old = thaw("format-2-early.asiento", catalogue_path if road == "opened" else tmp_path / "old")
    assert "Pedro Páramo" in asiento("--catalogue", old, "extract", "245a").out
    if road == "restored":
        assert asiento("restore", old).status == 0
    elif road == "transferred":
        assert asiento("--catalogue", old, "transfer", catalogue_path).status == 0
    assert asiento("verify", "--json").json == {"records": 64, "problems": []}
    assert len(asiento("reader", "show", "L001", "--json").json["loans"]) == 2
    assert asiento("staff", "list", "--json").json == {"staff": []}
    assert asiento("web", "searches", "--json").json == {"searches": []}
