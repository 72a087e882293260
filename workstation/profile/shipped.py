"""The profile that comes with the program."""

import re
from functools import cache
from pathlib import Path

from workstation.language import LANGUAGES
from workstation.profile.library import LIBRARY_FILE, LOOKUPS_FILE, Document, Documents, Profile
from workstation.resources import compiled, data_path, help_path

_SECTION = re.compile(r"^# +(\S+) *$", re.MULTILINE)


def shipped_files() -> dict[str, Path]:
    """The TOML files, by the name each has in an exported profile."""
    worksheets = sorted(data_path("worksheets").glob("*.toml"))
    return {name: data_path(name) for name in (LIBRARY_FILE, LOOKUPS_FILE)} | {
        f"worksheets/{path.name}": path for path in worksheets
    }


def shipped_help_files() -> dict[str, Path]:
    return {
        f"help/{code}/{path.name}": path
        for code in LANGUAGES
        for path in sorted(help_path(code, "fields").glob("*.md"))
    }


@cache
def shipped_documents() -> Documents:
    files = shipped_files()

    def read() -> dict[str, Document]:
        import tomllib

        return {name: tomllib.loads(path.read_text(encoding="utf-8")) for name, path in files.items()}

    return compiled("profile", files.values(), read)


@cache
def shipped_help(name: str) -> Document:
    """One file of level 2 help. These are read only when help is asked for."""
    path = shipped_help_files().get(name)
    return help_document(path.read_text(encoding="utf-8")) if path else {}


def help_document(text: str) -> Document:
    """A page for each `# name` heading."""
    parts = _SECTION.split(text)
    return {"page": {name: page.strip() for name, page in zip(parts[1::2], parts[2::2], strict=True)}}


@cache
def shipped_profile() -> Profile:
    return Profile(shipped_documents(), {})
