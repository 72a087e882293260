"""What the library chooses once for all its printing."""

import os
import re
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from workstation.store import documents
from workstation.store.database import Database

_LETTER_COUNTRIES = re.compile(r"_(US|CA|MX|PR|CL|CO|VE|CR|GT|PA|DO|SV|NI|BZ|PH)\b")


def local_paper() -> str:
    named = next(filter(None, map(os.environ.get, ("LC_ALL", "LC_PAPER", "LANG"))), "")
    return "letter" if _LETTER_COUNTRIES.search(named) else "a4"


@dataclass(frozen=True, slots=True)
class PrintSettings:
    library: str = ""
    paper: str = field(default_factory=local_paper)
    fonts: tuple[str, ...] = ()
    """TrueType files, tried in order for characters that the shipped fonts lack."""
    printer: str = ""
    """Empty for the system's default."""


def load(catalogue: Database) -> PrintSettings:
    stored: dict[str, Any] = next(iter(documents.reading(catalogue, "printing")), {})
    known = {known.name: stored[known.name] for known in fields(PrintSettings) if known.name in stored}
    return PrintSettings(**{**known, "fonts": tuple(known.get("fonts", ()))})


def save(catalogue: Database, settings: PrintSettings) -> None:
    with documents.editing(catalogue, "printing") as database:
        database.truncate()
        database.insert(asdict(settings))
