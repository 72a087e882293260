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
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_CHUNKS_WORTH_WORKERS = 6
_MOST_WORKERS = 4


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def ordered_map(function: Callable[[T], R], work: Iterable[T]) -> Generator[R, None, None]:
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

    def ask(item: T) -> Any:
        worker = idle.get()
        assert worker.stdin and worker.stdout
        try:
            pickle.dump((function, item), worker.stdin)
            worker.stdin.flush()
            return pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            # The worker failed or was killed. Doing its share here gives the result or the real error.
            worker.kill()
            return function(item)
        finally:
            idle.put(worker)

    threads = ThreadPoolExecutor(count)
    pending: deque[Future[R]] = deque()
    try:
        for item in chain(first, remaining):
            pending.append(threads.submit(ask, item))
            if len(pending) > 2 * count:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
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


def _start_worker() -> subprocess.Popen[bytes]:
    search_path = os.pathsep.join([*filter(None, sys.path), str(Path(__file__).parents[1])])
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "workstation.parallel"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "PYTHONPATH": search_path},
    )


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with rare_collection(), suppress(EOFError):
        while True:
            function, item = pickle.load(sys.stdin.buffer)
            sys.stdout.buffer.write(pickle.dumps(function(item)))
            sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
