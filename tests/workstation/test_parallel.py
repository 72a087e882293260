import os

import pytest

from workstation.parallel import ordered_map


def test_results_come_in_order():
    assert list(ordered_map(str, range(50))) == [str(number) for number in range(50)]


def test_a_workers_error_is_raised_here():
    with pytest.raises(ValueError, match="seven"):
        list(ordered_map(int, [*"123456789", "seven"]))


@pytest.mark.skipif(os.cpu_count() == 1, reason="one core needs no workers")
def test_long_work_is_done_by_workers_that_then_end():
    workers = set(ordered_map(eval, ["__import__('os').getpid()"] * 20))
    assert os.getpid() not in workers
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)
