"""What the library chooses once for all its printing."""

import re
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from workstation.store import documents
from workstation.store.database import Database
from workstation.system_locale import system_locale

_LETTER_COUNTRIES = re.compile(r"_(US|CA|MX|PR|CL|CO|VE|CR|GT|PA|DO|SV|NI|BZ|PH|419)\b")


def local_paper() -> str:
    return "letter" if _LETTER_COUNTRIES.search(system_locale("LC_PAPER")) else "a4"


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
