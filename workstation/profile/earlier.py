"""Telling what an earlier release shipped from what a library wrote, in a profile that release exported."""

import json
import tomllib
import zlib
from functools import cache

from workstation.profile.library import Document
from workstation.resources import data_path


@cache
def _listed(key: str) -> frozenset[str]:
    return frozenset(
        tomllib.loads(data_path("earlier_profile.toml").read_text(encoding="utf-8"))[key].split()
    )


def always_shipped(name: str) -> bool:
    return name in _listed("names")


def own_part(file: str, document: Document) -> Document:
    """Without the items that the library never touched, which would hide what has been improved since."""

    def untouched(*item: object) -> bool:
        return (
            f"{zlib.crc32(json.dumps([file, *item], sort_keys=True, default=str).encode()):08x}"
            in _listed("checksums")
        )

    return {
        section: {name: item for name, item in items.items() if not untouched(section, name, item)}
        for section, items in document.items()
    }
