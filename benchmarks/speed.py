"""Speed against Zebra, marclint and a bare Textual application, and as the catalogue grows.

    python -m benchmarks.speed [import] [check] [search] [keying] [scale] [--records FILE] [--large N]

With no part named, all are run. `scale` takes about ten minutes and 4 GB of disk.
"""

import argparse
import lzma
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from benchmarks import keying, zebra
from benchmarks.growing import grown
from workstation.authority.validation import complete
from workstation.formats.files import read_file, write_records
from workstation.formats.reading import Read
from workstation.intake.saving import save
from workstation.record.marc import Record
from workstation.search.consultation import Request, consult
from workstation.store import records
from workstation.store.catalogue import Catalogue

ASIENTO = str(Path(sys.executable).with_name("asiento"))
SHARED = Path(__file__).parents[2] / "shared" / "data" / "records" / "gpo-20000.mrc.xz"
ROUNDS = 3
QUERIES = {
    "subject": ("subject = water", "@attr 1=21 water"),
    "subject and author": (
        "subject = water AND author = survey",
        "@and @attr 1=21 water @attr 1=1003 survey",
    ),
    "truncated title": ("title = environ*", "@attr 1=4 @attr 5=1 environ"),
    "two common words": ("united AND report", "@and united report"),
}


class Run(NamedTuple):
    seconds: float
    megabytes: float
    """The peak of its largest process."""


def run(*command: str | Path) -> Run:
    # Started through a small process, since a child's peak counts what its parent held when it forked.
    measuring = (
        "import resource, subprocess, sys, time; began = time.perf_counter();"
        "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(status, time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run([sys.executable, "-c", measuring, *command], capture_output=True, text=True)
    status, seconds, kilobytes = done.stdout.split()
    if status not in ("0", "1"):
        raise SystemExit(f"{command} failed: {done.stderr}")
    return Run(float(seconds), int(kilobytes) / 1024)


def report(work: str, ours: float, peer: float, unit: str, asked: float) -> None:
    verdict = "met" if ours / peer <= asked else "MISSED"
    print(
        f"{work:52} {ours:8.2f} {peer:8.2f} {unit:3} {ours / peer:5.2f} x  (at most {asked}: {verdict})",
        flush=True,
    )


def milliseconds(jobs: list[Callable[[], object]]) -> float:
    times = []
    for job in jobs:
        began = time.perf_counter()
        job()
        times.append(time.perf_counter() - began)
    return statistics.median(times) * 1000


def first_page(catalogue: Catalogue, request: Request) -> int:
    results = consult(catalogue, request)
    list(records.several(catalogue, results.numbers(20)))
    return results.total


class Bench:
    def __init__(self, source: Path, folder: Path, large: int) -> None:
        self.folder = folder
        self.large = large
        self.file = folder / "real.mrc"
        self.file.write_bytes(
            lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
        )

    @cached_property
    def loads(self) -> list[tuple[Run, float]]:
        """Asiento and Zebra in turns."""
        return [
            (
                run(ASIENTO, "--catalogue", self.folder / f"real{n}", "import", self.file),
                zebra.index(self.file, self.folder / f"zebra{n}"),
            )
            for n in range(ROUNDS)
        ]

    @property
    def catalogue(self) -> Path:
        assert self.loads
        return self.folder / "real0"

    def import_(self) -> None:
        ours, peer = zip(*((load.seconds, peer) for load, peer in self.loads), strict=True)
        report("import, against zebraidx", statistics.median(ours), statistics.median(peer), "s", 1.0)

    def check(self) -> None:
        times = [(run(ASIENTO, "check", self.file), run("marclint", self.file)) for _ in range(ROUNDS)]
        ours, peer = (statistics.median(one.seconds for one in side) for side in zip(*times, strict=True))
        report("check, against marclint", ours, peer, "s", 0.25)

    def search(self) -> None:
        with Catalogue.open(self.catalogue) as catalogue, zebra.serving(self.folder / "zebra0") as port:
            for name, (query, pqf) in QUERIES.items():
                search = partial(first_page, catalogue, Request(query))
                hits, (peer, peer_hits) = search(), zebra.query(port, pqf, 200)
                report(
                    f"{name} ({hits} hits), against zebrasrv ({peer_hits})",
                    milliseconds([search] * 200),
                    peer * 1000,
                    "ms",
                    1.0,
                )

    def keying(self) -> None:
        figures = keying.measure(self.catalogue)
        for work, asked in (("start", 2.0), ("echo, 95th percentile", 1.5)):
            report(
                f"{work}, against one Input",
                figures[work]["asiento"] * 1000,
                figures[work]["peer"] * 1000,
                "ms",
                asked,
            )

    def scale(self) -> None:
        real = [item.record for item in read_file(self.file) if isinstance(item, Read)]
        middle = min(10 * len(real), self.large)
        made = grown(real, self.large + 100)
        large = self.folder / "large"
        write_records(islice(made, middle), self.folder / "first.mrc", "marc")
        write_records(islice(made, self.large - middle), self.folder / "rest.mrc", "marc")

        load, small_load = (
            run(ASIENTO, "--catalogue", large, "import", self.folder / "first.mrc"),
            self.loads[0][0],
        )
        at = f"at {middle:,} against {len(real):,}"
        report(
            f"import per record, {at}",
            load.seconds / middle * 1000,
            small_load.seconds / len(real) * 1000,
            "ms",
            1.5,
        )
        report(f"memory of import, {at}", load.megabytes, small_load.megabytes, "MB", 2.0)
        for command in (("export", "--format", "marc", "-o"), ("index", "author", "-o")):
            big, small = (
                run(ASIENTO, "--catalogue", path, *command, self.folder / "out")
                for path in (large, self.catalogue)
            )
            report(f"memory of {command[0]}, {at}", big.megabytes, small.megabytes, "MB", 2.0)

        if self.large > middle:
            run(ASIENTO, "--catalogue", large, "import", self.folder / "rest.mrc")
        os.sync()
        new = list(made)
        big_desk, small_desk = (self._at_the_desk(path, real, new) for path in (large, self.catalogue))
        for work in big_desk:
            report(
                f"{work}, at {self.large:,} against {len(real):,}",
                big_desk[work],
                small_desk[work],
                "ms",
                2.0,
            )

    def _at_the_desk(self, path: Path, real: list[Record], new: list[Record]) -> dict[str, float]:
        known = [
            record
            for record in real[:: len(real) // 200]
            if record.value("100", "a") and record.value("245", "a")
        ]
        with Catalogue.open(path) as catalogue:
            saves = [partial(save, catalogue, _keyable(record)) for record in new]
            completions = [
                partial(complete, catalogue, record.value("100", "a")[:4], "100") for record in known
            ]
            searches = [
                partial(
                    first_page,
                    catalogue,
                    Request(
                        authors=(record.value("100", "a"),),
                        title=" ".join(record.value("245", "a").split()[:3]),
                    ),
                )
                for record in known
            ]
            lookups = [
                partial(first_page, catalogue, Request(f"control = {record.value('001')}"))
                for record in known
            ]
            before = records.count(catalogue)
            figures = {
                "save with duplicate check": milliseconds([*saves]),
                "completion": milliseconds([*completions] * 5),
                "search by author and title": milliseconds([*searches] * 5),
                "search by control number": milliseconds([*lookups] * 5),
            }
            if records.count(catalogue) - before < 0.9 * len(saves):
                raise SystemExit("Too many of the timed saves were stopped.")
        command = [ASIENTO, "--catalogue", str(path), "new", "book"]
        return figures | {
            "start": statistics.median(keying.start_time(command, "Title") for _ in range(7)) * 1000
        }


def _keyable(record: Record) -> Record:
    """What a clerk would key of it, so that another library's coding faults do not stop the save."""
    return record.with_fields(record.all("008", "100", "245", "260", "264", "300", "650", "700"))


def main() -> None:
    parts = {
        "import": Bench.import_,
        "check": Bench.check,
        "search": Bench.search,
        "keying": Bench.keying,
        "scale": Bench.scale,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--records", type=Path, default=SHARED, help="real records, in UTF-8 ISO 2709")
    parser.add_argument("--large", type=int, default=500_000)
    given = parser.parse_args()
    if not given.records.exists() or set(given.parts) - set(parts):
        parser.error(f"give the records with --records, and parts among {', '.join(parts)}")
    print(f"{'':52} {'Asiento':>8} {'peer':>8}")
    with tempfile.TemporaryDirectory(prefix="asiento-") as folder:
        bench = Bench(given.records, Path(folder), given.large)
        for part in given.parts or parts:
            parts[part](bench)


if __name__ == "__main__":
    main()
