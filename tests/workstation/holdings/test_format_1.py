"""Copies in a catalogue that the released program made, with the JSON that it printed for it."""

import json
import lzma
from pathlib import Path

import pytest

from workstation import api
from workstation.record.marc import Field

pytestmark = pytest.mark.file_only

FROZEN = Path(__file__).with_name("format-1-copies.asiento.xz")


@pytest.fixture
def upgraded(catalogue_path, asiento):
    catalogue_path.write_bytes(lzma.decompress(FROZEN.read_bytes()))
    return asiento("copy", "faults", "--json")


def released_part(found, printed):
    """A later release may add keys."""
    if isinstance(printed, dict):
        return {key: released_part(found[key], value) for key, value in printed.items()}
    if isinstance(printed, list):
        return [released_part(*pair) for pair in zip(found, printed, strict=True)]
    return found


def test_it_gives_the_same_json(upgraded, asiento):
    for command, printed in json.loads(FROZEN.with_name("format-1-copies.json").read_text()).items():
        assert released_part(asiento(*command.split()).json, printed) == printed


def test_repeated_barcodes_and_unknown_statuses_are_kept_and_reported(upgraded, asiento):
    assert "more than one copy: 1 (390)" in upgraded.err
    assert [(copy["number"], copy["inventory"]) for copy in upgraded.json["copies"]] == [
        (1, "001"), (1, "002"), (2, ""), (2, "003"),
    ]  # fmt: skip
    verified = asiento("verify")
    assert verified.status == 1 and "390" in verified.out and "banana" in verified.out


def test_they_stop_no_work_and_can_be_settled(upgraded, asiento, catalogue):
    for number in (1, 2):
        opened = api.get(catalogue, number)
        assert api.save(
            catalogue, opened.record.adding(Field.from_line("500 ## $a Nota.")), editing=opened
        ).saved
    assert asiento("copy", "edit", "001", "--status", "damaged").status == 0
    assert asiento("copy", "add", 1, "--barcode", "390").status == 2
    refused = asiento("copy", "edit", "390", "--barcode", "391")
    assert refused.status == 2 and "001 (record 1), 002 (record 1), id:3 (record 2)" in refused.err
    for copy, option, value in (
        ("002", "barcode", "391"),
        ("id:3", "barcode", "392"),
        ("003", "status", "lost"),
    ):
        assert asiento("copy", "edit", copy, f"--{option}", value).status == 0
    assert asiento("verify").status == 0


def test_records_that_share_a_barcode_are_corrected_and_changed_together(upgraded, asiento, tmp_path):
    (tmp_path / "years.csv").write_text("Record,Year\n1,1938\n2,1934\n")
    assert asiento("correct", tmp_path / "years.csv", "--apply", "--json").json["corrected"] == 2
    done = asiento("change", "add", "note", "Revisado.", "--apply", "--json").json
    assert (done["records"], asiento("undo", done["change"]).status) == (4, 0)


def test_dates_orders_and_freed_numbers_come_from_its_history(upgraded, asiento):
    delivered, koha = (asiento("copy", "show", code, "--json").json for code in ("005", "inv-77"))
    assert (delivered["received"], delivered["order"]) == ("2026-02-03", 1)
    assert (koha["received"], koha["material"]) == ("2016-08-04", "BK")
    assert asiento("copy", "add", 3, "--json").json["copies"][0]["inventory"] == "007"


def test_a_dump_keeps_the_register(upgraded, asiento, tmp_path):
    asiento("copy", "remove", "001")
    asiento("export", "--format", "tinydb", "-o", tmp_path / "dump.json")
    before = asiento("copy", "show", "005", "--json").json
    other = ("--catalogue", tmp_path / "other.asiento")
    assert asiento(*other, "import", tmp_path / "dump.json").status == 0
    assert asiento(*other, "copy", "show", "005", "--json").json == before
    assert asiento(*other, "copy", "add", 3, "--json").json["copies"][0]["inventory"] == "007"
