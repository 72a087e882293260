import pytest

from tests.support import put
from workstation.errors import AsientoError
from workstation.holdings import shelves
from workstation.holdings.copies import add_copies
from workstation.record.copies import Copy, copies
from workstation.store import records


def test_copies_are_added_changed_and_exported_in_852(library, asiento, tmp_path):
    put(library, "082 04 $a 863\n245 00 $a Tala.")
    assert asiento("copy", "add", 1, "--branch", "sur", "--barcode", "390", "--form", "offprint").status == 0
    assert asiento("copy", "edit", "390", "--status", "lost").status == 0
    asiento("export", "--format", "mrk", "-o", tmp_path / "out.mrk")
    assert "$bSUR$h863$p1$xbarcode: 390$xform: offprint$xstatus: lost" in (tmp_path / "out.mrk").read_text()
    assert asiento("copy", "remove", "1", "--json").json["copies"] == []


@pytest.mark.parametrize(
    ("copy", "named"),
    [(Copy("a 7"), "belongs to record 1"), (Copy(barcode="390"), "390"), (Copy(branch="X"), "CEN, SUR"),
     (Copy(status="gone"), "withdrawn")],
)  # fmt: skip
def test_a_faulty_copy_is_refused(library, copy, named):
    put(library, "245 00 $a Tala.\n852 ## $p A7 $x barcode: 390", "245 00 $a Mensagem.")
    with pytest.raises(AsientoError, match=named):
        add_copies(library, 2, [copy])
    assert records.get(library, 2).version == 1


def test_a_koha_item_is_a_copy_and_loses_nothing_when_edited(library, asiento):
    put(library, "245 00 $a Tala.\n952 ## $1 1 $a MAIN $o 861 MIS $p 3900 $g 12.00 $y BK")
    assert copies(records.get(library, 1).record) == [
        Copy("3900", "MAIN", "861 MIS", "3900", "", "lost", "BK")
    ]
    assert asiento("copy", "edit", "3900", "--status", "available").status == 0
    record = records.get(library, 1).record
    assert copies(record) == [Copy("3900", "MAIN", "861 MIS", "3900", material="BK")]
    assert "12.00" in record.first("852").content


def test_koha_items_on_order_and_their_own_inventory_numbers(catalogue, asiento):
    items = ("$7 -1 $a C $y BK", "$a C $i INV-9 $p 3900", "$a C $i 1/2/12 $p 3901", "$a C $i 1/2/12 $p 3902")
    put(catalogue, "245 00 $a Tala.\n" + "\n".join(f"952 ## {item}" for item in items))
    assert asiento("copy", "list", 1, "--json").json["copies"][0]["status"] == "on order"
    assert asiento("copy", "edit", "inv-9", "--status", "lost").status == 0
    for query in ("inventory=INV-9", "inventory=inv*", "barcode=3900"):
        assert asiento("search", query, "--json").json["total"] == 1
    assert "3901 (record 1), 3902" in asiento("copy", "remove", "1/2/12").err


def test_a_copy_has_the_kind_of_material_of_its_record_unless_it_is_given_one(catalogue, asiento):
    put(catalogue, "LDR 00000nem a2200000 i 4500\n245 00 $a Mapa de Jalisco.")
    asiento("copy", "add", 1)
    asiento("copy", "add", 1, "--material", "Obra de consulta")
    assert [asiento("copy", "show", n, "--json").json["material"] for n in (1, 2)] == ["map", "reference"]


@pytest.fixture
def shelved(library):
    marks = ["100 A", "200 B", "300 C", "400 D", "500 E", "600 F"]
    put(library, *(f"245 00 $a Obra {mark}.\n852 ## $b CEN $h {mark} $p {mark[-1]}" for mark in marks))
    put(
        library,
        "245 00 $a Ajena.\n852 ## $b SUR $h 250 $p S",
        "245 00 $a Perdida.\n852 ## $b CEN $h 700 $p L $x status: lost",
    )
    return library


def test_the_shelf_check_names_each_fault_and_only_the_stray_book(shelved, asiento, tmp_path):
    scans = tmp_path / "scans.txt"
    scans.write_bytes("A\r\nF\r\nb,10:32\r\nS\r\n\r\nC\r\nC\r\nE\r\nL\r\n999\r\n".encode("utf-16"))
    result = asiento("copy", "check", scans, "--branch", "CEN", "--json")
    found = {
        fault: [item["inventory"] or item["barcode"] for item in result.json[fault]]
        for fault in shelves.FAULTS
    }
    assert found == {
        "missing": ["D"],
        "other-branch": ["S"],
        "misplaced": ["F"],
        "unexpected": ["L"],
        "unknown": ["999"],
    }
    assert result.status == 1
    assert "Obra 400 D" in asiento("copy", "check", scans, "--branch", "CEN").out


def test_a_check_of_some_shelves_expects_only_their_copies(shelved):
    report = shelves.check_shelves(shelved, ["B", "C", "D"], "CEN", "200", "400")
    assert not any(report.faults.values())


def test_an_empty_file_of_scans_is_refused(shelved, asiento, tmp_path):
    (tmp_path / "scans.txt").write_text("\n\n")
    result = asiento("copy", "check", tmp_path / "scans.txt")
    assert result.status == 2 and "has no codes" in result.err
