from screens.app import Asiento
from screens.exchange.exporting import ExportScreen
from screens.exchange.sample import SampleScreen
from tests.support import put, type_text, until
from workstation.formats.known import FORMATS
from workstation.store import records


async def test_a_sheet_exported_for_correction_comes_back_through_a_preview(catalogue, tmp_path):
    put(catalogue, "245 00 $a Tala [1938].", "245 00 $a Rayuela.")
    path = tmp_path / "out.csv"
    async with Asiento(catalogue, ExportScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Records to write: 2")
        down = [format.name for format in FORMATS.values() if format.encodings].index("csv")
        await pilot.press(*["down"] * down, "tab", "tab", "tab", "space", "ctrl+s")
        await until(pilot, "Write the records to")
        await type_text(pilot, str(path))
        await pilot.press("enter")
        await until(pilot, "2 records written")
    path.write_text(path.read_text().replace("Tala", "Ternura").replace("R2 v1", "R9 v1"))
    async with Asiento(catalogue, SampleScreen(path)).run_test(size=(80, 24)) as pilot:
        await until(pilot, "R1 v1 · Book")
        await pilot.press("ctrl+s")
        await until(pilot, "+ 245 00 $a Ternura [1938].")
        await until(pilot, "row 3: There is no record 9.")
        assert records.get(catalogue, 1).version == 1
        await pilot.press("ctrl+s")
        await until(pilot, lambda: records.get(catalogue, 1).version == 2)
        await until(pilot, lambda: type(pilot.app.screen).__name__ == "Inform")
    assert [stored.record.value("245", "a") for stored in records.every(catalogue)] == [
        "Ternura [1938].",
        "Rayuela.",
    ]
