"""Zebra as a peer: its marc21 profile, storing the records, served on loopback."""

import re
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_CONFIGURATION = """profilePath: .:/usr/share/idzebra-2.0/tab
attset: bib1.att
attset: explain.att
recordType: grs.marcxml.marc21
encoding: utf-8
storeData: 1
"""


def index(records: Path, folder: Path) -> float:
    """Seconds to load a file into a new register."""
    folder.mkdir()
    (folder / "zebra.cfg").write_text(_CONFIGURATION)
    began = time.perf_counter()
    subprocess.run(["zebraidx", "update", records], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


@contextmanager
def serving(folder: Path) -> Iterator[int]:
    """Yields the port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = ["zebrasrv", "-S", "-v", "none", f"tcp:127.0.0.1:{port}"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as server:
        try:
            time.sleep(1)
            yield port
        finally:
            server.kill()


def query(port: int, pqf: str, times: int) -> tuple[float, int]:
    """Seconds for the count and the first 20 records, without connecting, and the count."""

    def session(searches: int) -> tuple[float, str]:
        script = f"set preferredRecordSyntax usmarc\nset count 20\nconnect 127.0.0.1:{port}\n"
        script += f"search {pqf}\nshow 0 20\n" * searches + "quit\n"
        began = time.perf_counter()
        done = subprocess.run(["zoomsh"], input=script.encode(), capture_output=True, check=True)
        return time.perf_counter() - began, done.stdout.decode(errors="replace")

    session(1)
    (connecting, answer), (searching, _answers) = session(1), session(times + 1)
    hits = re.search(r"(\d+) hits", answer)
    if not hits or "245 " not in answer:
        raise SystemExit(f"Zebra returned no records for {pqf}: {answer[:300]}")
    return (searching - connecting) / times, int(hits[1])
