"""Files shipped with the program, and a cache for what is compiled from them."""

import marshal
import os
import sys
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from importlib.resources import files
from pathlib import Path
from typing import Any, cast

from platformdirs import user_cache_path


def data_path(*parts: str) -> Path:
    return Path(str(files("workstation.data")), *parts)


def help_path(*parts: str) -> Path:
    return Path(str(files("workstation.help")), *parts)


def compiled[T](name: str, sources: Iterable[Path], build: Callable[[], T]) -> T:
    """Return `build()`, kept on disk until one of `sources` changes."""
    cached = Cached(name, sources)
    if (value := cached.read()) is None:
        cached.write(value := build())
    return cast(T, value)


class Cached:
    """A value of built-in types in the user's cache folder. One that cannot be kept only costs time."""

    def __init__(self, name: str, sources: Iterable[Path]) -> None:
        self._stamp = [(str(path), (status := path.stat()).st_mtime_ns, status.st_size) for path in sources]
        install = zlib.crc32(os.fsencode(__file__))
        self._path = user_cache_path("asiento") / f"{name}-{install:08x}.{sys.implementation.cache_tag}"

    def read(self) -> Any:
        """None if there is none, or if one of its sources has changed."""
        with suppress(OSError, ValueError, EOFError, TypeError):
            content = self._path.read_bytes()
            # Damaged bytes can unpack as a wrong value, or as none at all.
            if content[:4] == zlib.crc32(content[4:]).to_bytes(4):
                stamp, value = marshal.loads(content[4:])
                if stamp == self._stamp:
                    return value
        return None

    def write(self, value: Any) -> None:
        with suppress(OSError):
            self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            partial = self._path.with_suffix(f".{os.urandom(4).hex()}")
            content = marshal.dumps((self._stamp, value))
            partial.write_bytes(zlib.crc32(content).to_bytes(4) + content)
            partial.replace(self._path)
