"""What the library chooses for its pages on the web. Anybody may read it, so it holds no secret."""

from dataclasses import asdict, dataclass, fields
from typing import Any

from workstation.store import documents
from workstation.store.database import Database


@dataclass(frozen=True, slots=True)
class WebSettings:
    accounts: bool = False
    """Whether readers may sign in."""
    welcome: str = ""
    """Said on the first page."""
    contact: str = ""
    """Said at the foot of every page."""


def load(catalogue: Database) -> WebSettings:
    stored: dict[str, Any] = next(iter(documents.reading(catalogue, "web")), {})
    return WebSettings(**{one.name: stored[one.name] for one in fields(WebSettings) if one.name in stored})


def save(catalogue: Database, settings: WebSettings) -> None:
    with documents.editing(catalogue, "web") as database:
        database.truncate()
        database.insert(asdict(settings))
