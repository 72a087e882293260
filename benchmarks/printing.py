"""Time and peak memory of the full author index, in each format, for each catalogue that is named.

python -m benchmarks.printing CATALOGUE...
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from workstation.store import records
from workstation.store.catalogue import Catalogue


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_megabytes: float
    file_megabytes: float


def author_index(catalogue: Path, ending: str) -> Run:
    """In a process of its own, as a librarian runs it."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, f"authors.{ending}")
        program = Path(sys.executable).with_name("asiento")
        started = time.perf_counter()
        child = subprocess.Popen(
            [program, "--catalogue", catalogue, "index", "author", "-o", output], stderr=subprocess.DEVNULL
        )
        _pid, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode:
            raise SystemExit(f"asiento index ended with status {child.returncode}")
        seconds, cpu = time.perf_counter() - started, usage.ru_utime + usage.ru_stime
        return Run(seconds, cpu, usage.ru_maxrss / 1024, output.stat().st_size / 2**20)


def main(paths: list[Path]) -> None:
    print("| Records | Format | Seconds | CPU seconds | Peak memory, MB | File, MB |")
    print("| --- " * 6 + "|")
    for path in paths:
        with Catalogue.open(path, read_only=True) as catalogue:
            count = records.count(catalogue)
        for ending in ("txt", "html", "pdf"):
            figures = " | ".join(f"{figure:.1f}" for figure in author_index(path, ending))
            print(f"| {count:,} | {ending} | {figures} |", flush=True)


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]] or sys.exit(__doc__))
