"""A catalogue on a server: its address, its text, its copies and its public role."""

import random
import sys

import pytest

from screens.app import Asiento
from screens.upkeep import UpkeepScreen
from tests.support import put, type_text, until
from tests.web_support import served
from workstation.access import staff
from workstation.circulation import accounts
from workstation.circulation.lending import lend
from workstation.circulation.reserving import reserve
from workstation.circulation.returning import take_back
from workstation.errors import AsientoError
from workstation.holdings.lendable import not_to_be_had
from workstation.record.marc import Field, Record
from workstation.store import dump, migrations, records, verification, whole
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import headings
from workstation.upkeep import automatic, public_roles, soundness, transferring


def everything(catalogue):
    tables = {name: list(rows) for name, rows in dump.tables(catalogue)}
    return tables, list(records.every(catalogue))


def test_any_text_comes_back_as_it_went_in(library):
    noise = "".join(random.Random(1).choices("abcdefghijklmnopqrstuvwxyzñ漢 ", k=6000)).strip()
    texts = ["a\0b", "\ufdd00 \ufdd02", "l'été \\' '); DROP TABLE records; -- $$ %s ? :x", noise, f"{noise}x"]
    given = [
        Record(fields=tuple(Field.data(tag, "10", [("a", text)]) for tag in ("100", "245", "650")))
        for text in texts
    ]
    numbers = put(library, *given)
    assert [stored.record for stored in records.several(library, numbers)] == given
    assert len(headings.complete(library, "author", noise[:30])) == 2
    assert sorted(value for (value,) in library.rows("SELECT value FROM listed(?)", (texts[:3],))) == sorted(
        texts[:3]
    )
    records.revise(library, [(numbers[-1], None)], "deleted")
    assert verification.verify(library).problems == ()


def test_filing_order_is_not_the_servers(library):
    ordered = "SELECT value FROM {} ORDER BY 1"
    keys = ["B", "a b", "ab", "b", "o", "ñ"]
    assert library.rows(ordered.format("unnest(?::text[]) AS value"), (keys,)) != [(key,) for key in keys]
    assert library.rows(ordered.format("listed(?)"), (keys,)) == [(key,) for key in keys]
    others = "SELECT table_name, column_name FROM information_schema.columns WHERE table_schema = 'asiento'"
    assert library.rows(f"{others} AND data_type = 'text' AND coalesce(collation_name, '') != 'C'") == []


@pytest.mark.parametrize("password", ["s3cret", "s3cret%40x", "x@127.0.0.1:s3cret", "s3cret%zz", "s3cret x"])
def test_the_password_is_never_shown(cluster, asiento, tmp_path, password):
    for address in (cluster.url("none", f"guarded:{password}"), f"{cluster.url('none')}?password={password}"):
        for arguments in (["--catalogue", address, "verify"], ["transfer", address]):
            asiento("branch", "add", "CEN")
            result = asiento(*arguments)
            assert (result.status, "Cannot open" in result.err) == (2, True)
            assert "s3cret" not in result.out + result.err
    assert not [path for path in tmp_path.rglob("*") if path.is_file() and b"s3cret" in path.read_bytes()]


def test_an_unfit_database_is_refused_and_reading_makes_no_catalogue(cluster, asiento, library, database):
    empty = cluster.database()
    assert "There is no catalogue" in asiento("--catalogue", empty, "verify").err
    cluster.administer("CREATE SCHEMA asiento CREATE TABLE loans (x text)", Server(empty).stem)
    assert "not an Asiento catalogue" in asiento("--catalogue", empty, "branch", "add", "CEN").err
    library.execute("UPDATE format SET version = 99")
    assert "newer Asiento" in asiento("--catalogue", database, "branch", "add", "CEN").err


def test_a_missing_driver_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "workstation.store.postgres.engine", None)
    with pytest.raises(AsientoError, match=r"asiento\[postgres\]"):
        Catalogue.open("postgresql://127.0.0.1:1/none")


def test_a_library_goes_to_a_file_and_back_and_goes_on_working(library, database, cluster, asiento, tmp_path):
    first = lend(library, "T1", "101").loan
    file, other = tmp_path / "moved", cluster.database()
    assert "checked. Records: 3" in asiento("--catalogue", database, "transfer", file).err
    assert asiento("--catalogue", file, "transfer", other).status == 0
    for taken in (file, database):
        assert "already holds a library" in asiento("--catalogue", other, "transfer", taken).err
    with Catalogue.open(file) as between, Catalogue.open(other) as back:
        assert everything(between) == everything(library)
        assert everything(back) == everything(library)
        assert lend(back, "T1", "102").loan.id > first.id
    assert file.stat().st_mode & 0o077 == 0


def test_a_copy_that_differs_is_not_kept(library, tmp_path, monkeypatch):
    copy = whole.copy
    monkeypatch.setattr(whole, "copy", lambda a, b, p: (copy(a, b, p), b.execute("DELETE FROM cards")))
    with pytest.raises(AsientoError, match="differed from the library in: cards"):
        transferring.transfer(library, tmp_path / "moved")
    with Catalogue.open(tmp_path / "moved") as left:
        assert dump.is_unused(left)


def test_a_dry_run_is_made_by_whoever_signed_in_and_changes_nothing(
    library, database, asiento, tmp_path, monkeypatch
):
    staff.add(library, "ana", "administrator", "a long password")
    monkeypatch.setenv("ASIENTO_PASSWORD", "a long password")
    (path := tmp_path / "new.csv").write_text("title\nTala\n")
    result = asiento("--catalogue", database, "--operator", "ana", "import", "--dry-run", path, "--json")
    assert (result.json["accepted"], records.count(library)) == (1, 3)


async def test_the_upkeep_screen_transfers(library, cluster):
    async with Asiento(library, UpkeepScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "in one database")
        await pilot.press(*["down"] * 5, "enter")
        await type_text(pilot, target := cluster.database())
        await pilot.press("enter")
        await until(pilot, "was copied")
    with Catalogue.open(target) as moved:
        assert records.count(moved) == 3


def test_only_the_computer_that_was_chosen_makes_the_daily_backup(library, monkeypatch):
    assert automatic.back_up_if_due(library) is None
    automatic.arrange(library, on=True)
    with monkeypatch.context() as elsewhere:
        elsewhere.setattr("platform.node", lambda: "another")
        assert automatic.back_up_if_due(library) is None
    assert automatic.back_up_if_due(library).stat().st_mode & 0o077 == 0


def test_the_public_role_sees_availability_and_nobody(library, database, cluster, asiento, monkeypatch):
    lend(library, "T1", "101")
    lend(library, "S1", "102")
    take_back(library, "102")
    reserve(library, "S1", 2)
    staff.add(library, "ana", "administrator", "a long password")
    cluster.administer("DROP ROLE IF EXISTS opac; CREATE ROLE opac LOGIN")
    with pytest.raises(AsientoError, match="can already read"):
        public_roles.grant(library, "library")
    public_roles.grant(library, "opac")
    # The grants outlast new index tables and a new format.
    soundness.repair(library)
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, migrations.Migration(3)])
    Catalogue.open(database).close()

    address = cluster.url(Server(database).stem, "opac")
    assert asiento("--catalogue", address, "search", "paramo", "--json").json["total"] == 1
    with Catalogue.open(address) as public, served(Server(address)) as web:
        assert not_to_be_had(public, [1, 2, 3]) == not_to_be_had(library, [1, 2, 3])
        assert [absence.why for absence in not_to_be_had(public, [1, 2]).values()] == ["home", "wanted"]
        assert "Pedro Páramo" in web.get("/record/1").text
        assert "Rayuela" in web.get("/oai", params={"verb": "ListRecords", "metadataPrefix": "oai_dc"}).text
        seen = repr([public.rows(f"SELECT * FROM {table}") for table in library.engine.tables()]).lower()
        assert [word for word in ("quiroga", "ibanez", "'t1'", "@example", "argon2") if word in seen] == []
        assert public.rows("SELECT reader FROM loans") == [(None,)]
        for table in ("readers", "loans", "reservations", "fines", "staff", "reader_pins", "documents"):
            with pytest.raises(AsientoError, match="not allowed"):
                public.rows(f"SELECT 1 FROM asiento.{table}")
        with pytest.raises(AsientoError, match="not allowed"):
            public.execute("DELETE FROM records")
        public_roles.grant(library, "opac", revoke=True)
    assert asiento("--catalogue", address, "search", "paramo").status == 2
    assert len(accounts.loans_out(library)) == 1
