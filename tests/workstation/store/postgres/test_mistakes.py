"""What a systems librarian gets wrong: the address, the password, the role."""

from types import SimpleNamespace

import pytest

from workstation.access import signing_in, staff
from workstation.circulation import readers
from workstation.circulation.lending import lend
from workstation.errors import AsientoError
from workstation.search.sets import command_line_sets
from workstation.store import records, sweeps
from workstation.store.address import Server, local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups, public_roles


@pytest.fixture
def kiosk(library, database, cluster):
    """The address of a role that has been granted nothing yet."""
    cluster.administer("DROP ROLE IF EXISTS kiosk; CREATE ROLE kiosk LOGIN")
    return cluster.url(Server(database).stem, "kiosk")


@pytest.mark.parametrize(
    ("given", "shown"),
    [
        ("ana:s3?a=cret@db/books", "ana@db/books"),
        ("ana:s3/c?r=e@t@db:5432/books?password=s3@cret", "ana@db:5432/books"),
        ("ana:x?host=s3&dbname=s3@db/books", "ana@db/books"),
        ("ana:s3cret", "ana"),
        ("db:5432/books?password=s3@cret", "db:5432/books"),
        ("[::1]:5432/books", "[::1]:5432/books"),
    ],
)
def test_an_address_is_shown_without_any_part_of_its_password(given, shown):
    server = Server(f"postgresql://{given}")
    assert str(server) == f"postgresql://{shown}"
    assert "s3" not in str(local_stand_in(server).parts[-2:])


def test_addresses_that_differ_in_their_options_share_no_drafts_or_caches():
    places = ["db/books", "db/books?dbname=maps", "/books?host=a", "/books?host=b", "/books?host=b&port=5433"]
    opened = [SimpleNamespace(path=Server(f"postgresql://ana@{place}")) for place in places]
    for kept_at in (
        lambda one: local_stand_in(one.path),
        lambda one: command_line_sets(one)._path,
        lambda one: repr(vars(sweeps.cached(one, "duplicates"))),
    ):
        assert len(set(map(kept_at, opened))) == len(places)
    assert local_stand_in(Server("postgresql://ana@db/books?sslmode=require")) == local_stand_in(
        opened[0].path
    )


def test_no_part_of_a_password_is_taken_for_a_host(monkeypatch):
    pytest.importorskip("psycopg")
    monkeypatch.setattr("psycopg.connect", lambda **given: pytest.fail(f"it called {given['host']}"))
    with pytest.raises(AsientoError, match="write @ as %40"):
        Catalogue.open("postgresql://ana:s3@cret@127.0.0.1/books")


@pytest.mark.parametrize(
    "address",
    [
        "postgresql+psycopg://ana:s3cret@127.0.0.1/books",
        "postgresql:/ana:s3cret@127.0.0.1/books",
        "postgre://ana:s3cret@127.0.0.1/books",
        "host=127.0.0.1 password=s3cret",
    ],
)
def test_what_is_nearly_an_address_makes_no_file(asiento, address, tmp_path, monkeypatch):
    (folder := tmp_path / "here").mkdir()
    monkeypatch.chdir(folder)
    result = asiento("--catalogue", address, "branch", "add", "CEN")
    assert (result.status, list(folder.iterdir())) == (2, [])
    assert "postgresql://ROLE@HOST/DATABASE" in result.err
    assert "s3cret" not in result.err


@pytest.mark.parametrize("before", [[], ["backup"], ["restore"], ["transfer", "extra"]])
def test_an_address_in_the_wrong_place_is_not_repeated_whole(catalogue, asiento, before):
    result = asiento(*before, "postgresql://ana:s3cret@127.0.0.1/books")
    assert (result.status, "ana@127.0.0.1" in result.err, "s3cret" in result.err) == (2, True, False)


def test_a_password_that_is_lacking_or_wrong_is_explained(cluster, asiento):
    for role, words in (
        ("guarded", "asks for a password"),
        ("guarded:x", "refused the role or its password"),
    ):
        assert words in asiento("--catalogue", cluster.url("none", role), "verify").err


def test_a_role_without_grants_is_told_how_to_get_them(kiosk, library, asiento):
    assert "'asiento grant kiosk'" in asiento("--catalogue", kiosk, "search", "paramo").err
    with pytest.raises(AsientoError, match="is not among the public roles"):
        public_roles.grant(library, "kiosk", revoke=True)


def test_so_is_one_that_loses_them_while_it_is_open(kiosk, library):
    public_roles.grant(library, "kiosk")
    with Catalogue.open(kiosk, read_only=True) as site:
        public_roles.grant(library, "kiosk", revoke=True)
        with pytest.raises(AsientoError, match="'asiento grant kiosk'"):
            records.count(site)


@pytest.mark.parametrize(
    "command", ["branch add NOR", "backup copy", "transfer copy", "export --format tinydb -o copy"]
)
def test_the_public_role_neither_writes_nor_passes_its_view_for_the_library(
    kiosk, library, asiento, command, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    lend(library, "T1", "101")
    public_roles.grant(library, "kiosk")
    result = asiento("--catalogue", kiosk, *command.split())
    assert (result.status, "can only consult" in result.err) == (2, True)
    assert not (tmp_path / "copy").exists()


def test_a_replica_with_accounts_is_backed_up_but_lists_no_readers(library, database, cluster, tmp_path):
    staff.add(library, "ana", "administrator", "a long password")
    with cluster.replica() as replica, Catalogue.open(replica.url(Server(database).stem)) as site:
        signing_in.share(library, site)
        assert "was copied" in backups.backup(site, tmp_path / "copy")
        with pytest.raises(AsientoError, match="Every list of readers is logged"):
            readers.exported(site, readers.find(site))
