"""Telling a running process from a later one that was given its number."""

import os
import subprocess
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

_QUERY_LIMITED_INFORMATION = 0x1000
_STILL_ACTIVE = 259


def birth(pid: int) -> str | None:
    """When it started, in the system's own terms; None if there is no such process."""
    return _own_birth(pid) if pid == os.getpid() else _birth(pid)


def _birth(pid: int) -> str | None:
    readers = {"linux": _on_linux, "win32": _on_windows}
    with suppress(OSError):
        return readers.get(sys.platform, _from_ps)(pid)
    return None


_own_birth = cache(_birth)


def _on_linux(pid: int) -> str | None:
    state, *rest = Path(f"/proc/{pid}/stat").read_bytes().rpartition(b")")[2].decode().split()
    return None if state == "Z" else rest[18]


def _on_windows(pid: int) -> str | None:
    import ctypes

    kernel: Any = vars(ctypes)["windll"].kernel32
    if not (handle := kernel.OpenProcess(_QUERY_LIMITED_INFORMATION, False, pid)):
        return None
    status, times = ctypes.c_ulong(), [ctypes.c_ulonglong() for _ in range(4)]
    try:
        # A process that has ended can still be opened while its parent holds on to it.
        kernel.GetExitCodeProcess(handle, ctypes.pointer(status))
        kernel.GetProcessTimes(handle, *map(ctypes.pointer, times))
    finally:
        kernel.CloseHandle(handle)
    return str(times[0].value) if status.value == _STILL_ACTIVE else None


def _from_ps(pid: int) -> str | None:
    command = ["/bin/ps", "-o", "lstart=", "-p", str(pid)]
    return subprocess.run(command, env={"TZ": "UTC"}, capture_output=True, text=True).stdout.strip() or None
