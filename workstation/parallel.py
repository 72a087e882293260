"""Spreading pure work over the machine's cores, in order and in bounded memory.

Workers are plain child processes fed through pipes. Unlike `multiprocessing` they ask nothing of the
calling script or of Textual's redirected streams, and they end by themselves if the parent is killed.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from queue import SimpleQueue
from typing import IO, cast

_CHUNKS_WORTH_WORKERS = 10
_AHEAD = 16
_MOST_WORKERS = 4


def chunks[T](items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def ordered_map[T, R](function: Callable[[T], R], work: Iterable[T]) -> Generator[R]:
    """Like `map`. Function, work and results must pickle; a short job is done in this process."""
    remaining = iter(work)
    first = list(islice(remaining, _CHUNKS_WORTH_WORKERS))
    count = min(os.cpu_count() or 1, _MOST_WORKERS)
    if len(first) < _CHUNKS_WORTH_WORKERS or count == 1:
        yield from map(function, chain(first, remaining))
        return
    workers = [_start_worker() for _ in range(count)]
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
    for worker in workers:
        idle.put(worker)

    def ask(question: bytes) -> bytes | None:
        worker = idle.get()
        assert worker.stdin and worker.stdout
        try:
            _send(worker.stdin, question)
            return _receive(worker.stdout)
        except OSError, EOFError:
            worker.kill()
            return None
        finally:
            idle.put(worker)

    def answer(item: T, asked: Future[bytes | None]) -> R:
        # If the worker failed or was killed, doing its share here gives the result or the real error.
        reply = asked.result()
        return function(item) if reply is None else cast(R, pickle.loads(reply))

    # The threads only move bytes, so they seldom take the interpreter from the caller.
    threads = ThreadPoolExecutor(count)
    pending: deque[tuple[T, Future[bytes | None]]] = deque()
    try:
        for item in chain(first, remaining):
            pending.append((item, threads.submit(ask, pickle.dumps((function, item)))))
            if len(pending) > _AHEAD:
                yield answer(*pending.popleft())
        while pending:
            yield answer(*pending.popleft())
    finally:
        threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.kill()
            with suppress(OSError), worker:
                pass


@contextmanager
def rare_collection() -> Iterator[None]:
    """Bulk work makes millions of short-lived tuples and no cycles; looking for cycles only costs time."""
    before = gc.get_threshold()
    gc.set_threshold(200_000, *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)


def child_environment() -> dict[str, str]:
    """One in which a child Python imports the same packages as this process."""
    search_path = os.pathsep.join([*filter(None, sys.path), str(Path(__file__).parents[1])])
    return {**os.environ, "PYTHONPATH": search_path}


def _start_worker() -> subprocess.Popen[bytes]:
    worker = subprocess.Popen(
        [sys.executable, "-P", "-m", "workstation.parallel"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=child_environment(),
    )
    if sys.platform == "linux":
        import fcntl

        # With room for a whole chunk, a worker need not wait for its reader.
        for pipe in filter(None, (worker.stdin, worker.stdout)):
            with suppress(OSError):
                fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 20)
    return worker


def _send(stream: IO[bytes], message: bytes) -> None:
    stream.write(len(message).to_bytes(8) + message)
    stream.flush()


def _receive(stream: IO[bytes]) -> bytes:
    size = int.from_bytes(stream.read(8))
    if not size or len(message := stream.read(size)) < size:
        raise EOFError
    return message


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        # People at other terminals, and the process that commits these results, come first.
        os.nice(5)
    gc.disable()
    with suppress(EOFError):
        while True:
            function, item = pickle.loads(_receive(sys.stdin.buffer))
            _send(sys.stdout.buffer, pickle.dumps(function(item)))


if __name__ == "__main__":
    _serve()
