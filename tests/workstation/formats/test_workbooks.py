""".xls, .ods and tables in web pages. The two samples were written with xlwt and odfpy."""

import io
import random
import struct
import zipfile
from pathlib import Path

import pytest

from tests.workstation.formats.samples import read
from tests.workstation.formats.test_mutation import ROUNDS
from workstation.errors import AsientoError
from workstation.formats.tables.sheets import read_rows
from workstation.record import summary
from workstation.record.copies import copies

EXPORTS = Path(__file__).with_name("exports")
WORKBOOKS = {ending: (EXPORTS / f"inventory.{ending}").read_bytes() for ending in ("xls", "ods")}


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_a_workbook(tmp_path, ending):
    outcome = read(tmp_path, WORKBOOKS[ending])
    assert [(summary.title(r), summary.year(r)) for r in outcome.records] == [
        ("Los pozos", 2004), ("Sal de la costa", 2020),
    ]  # fmt: skip
    assert {"020 ## $a 9780306406157", "100 1# $a Ibáñez, Tomás"} <= set(outcome.lines)
    assert [copy.inventory for copy in copies(outcome.records[0])] == ["101", "103"]
    assert str(outcome.items[1].position) == "sheet Libros, row 5"
    assert f"(.{ending})" in outcome.assumed
    assert "Portada" in outcome.assumed
    assert next(read_rows(tmp_path / "given")) == (1, ["Biblioteca del Valle"])


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_a_cut_workbook_is_refused_unless_only_padding_was_lost(tmp_path, ending):
    data, chance = WORKBOOKS[ending], random.Random(ending)
    whole, refusals = read(tmp_path, data).lines, []
    for _round in range(ROUNDS // 4):
        try:
            assert read(tmp_path, data[: chance.randrange(100, len(data))]).lines == whole
        except AsientoError as error:
            refusals.append(str(error))
    assert refusals
    assert all("given" in refusal and "cut short" in refusal for refusal in refusals)


def with_content(change):
    with (
        zipfile.ZipFile(io.BytesIO(WORKBOOKS["ods"])) as old,
        zipfile.ZipFile(new := io.BytesIO(), "w") as made,
    ):
        for name in old.namelist():
            made.writestr(name, change(old.read(name)) if name == "content.xml" else old.read(name))
    return new.getvalue()


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_an_injured_workbook_is_read_or_refused(tmp_path, capfd, ending):
    chance = random.Random(ending)

    def injured(data):
        data = bytearray(data)
        for _injury in range(chance.choice([1, 4, 30])):
            data[chance.randrange(8, min(len(data), 2600))] = chance.choice(b"\0\xff\x7f\x019<")
        return bytes(data)

    for _round in range(ROUNDS // 2):
        try:
            read(tmp_path, injured(WORKBOOKS["xls"]) if ending == "xls" else with_content(injured))
        except AsientoError as error:
            assert "given" in str(error)
    assert capfd.readouterr() == ("", "")


def looping():
    """The chain of sectors that holds the directory leads back to its start."""
    data = bytearray(WORKBOOKS["xls"])
    (directory,), (table,) = struct.unpack_from("<I", data, 48), struct.unpack_from("<I", data, 76)
    struct.pack_into("<I", data, 512 * (table + 1) + 4 * directory, directory)
    return bytes(data)


def swollen():
    """One row, said to stand a million times, of a cell said to stand sixteen thousand times."""
    cell = b'<table:table-cell table:number-columns-repeated="16000"'
    cell += b' office:value-type="float" office:value="1"/>'
    row = b'<table:table-row table:number-rows-repeated="1000000">' + cell + b"</table:table-row>"
    return with_content(lambda content: content.replace(b"<table:table-row>", row + b"<table:table-row>", 1))


@pytest.mark.parametrize("made", [looping, swollen])
def test_a_workbook_without_end_is_refused(tmp_path, made):
    with pytest.raises(AsientoError, match="The workbook is damaged"):
        read(tmp_path, made())


def test_a_web_page_called_xls(tmp_path):
    page = (
        "<html><h3>Libros</h3><table><th>Título</th><th>Autor</th><th>Año</th><th>ISBN</th>"
        "<tr><td><b>Sal</b> &amp;\npozos<td>Vega, Ana<br>Paz, Octavio</td>"
        "<td>&nbsp;</td><td>'9780306406157</td></tr>"
        "<tr><td colspan=2>Aura</td><td>1962</td></tr></table></html>"
    )
    outcome = read(tmp_path, page.encode("cp1252"))
    assert [(summary.title(r), summary.authors(r), summary.year(r)) for r in outcome.records] == [
        ("Sal & pozos", ["Vega, Ana", "Paz, Octavio"], None), ("Aura", [], 1962),
    ]  # fmt: skip
    assert "020 ## $a 9780306406157" in outcome.lines
    with pytest.raises(AsientoError, match="cut short"):
        read(tmp_path, page[:-40])
