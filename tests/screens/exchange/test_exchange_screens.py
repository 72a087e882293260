import re

from screens.app import Asiento
from screens.duplicates.queue import QueueScreen
from screens.exchange.exporting import ExportScreen
from screens.exchange.importing import ImportScreen
from screens.exchange.sample import SampleScreen
from tests.support import put, screen_text, type_text, until
from tests.workstation.formats.samples import BOOKS, CASES, CLEAN, read
from tests.workstation.formats.test_master_file import database
from tests.workstation.formats.test_old_systems import isis
from workstation.formats.isis.tag_maps import load_map
from workstation.intake.importing import BATCH
from workstation.language import set_language
from workstation.record import summary
from workstation.store import records


def running(catalogue, screen):
    return Asiento(catalogue, screen).run_test(size=(80, 24))


async def test_pick_a_sheet_correct_a_column_import_and_go_on_to_the_queue(catalogue, tmp_path, monkeypatch):
    put(catalogue, BOOKS[1])
    (tmp_path / "[b]carpeta").mkdir()
    sheet = "Qué [/b];Autor;Año\nFicciones [red];Jorge Luis Borges;1944\nEl llano en llamas;Juan Rulfo;1953\n"
    (tmp_path / "[b]carpeta" / "libros.csv").write_text(sheet, encoding="cp1252")
    monkeypatch.chdir(tmp_path)
    async with running(catalogue, ImportScreen()) as pilot:
        await type_text(pilot, "carp")
        await pilot.press("enter")
        await until(pilot, "libros.csv")
        await pilot.press("down", "enter")
        await until(pilot, "No column is read as the title")
        await pilot.press("enter")
        await until(pilot, "Read “Qué [/b]” as")
        await type_text(pilot, "title")
        await pilot.press("enter")
        await until(pilot, "Borges, Jorge Luis")
        assert records.count(catalogue) == 1
        await pilot.press("ctrl+s")
        await until(pilot, "Read 2: accepted 1, held 1")
        await pilot.press("enter")
        await until(pilot, lambda: isinstance(pilot.app.screen, QueueScreen))
    assert summary.title(records.get(catalogue, 2).record) == "Ficciones [red]"


async def test_a_dry_run_reports_the_unreadable_in_spanish_and_changes_nothing(catalogue):
    set_language("es")
    async with running(catalogue, SampleScreen(CASES / "last-record-cut-short.mrc")) as pilot:
        await until(pilot, "Cien años de soledad")
        await pilot.press("ctrl+r")
        await until(pilot, "registro 4, byte 802: El registro está cortado")
        await pilot.press("escape")
        await until(pilot, "Primeros registros")
    assert records.count(catalogue) == 0


async def test_cancelling_keeps_whole_batches_and_says_how_many(catalogue, tmp_path):
    (tmp_path / "many.csv").write_text("title\n" + "".join(f"Obra {n}\n" for n in range(2 * BATCH)))
    async with running(catalogue, SampleScreen(tmp_path / "many.csv")) as pilot:
        await until(pilot, "Obra 1")
        # Another terminal's write keeps the first batch waiting until Esc has been pressed.
        with catalogue.transaction():
            await pilot.press("ctrl+s")
            await until(pilot, "Esc cancels")
            await pilot.press("escape")
            await until(pilot, "Stopping")
        await until(pilot, "Import the file again")
        assert f"Read {BATCH}: accepted {records.count(catalogue)}," in screen_text(pilot.app)


async def test_a_master_file_is_imported_and_the_report_offers_its_certain_fixes(catalogue, tmp_path):
    master, _cross = database([(1, 0, "035 9#^a(X)1|245 00^aRío [abajo].")])
    (tmp_path / "BASE.MST").write_bytes(master)
    async with running(catalogue, SampleScreen(tmp_path / "BASE.MST")) as pilot:
        await until(pilot, "Río [abajo]")
        await pilot.press("ctrl+s")
        await until(pilot, "Ctrl+S applies the certain fixes to 1 record.")
        assert "With an author 0%" in screen_text(pilot.app)
        await pilot.press("ctrl+s")
        await until(pilot, "Certain fixes were applied to 1 record.")
    assert records.get(catalogue, 1).record.first("035").indicators == "  "


async def test_a_corrected_tag_map_is_saved(catalogue, tmp_path):
    (tmp_path / "own.iso").write_bytes(isis("18 Ficciones|43 1944|700 Borges, Jorge Luis"))
    async with running(catalogue, SampleScreen(tmp_path / "own.iso")) as pilot:
        await until(pilot, "Tag map: CEPAL")
        await pilot.press("down", "down", "enter")
        await type_text(pilot, "100")
        await until(pilot, "MARC 100")
        await pilot.press("enter")
        await until(pilot, lambda: re.search("v700 +→ 100", screen_text(pilot.app)))
        await pilot.press("ctrl+o", "enter")
        await until(pilot, (tmp_path / "own.map.toml").exists)
    assert load_map(str(tmp_path / "own.map.toml")).roles["700"] == "100"


async def test_export_everything_then_a_search_in_another_format(catalogue, tmp_path, monkeypatch):
    put(catalogue, *BOOKS)
    monkeypatch.chdir(tmp_path)
    async with running(catalogue, ExportScreen()) as pilot:
        await until(pilot, "Records to write: 3")
        await pilot.press("enter", "enter")
        await until(pilot, "3 records written")
        await pilot.press("enter", "down", "tab", "tab")
        await type_text(pilot, "rulfo")
        await until(pilot, "Records to write: 1")
        await pilot.press("ctrl+s", "enter")
        await until(pilot, "1 record written")
    assert next(tmp_path.glob("*.mrc")).read_bytes() == CLEAN
    assert read(tmp_path, next(tmp_path.glob("*.xml")).read_bytes()).records == [BOOKS[1]]


async def test_export_only_the_chosen_records(catalogue, tmp_path, monkeypatch):
    put(catalogue, *BOOKS)
    monkeypatch.chdir(tmp_path)
    async with running(catalogue, ExportScreen([3, 1])) as pilot:
        await pilot.press("ctrl+s", "enter")
        await until(pilot, "2 records written")
    assert read(tmp_path, next(tmp_path.glob("*.mrc")).read_bytes()).records == [BOOKS[2], BOOKS[0]]
