"""The servers that the library has set up or chosen for copy cataloguing."""

from dataclasses import asdict, dataclass

from tinydb import where

from workstation.store import documents
from workstation.store.database import Database

_SERVERS = "servers"


@dataclass(frozen=True, slots=True)
class Server:
    name: str
    url: str
    """`host:210/database`, or an SRU address, which may carry parameters such as `?version=1.2`."""
    isbn_index: str = "bath.isbn"
    title_index: str = "dc.title"
    author_index: str = "dc.creator"
    chosen: bool = True
    """Whether searches ask it."""


def servers(catalogue: Database) -> list[Server]:
    return [Server(**row) for row in documents.reading(catalogue, _SERVERS)]


def put_server(catalogue: Database, server: Server, replaces: str = "") -> None:
    with documents.editing(catalogue, _SERVERS) as database:
        database.upsert(asdict(server), where("name") == (replaces or server.name))


def remove_server(catalogue: Database, name: str) -> None:
    with documents.editing(catalogue, _SERVERS) as database:
        database.remove(where("name") == name)
