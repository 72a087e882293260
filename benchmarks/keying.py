"""Start and key-to-echo times of the entry screen, against a Textual application with one Input.

python -m benchmarks.keying [CATALOGUE] [--starts 7] [--json]

Both run on a real pseudo-terminal at 80x24, in turns. `start` is from launching the process until a first
key has been echoed. Then two texts are typed at ten keys a second, with a pause after every other word: in
Asiento they go into the title and the author, so drafts, completion and the live checks are all at work.
The catalogue is copied, and an empty one is used if none is given.
"""

import argparse
import codecs
import fcntl
import json
import os
import pty
import re
import select
import statistics
import struct
import subprocess
import sys
import tempfile
import termios
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from workstation.store.catalogue import Catalogue, scratch_copy

PEER = """
from textual.app import App
from textual.widgets import Input

class OneInput(App):
    def compose(self):
        yield Input()

OneInput().run()
"""
TEXTS = ("Water resources of the upper river basin and their use", "Smith, John Williams and Robert Johnson")
_ESCAPES = re.compile(r"\x1b\[[0-9;?<>=$ ]*[A-Za-z]")


class Terminal:
    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor
        self._decode = codecs.getincrementaldecoder("utf-8")("replace").decode

    def send(self, keys: str) -> None:
        os.write(self._descriptor, keys.encode())

    def wait_for(self, text: str) -> None:
        output = ""
        while text not in _ESCAPES.sub("", output):
            if not select.select([self._descriptor], [], [], 30)[0]:
                raise SystemExit(f"{text!r} never appeared in: {output[-500:]!r}")
            output += self._decode(os.read(self._descriptor, 65536))

    def rest(self, seconds: float) -> None:
        until = time.perf_counter() + seconds
        while (left := until - time.perf_counter()) > 0:
            if select.select([self._descriptor], [], [], left)[0]:
                self._decode(os.read(self._descriptor, 65536))


@contextmanager
def running(command: Sequence[str]) -> Iterator[Terminal]:
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    modes = termios.tcgetattr(theirs)
    modes[3] &= ~termios.ECHO
    termios.tcsetattr(theirs, termios.TCSANOW, modes)
    environment = {
        **os.environ,
        "TERM": "xterm-256color",
        "LC_ALL": "C.UTF-8",
        "COLUMNS": "80",
        "LINES": "24",
    }
    process = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)
    try:
        yield Terminal(ours)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def start_time(command: Sequence[str], first_paint: str) -> float:
    began = time.perf_counter()
    with running(command) as terminal:
        terminal.wait_for(first_paint)
        terminal.send("§")
        terminal.wait_for("§")
        return time.perf_counter() - began


def echo_times(command: Sequence[str], first_paint: str, next_field: str) -> list[float]:
    times = []
    with running(command) as terminal:
        terminal.wait_for(first_paint)
        terminal.rest(0.5)
        for text in TEXTS:
            for end, character in enumerate(text, 1):
                sent = time.perf_counter()
                terminal.send(character)
                if character != " ":
                    terminal.wait_for(text[:end])
                    times.append(time.perf_counter() - sent)
                terminal.rest(0.5 if character == " " and text[:end].count(" ") % 2 == 0 else 0.1)
            terminal.send(next_field)
            terminal.rest(0.3)
    return times


def measure(catalogue: Path, starts: int = 7) -> dict[str, dict[str, float]]:
    """Seconds, for Asiento and for the peer. It writes drafts in the catalogue."""
    asiento = [str(Path(sys.executable).with_name("asiento")), "--catalogue", str(catalogue), "new", "book"]
    rivals = {"asiento": (asiento, "Title", "\r\r"), "peer": ([sys.executable, "-c", PEER], "▔", "\x15")}
    started: dict[str, list[float]] = {name: [] for name in rivals}
    echoed: dict[str, list[float]] = {name: [] for name in rivals}
    # The first round fills the caches and is not counted.
    for _round in range(starts + 1):
        for name, (command, first_paint, _next) in rivals.items():
            started[name].append(start_time(command, first_paint))
    for _round in range(2):
        for name, arguments in rivals.items():
            echoed[name] += echo_times(*arguments)
    return {
        "start": {name: statistics.median(times[1:]) for name, times in started.items()},
        "echo, median": {name: statistics.median(times) for name, times in echoed.items()},
        "echo, 95th percentile": {
            name: statistics.quantiles(times, n=20)[-1] for name, times in echoed.items()
        },
    }


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("catalogue", nargs="?", type=Path)
    parser.add_argument("--starts", type=int, default=7)
    parser.add_argument("--json", action="store_true")
    given = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as folder,
        Catalogue.open(
            given.catalogue or Path(folder, "empty.asiento"), create=not given.catalogue
        ) as source,
        scratch_copy(source) as copy,
    ):
        figures = measure(copy.path, given.starts)
    if given.json:
        print(json.dumps(figures))
        return
    for work, times in figures.items():
        ours, peer = times["asiento"] * 1000, times["peer"] * 1000
        print(f"{work:22} Asiento {ours:7.1f} ms   one Input {peer:7.1f} ms   ratio {ours / peer:.2f}")


if __name__ == "__main__":
    main()
