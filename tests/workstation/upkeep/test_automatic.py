from datetime import datetime, timedelta

import pytest

from tests.support import put
from workstation.errors import AsientoError
from workstation.store import records
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.upkeep import automatic

MONDAY = datetime(2026, 3, 2, 9)


def dates(catalogue):
    return [made.day for made, _path in automatic.generations(catalogue)]


def test_one_a_day_and_the_last_five_are_kept(catalogue):
    if isinstance(catalogue.path, Server):
        automatic.arrange(catalogue, on=True)
    assert automatic.back_up_if_due(catalogue, MONDAY) is None
    for day in range(7):
        put(catalogue, f"245 00 $a Día {day}.")
        made = automatic.back_up_if_due(catalogue, MONDAY + timedelta(day))
        assert automatic.back_up_if_due(catalogue, MONDAY + timedelta(day, hours=8)) is None
    assert dates(catalogue) == [8, 7, 6, 5, 4] and len(list(made.parent.iterdir())) == 5
    assert "2026-03-08 09:00" in automatic.describe(catalogue)
    with Catalogue.open(made) as copy:
        assert records.count(copy) == 7


@pytest.mark.file_only
def test_a_catalogue_begun_afresh_does_not_push_out_the_copies_of_the_lost_one(catalogue, catalogue_path):
    put(catalogue, "245 00 $a Tala.")
    lost = automatic.back_up_if_due(catalogue, MONDAY)
    catalogue.close()
    catalogue_path.unlink()
    with Catalogue.open(catalogue_path) as afresh:
        put(afresh, "245 00 $a Mensagem.")
        assert all(automatic.back_up_if_due(afresh, MONDAY + timedelta(day, hours=1)) for day in range(7))
    assert lost.exists()


def test_a_missing_disk_is_told_and_tried_again_an_hour_later(catalogue, tmp_path):
    put(catalogue, "245 00 $a Tala.")
    with pytest.raises(AsientoError, match="Cannot write"):
        automatic.arrange(catalogue, folder=tmp_path / "usb")
    (usb := tmp_path / "usb").mkdir()
    automatic.arrange(catalogue, folder=usb)
    usb.rmdir()
    with pytest.raises(AsientoError, match="automatic backup failed"):
        automatic.back_up_if_due(catalogue, MONDAY)
    assert "failed" in automatic.describe(catalogue) and "none yet" in automatic.describe(catalogue)
    usb.mkdir()
    assert automatic.back_up_if_due(catalogue, MONDAY + timedelta(minutes=5)) is None
    assert automatic.back_up_if_due(catalogue, MONDAY + timedelta(hours=1)).parent == usb
    assert "failed" not in automatic.describe(catalogue)


def test_they_are_arranged_and_made_by_command_but_never_by_a_consulting_terminal(catalogue, asiento):
    put(catalogue, "245 00 $a Tala.")
    with Catalogue.open(catalogue.path, read_only=True) as public:
        assert automatic.back_up_if_due(public) is None
    assert "are off" in asiento("backup", "--no-automatic", "--daily").out and not dates(catalogue)
    assert "none yet" not in asiento("backup", "--automatic", "--daily").out
    assert (len(dates(catalogue)), asiento("backup").status) == (1, 2)
