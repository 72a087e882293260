import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.fixture
def start(catalogue_path):
    """Starts a job of work.py in its own process, and returns once it has opened the catalogue."""
    started = []

    def starting(job, operator="luis", wait=True):
        command = [sys.executable, "-m", "tests.reliability.work", job, str(catalogue_path), operator]
        started.append(process := subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True))
        assert not wait or process.stdout.readline() == "0\n"
        return process

    yield starting
    for process in started:
        with process:
            process.kill()
