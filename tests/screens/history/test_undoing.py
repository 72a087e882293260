from screens.app import Asiento
from screens.history.changes import ChangesScreen
from tests.support import put, until
from workstation import api
from workstation.authority.global_change import GlobalChange
from workstation.intake.global_changes import apply_change


async def test_a_refused_undoing_offers_to_go_around_the_later_edit(catalogue):
    put(catalogue, "245 00 $a Tala.")
    apply_change(catalogue, [1], GlobalChange("add", "500", new="Nota."))
    opened = api.get(catalogue, 1)
    api.save(catalogue, opened.record.adding(api.Field.from_line("590 ## $a Suya.")), editing=opened)
    async with Asiento(catalogue, ChangesScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Add an occurrence")
        await pilot.press("enter", "y")
        await until(pilot, "was changed afterwards")
        await pilot.press("y")
        await until(pilot, "Change 1 is undone")
    assert [field.tag for field in api.get(catalogue, 1).record.all("500", "590")] == ["590"]
