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
    """Return `build()`, kept on disk until one of `sources` changes.

    The value must be made of built-in types. A cache that cannot be read or written only costs time.
    """
    stamp = [(str(path), (status := path.stat()).st_mtime_ns, status.st_size) for path in sources]
    install = zlib.crc32(os.fsencode(__file__))
    kept = user_cache_path("asiento") / f"{name}-{install:08x}.{sys.implementation.cache_tag}"
    with suppress(OSError, ValueError, EOFError, TypeError):
        content = kept.read_bytes()
        # Damaged bytes can unpack as a wrong value, or as none at all.
        if content[:4] == zlib.crc32(content[4:]).to_bytes(4):
            kept_stamp, value = marshal.loads(content[4:])
            if kept_stamp == stamp:
                return cast(T, value)
    built: Any = build()
    with suppress(OSError):
        kept.parent.mkdir(parents=True, exist_ok=True)
        partial = kept.with_suffix(f".{os.urandom(4).hex()}")
        content = marshal.dumps((stamp, built))
        partial.write_bytes(zlib.crc32(content).to_bytes(4) + content)
        partial.replace(kept)
    return cast(T, built)
