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
_SRU = """<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql.properties</cql2rpn>
<retrievalinfo><retrieval syntax="xml" name="marcxml">
<backend syntax="usmarc" name="F">
<marc inputformat="marc" outputformat="marcxml" inputcharset="utf-8"/></backend>
</retrieval></retrievalinfo></server></yazgfs>
"""
_CQL = """set.cql = info:srw/cql-context-set/1/cql-v1.2
set.dc = info:srw/cql-context-set/1/dc-v1.1
index.cql.serverChoice = 1=1016
index.dc.title = 1=4
index.dc.subject = 1=21
index.dc.creator = 1=1003
relation.eq = 2=3
relation.scr = 2=3
relation.adj = 2=3
structure.* = 4=1
position.any = 3=3 6=1
truncation.right = 5=1
truncation.none = 5=100
"""


def index(records: Path, folder: Path) -> float:
    """Seconds to load a file into a new register."""
    folder.mkdir()
    (folder / "zebra.cfg").write_text(_CONFIGURATION)
    began = time.perf_counter()
    subprocess.run(["zebraidx", "update", records], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


@contextmanager
def serving(folder: Path, sru: bool = False) -> Iterator[int]:
    """Yields the port."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "sru.xml").write_text(_SRU)
    (folder / "cql.properties").write_text(_CQL)
    command = ["zebrasrv", "-S", "-v", "none", *(["-f", "sru.xml"] if sru else []), f"tcp:127.0.0.1:{port}"]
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
