"""Speed against Zebra, marclint, yaz-marcdump and a bare Textual application, and as the catalogue grows.

    python -m benchmarks.speed [PART...] [--records FILE] [--large N] [--rounds N] [--keep FOLDER]

The parts are import, verify, export, check, search, keying, memory and scale; with none named, all are run.
`memory` and `scale` grow large catalogues, which takes several minutes and 4 GB of disk. With `--keep`, the
catalogues and Zebra's register stay in a folder and are used again; empty it after a change to the format.
"""

import argparse
import json
import lzma
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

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
_SAVES = 100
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


def run(*command: str | Path, statuses: str = "01") -> Run:
    # Started through a small process, since a child's peak counts what its parent held when it forked.
    measuring = (
        "import resource, subprocess, sys, time; began = time.perf_counter();"
        "status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL);"
        "print(status, time.perf_counter() - began, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    done = subprocess.run([sys.executable, "-c", measuring, *command], capture_output=True, text=True)
    status, seconds, kilobytes = done.stdout.split()
    if status not in list(statuses):
        raise SystemExit(f"{command} failed: {done.stderr}")
    return Run(float(seconds), int(kilobytes) / 1024)


def _median(runs: Sequence[Run]) -> float:
    return statistics.median(one.seconds for one in runs)


def report(work: str, ours: float, peer: float, unit: str, asked: float) -> None:
    verdict = "met" if ours / peer <= asked else "MISSED"
    print(
        f"{work:56} {ours:8.2f} {peer:8.2f} {unit:3} {ours / peer:5.2f} x  (at most {asked}: {verdict})",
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
    """What is worth keeping goes in `kept`, where nothing has its name until it is whole."""

    def __init__(self, source: Path, folder: Path, kept: Path, large: int, rounds: int) -> None:
        self.folder, self.large, self.rounds = folder, large, rounds
        self.file = folder / "real.mrc"
        content = lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
        self.file.write_bytes(content)
        self.kept = kept / f"{crc32(content):08x}"
        self.kept.mkdir(parents=True, exist_ok=True)

    @cached_property
    def real(self) -> list[Record]:
        return [item.record for item in read_file(self.file) if isinstance(item, Read)]

    def _import(self) -> Run:
        """The first catalogue made is the one that the other parts use."""
        done = run(ASIENTO, "--catalogue", new := self.folder / "new", "import", self.file)
        self._keep(new, "real")
        return done

    def _index(self) -> float:
        seconds = zebra.index(self.file, new := self.folder / "new-zebra")
        self._keep(new, "zebra")
        return seconds

    def _keep(self, made: Path, name: str) -> None:
        if not (self.kept / name).exists():
            shutil.move(made, self.kept / "unfinished").rename(self.kept / name)
        elif made.is_dir():
            shutil.rmtree(made)
        else:
            made.unlink()

    @cached_property
    def imports(self) -> list[Run]:
        return [self._import() for _ in range(self.rounds)]

    @property
    def catalogue(self) -> Path:
        if not (self.kept / "real").exists():
            self._import()
        return self.kept / "real"

    @property
    def register(self) -> Path:
        if not (self.kept / "zebra").exists():
            self._index()
        return self.kept / "zebra"

    def _in_turns(
        self, work: str, ours: Sequence[str | Path], peer: Sequence[str | Path], asked: float
    ) -> None:
        times = [(run(ASIENTO, *ours).seconds, run(*peer).seconds) for _ in range(self.rounds)]
        own, theirs = map(statistics.median, zip(*times, strict=True))
        report(work, own, theirs, "s", asked)

    def import_(self) -> None:
        turns = [(self._import(), self._index()) for _ in range(self.rounds)]
        self.imports = [ours for ours, _peer in turns]
        peer = statistics.median(peer for _ours, peer in turns)
        report("import, against zebraidx", _median(self.imports), peer, "s", 0.8)

    def verify(self) -> None:
        loading = _median(self.imports)
        runs = [
            run(ASIENTO, "--catalogue", self.catalogue, "verify", statuses="0") for _ in range(self.rounds)
        ]
        report("verify, against our own import", _median(runs), loading, "s", 0.6)

    def export(self) -> None:
        """Both write to their standard output, which is thrown away."""
        ours: list[str | Path] = ["--catalogue", self.catalogue, "export", "--format", "marcxml"]
        self._in_turns(
            "MARCXML export, against yaz-marcdump", ours, ["yaz-marcdump", "-o", "marcxml", self.file], 2.0
        )

    def check(self) -> None:
        self._in_turns("check, against marclint", ["check", self.file], ["marclint", self.file], 0.25)

    def search(self) -> None:
        with Catalogue.open(self.catalogue) as catalogue, zebra.serving(self.register) as port:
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
        for work, asked in (("start", 1.6), ("echo, 95th percentile", 1.0)):
            report(
                f"{work}, against one Input",
                figures[work]["asiento"] * 1000,
                figures[work]["peer"] * 1000,
                "ms",
                asked,
            )

    def _grown(self, size: int, smaller: int = 0) -> tuple[Path, Run]:
        """A catalogue of this size, made from a smaller one if that is given, and how its import went."""
        path, figures = self.kept / f"grown-{size}", self.kept / f"grown-{size}.json"
        if not path.exists():
            new, file = self.folder / "growing", self.folder / "grown.mrc"
            if smaller:
                shutil.copy(self._grown(smaller)[0], new)
            write_records(islice(grown(self.real, size), smaller, None), file, "marc")
            figures.write_text(json.dumps(run(ASIENTO, "--catalogue", new, "import", file)))
            file.unlink()
            self._keep(new, path.name)
            os.sync()
        return path, Run(*json.loads(figures.read_text()))

    @property
    def _middle(self) -> int:
        return min(10 * len(self.real), self.large)

    def memory(self) -> None:
        middle, size = self._middle, len(self.real)
        (large, load), small_load = self._grown(middle), self.imports[0]
        at = f"at {middle:,} against {size:,}"
        report(
            f"import per record, {at}",
            load.seconds / middle * 1000,
            small_load.seconds / size * 1000,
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

    def scale(self) -> None:
        large, _load = self._grown(self.large, self._middle * (self._middle < self.large))
        # Saving changes a catalogue, so it is done in copies.
        paths = [
            Path(shutil.copy(path, self.folder / f"desk-{path.name}")) for path in (large, self.catalogue)
        ]
        os.sync()
        with Catalogue.open(paths[0]) as big, Catalogue.open(paths[1]) as small:
            before = records.count(big), records.count(small)
            figures = {
                work: [milliseconds([partial(job, catalogue) for job in jobs]) for catalogue in (big, small)]
                for work, jobs in self._at_the_desk().items()
            }
            if min(records.count(big) - before[0], records.count(small) - before[1]) < 0.9 * _SAVES:
                raise SystemExit("Too many of the timed saves were stopped.")
        starts = ([ASIENTO, "--catalogue", str(path), "new", "book"] for path in paths)
        figures["start"] = [
            statistics.median(keying.start_time(command, "Title") for _ in range(7)) * 1000
            for command in starts
        ]
        for work, (ours, peer) in figures.items():
            report(f"{work}, at {self.large:,} against {len(self.real):,}", ours, peer, "ms", 2.0)

    def _at_the_desk(self) -> dict[str, list[Callable[[Catalogue], object]]]:
        real = self.real
        known = [
            record
            for record in real[:: len(real) // 200]
            if record.value("100", "a") and record.value("245", "a")
        ] * 5
        names = [record.value("100", "a") for record in known]
        titles = [" ".join(record.value("245", "a").split()[:3]) for record in known]
        new = islice(grown(real, len(real) + _SAVES, seed=2), len(real), None)
        return {
            "save with duplicate check": [partial(save, record=_keyable(record)) for record in new],
            "completion": [partial(complete, typed=name[:4], tag="100") for name in names],
            "search by author and title": [
                partial(first_page, request=Request(authors=(name,), title=title))
                for name, title in zip(names, titles, strict=True)
            ],
            "search by control number": [
                partial(first_page, request=Request(f"control = {record.value('001')}")) for record in known
            ],
        }


def _keyable(record: Record) -> Record:
    """What a clerk would key of it, so that another library's coding faults do not stop the save."""
    return record.with_fields(record.all("008", "100", "245", "260", "264", "300", "650", "700"))


def main() -> None:
    parts = {
        "import": Bench.import_,
        "verify": Bench.verify,
        "export": Bench.export,
        "check": Bench.check,
        "search": Bench.search,
        "keying": Bench.keying,
        "memory": Bench.memory,
        "scale": Bench.scale,
    }
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", metavar="PART")
    parser.add_argument("--records", type=Path, default=SHARED, help="real records, in UTF-8 ISO 2709")
    parser.add_argument("--large", type=int, default=500_000)
    parser.add_argument(
        "--rounds", type=int, default=ROUNDS, help="runs of each command, of which the median counts"
    )
    parser.add_argument("--keep", type=Path, metavar="FOLDER")
    given = parser.parse_args()
    if not given.records.exists() or set(given.parts) - set(parts):
        parser.error(f"give the records with --records, and parts among {', '.join(parts)}")
    print(f"{'':56} {'Asiento':>8} {'peer':>8}")
    with tempfile.TemporaryDirectory(prefix="asiento-") as folder:
        bench = Bench(given.records, Path(folder), given.keep or Path(folder), given.large, given.rounds)
        for part in given.parts or parts:
            parts[part](bench)


if __name__ == "__main__":
    main()
