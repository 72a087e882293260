import pytest

from tests.reliability import work
from tests.support import put
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.sqlite import copying
from workstation.upkeep import backups


def test_a_cancelled_backup_leaves_the_earlier_one(catalogue, tmp_path):
    def cancel(done, total):
        raise KeyboardInterrupt

    put(catalogue, work.book(1))
    backups.backup(catalogue, target := tmp_path / "copy.asiento")
    earlier = target.read_bytes()
    put(catalogue, work.book(2))
    with pytest.raises(KeyboardInterrupt):
        backups.backup(catalogue, target, progress=cancel)
    assert (target.read_bytes(), list(tmp_path.glob("*copy.asiento*"))) == (earlier, [target])


@pytest.mark.file_only
def test_saves_between_the_steps_of_a_backup_do_not_start_it_again(catalogue, tmp_path, monkeypatch):
    monkeypatch.setattr(copying, "_PAGES_A_REPORT", 40)
    put(catalogue, work.book(0))
    steps = []

    def save_meanwhile(done, total):
        steps.append(done / total)
        assert len(steps) < 20
        put(catalogue, work.book(len(steps)))

    backups.backup(catalogue, tmp_path / "copy.asiento", progress=save_meanwhile)
    assert len(steps) > 2 and steps == sorted(steps)
    with Catalogue.open(tmp_path / "copy.asiento") as copy:
        assert records.count(copy) == 1
