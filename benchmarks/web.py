"""The web server: SRU against zebrasrv's, and many readers at once while a cataloguer saves.

    python -m benchmarks.web [sru] [readers] [--records FILE] [--size N] [--catalogue PATH] [--seconds N]

`readers` grows a catalogue of --size records, or works on a copy of --catalogue.
"""

import argparse
import lzma
import random
import re
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPConnection, HTTPException
from itertools import islice, product
from pathlib import Path
from urllib.parse import urlencode

from benchmarks import zebra
from benchmarks.growing import grown
from benchmarks.speed import ASIENTO, SHARED, _keyable, report, run
from workstation.formats.files import read_file, write_records
from workstation.formats.reading import Read
from workstation.intake.saving import save
from workstation.record import summary
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue

READERS = 50
SAVES = 100
TIMES = 200
QUERIES = {
    "subject": "dc.subject = water",
    "subject and author": "dc.subject = water and dc.creator = survey",
    "truncated title": "dc.title = environ*",
    "two common words": "united and report",
    "phrase": 'dc.title adj "water quality"',
}


@contextmanager
def serving(catalogue: Path) -> Iterator[int]:
    """Yields the port."""
    command = [ASIENTO, "--catalogue", str(catalogue), "serve", "--port", "0", "--proxy", "127.0.0.1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            yield int(re.findall(r":(\d+)/", server.stdout.readline())[0])
        finally:
            server.terminate()


def fetch(connection: HTTPConnection, target: str, **headers: str) -> tuple[float, int, bytes]:
    began = time.perf_counter()
    connection.request("GET", target, headers=headers)
    reply = connection.getresponse()
    content = reply.read()
    return time.perf_counter() - began, reply.status, content


def sru(file: Path, folder: Path) -> None:
    """The first ten records in MARCXML, and the count alone, asked of the two servers in turns."""
    run(ASIENTO, "--catalogue", folder / "real", "import", file)
    zebra.index(file, folder / "zebra")
    with serving(folder / "real") as ours, zebra.serving(folder / "zebra", sru=True) as theirs:
        connections = {
            "/sru": HTTPConnection("127.0.0.1", ours),
            "/Default": HTTPConnection("127.0.0.1", theirs),
        }
        for (name, query), count in product(QUERIES.items(), (10, 0)):
            asked = {"version": "1.2", "operation": "searchRetrieve", "query": query, "maximumRecords": count}
            times: dict[str, list[float]] = {path: [] for path in connections}
            hits = {}
            for _ in range(TIMES):
                for path, connection in connections.items():
                    seconds, _status, content = fetch(
                        connection, f"{path}?{urlencode(asked)}&recordSchema=marcxml"
                    )
                    if content.count(b'tag="245"') != count:
                        raise SystemExit(
                            f"{path} did not give {count} records for {query}: {content[:600]!r}"
                        )
                    times[path].append(seconds)
                    hits[path] = int(re.findall(rb"numberOfRecords>(\d+)", content)[0])
            mine, peer = (statistics.median(one) * 1000 for one in times.values())
            report(f"{name}, {count} ({hits['/sru']} hits, Zebra {hits['/Default']})", mine, peer, "ms", 2.0)


def _targets(real: list[Record], size: int) -> list[str]:
    """What readers ask for: some words of a title, an author or a subject; records; a narrowing; a list."""
    chance, targets = random.Random(1), []
    for record in chance.choices(real, k=2_000):
        words = [word for word in summary.title(record).split() if word.isalpha()]
        subjects = [heading.partition(" --")[0] for heading in summary.descriptors(record)]
        typed = chance.choice([" ".join(words[:3]), *summary.authors(record)[:1], *subjects[:1]])
        targets += [f"/search?{urlencode({'q': typed})}", f"/record/{chance.randint(1, size)}"]
        if chance.random() < 0.2:
            targets += [f"/search?{urlencode({'q': typed, 'type': 'book'})}"]
            targets += [f"/browse/author?{urlencode({'from': typed})}"]
    return targets


def _crowd(port: int, targets: list[str], seconds: float) -> list[tuple[float, int]]:
    """The time and status of each request. No reader pauses, so the server never rests."""
    end, together = time.monotonic() + seconds, threading.Barrier(READERS)

    def reader(seed: int) -> list[tuple[float, int]]:
        chance, done = random.Random(seed), []
        with closing(HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            together.wait(60)
            while time.monotonic() < end and len(done) < 100_000:
                try:
                    taken, status, _page = fetch(
                        connection, chance.choice(targets), **{"X-Forwarded-For": f"192.0.2.{seed}"}
                    )
                except OSError, HTTPException:
                    return [*done, (0, 0)]
                done.append((taken, status))
        return done

    with ThreadPoolExecutor(READERS) as pool:
        return [one for done in pool.map(reader, range(READERS)) for one in done]


def _save_time(catalogue: Catalogue, new: list[Record], pause: float) -> float:
    before, times = records.count(catalogue), []
    for record in new:
        time.sleep(pause)
        began = time.perf_counter()
        save(catalogue, _keyable(record))
        times.append(time.perf_counter() - began)
    if records.count(catalogue) - before < 0.8 * len(new):
        raise SystemExit("Too many of the timed saves were stopped.")
    return statistics.median(times) * 1000


def readers(file: Path, folder: Path, size: int, existing: Path | None, seconds: float) -> None:
    real, path = [item.record for item in read_file(file) if isinstance(item, Read)], folder / "large"
    if existing:
        run(ASIENTO, "--catalogue", existing, "backup", path)
    else:
        write_records(grown(real, size), folder / "grown.mrc", "marc")
        run(ASIENTO, "--catalogue", path, "import", folder / "grown.mrc")
    new = list(islice(grown(real, len(real) + 2 * SAVES + 10, seed=2), len(real), None))
    pause = seconds / 2 / SAVES
    with Catalogue.open(path) as catalogue, serving(path) as port, ProcessPoolExecutor(1) as apart:
        size = records.count(catalogue)
        targets = _targets(real, size)
        apart.submit(_crowd, port, targets, 2).result()
        _save_time(catalogue, new[-10:], 0)
        usual = _save_time(catalogue, new[:SAVES], pause)
        crowd = apart.submit(_crowd, port, targets, seconds)
        time.sleep(1)
        crowded = _save_time(catalogue, new[SAVES:-10], pause)
        if crowd.done():
            raise SystemExit("The readers left before the last save. Give more --seconds.")
        done = crowd.result()
    errors = [status for _taken, status in done if status != 200]
    times = statistics.quantiles([taken * 1000 for taken, _status in done], n=100)
    print(
        f"{READERS} readers at {size:,} records: {len(done) / seconds:.0f} pages a second, median "
        f"{times[49]:.0f} ms, 99th percentile {times[98]:.0f} ms, {len(errors)} errors in {len(done):,}",
        *set(errors),
    )
    report("save among them, against a save alone", crowded, usual, "ms", 2.0)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("parts", nargs="*", choices=["sru", "readers"])
    parser.add_argument("--records", type=Path, default=SHARED, help="real records, in UTF-8 ISO 2709")
    parser.add_argument("--size", type=int, default=200_000)
    parser.add_argument("--catalogue", type=Path)
    parser.add_argument("--seconds", type=float, default=30, help="how long the readers stay")
    given = parser.parse_args()
    if not given.records.exists():
        parser.error("give the records with --records")
    print(f"{'':52} {'Asiento':>8} {'peer':>8}")
    with tempfile.TemporaryDirectory(prefix="asiento-") as folder:
        file, content = Path(folder, "real.mrc"), given.records.read_bytes()
        file.write_bytes(lzma.decompress(content) if given.records.suffix == ".xz" else content)
        if given.parts != ["readers"]:
            sru(file, Path(folder))
        if given.parts != ["sru"]:
            readers(file, Path(folder), given.size, given.catalogue, given.seconds)


if __name__ == "__main__":
    main()
