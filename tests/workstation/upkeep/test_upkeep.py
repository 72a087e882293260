import pytest

from tests.support import put
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import all_indexes, keys_of

BOOK = "100 1# $a Mistral, Gabriela.\n245 10 $a Tala.\n520 ## $a Sobre <América>.\n852 ## $p 1"


@pytest.mark.parametrize("name", all_indexes())
def test_verify_finds_each_index_out_of_step_and_repair_mends_it(catalogue, asiento, name):
    put(catalogue, BOOK)
    assert asiento("verify").status == 0
    with catalogue.transaction():
        all_indexes()[name].remove(catalogue, [(1, keys_of(records.get(catalogue, 1).record)[name])])
    broken = asiento("verify")
    assert broken.status == 1 and f"'{name}'" in broken.out
    assert asiento("verify", "--repair", "--json").json == {"records": 1, "problems": []}


def test_repair_brings_back_a_record_that_fell_off_the_list(catalogue, asiento):
    put(catalogue, BOOK)
    catalogue.execute("DELETE FROM records")
    assert asiento("verify").status == 1
    assert asiento("verify", "--repair", "--json").json == {"records": 1, "problems": []}


def test_restore_keeps_what_it_replaces(catalogue, asiento, tmp_path):
    put(catalogue, BOOK)
    assert asiento("backup", tmp_path / "copy").status == 0
    put(catalogue, "245 00 $a Mensagem.")
    assert asiento("restore", tmp_path / "copy").status == 0
    assert records.count(catalogue) == 1
    (kept,) = tmp_path.rglob("*.replaced.*")
    with Catalogue.open(kept) as replaced:
        assert records.count(replaced) == 2


def damage(path):
    content = path.read_bytes()
    middle = len(content) // 2
    path.write_bytes(content[:middle] + b"\xff" * (len(content) - middle))


@pytest.mark.parametrize(
    "spoil", [damage, lambda path: path.write_text("notes"), lambda path: path.write_text("")]
)
def test_an_unsound_backup_is_not_restored(catalogue, asiento, tmp_path, spoil):
    asiento("backup", tmp_path / "copy")
    put(catalogue, BOOK)
    spoil(tmp_path / "copy")
    result = asiento("restore", tmp_path / "copy")
    assert result.status == 2 and "not a sound backup" in result.err
    assert records.count(catalogue) == 1


@pytest.mark.file_only
def test_a_damaged_catalogue_is_named_never_spoils_a_backup_and_can_be_restored(catalogue, asiento, tmp_path):
    put(catalogue, BOOK)
    asiento("backup", tmp_path / "copy")
    catalogue.close()
    damage(catalogue.path)
    spoilt = catalogue.path.read_bytes()
    for command in (["verify"], ["backup", tmp_path / "copy"]):
        result = asiento(*command)
        assert result.status and "damaged" in result.out + result.err
    assert asiento("restore", tmp_path / "copy").status == 0
    assert asiento("verify", "--json").json == {"records": 1, "problems": []}
    assert [path.read_bytes() for path in tmp_path.glob("*.bak")] == [spoilt]


def test_no_output_overwrites_the_catalogue(catalogue, asiento):
    put(catalogue, BOOK)
    for command in (["backup"], ["export", "--format", "marc", "-o"], ["index", "title", "-o"]):
        assert asiento(*command, catalogue.path).status == 2
    assert asiento("verify").status == 0
