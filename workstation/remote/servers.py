"""The servers that copy cataloguing can ask: the library's own, then the national libraries we list."""

import re
import tomllib
from dataclasses import replace
from urllib.parse import quote

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.record.text import fold
from workstation.remote.addresses import HIDDEN, address_of
from workstation.resources import data_path
from workstation.store.catalogue import Catalogue
from workstation.store.documents import servers as kept
from workstation.store.documents.servers import Server

__all__ = ["Server", "chosen", "known", "named", "remove", "require", "save", "set_chosen"]


def known(catalogue: Catalogue) -> list[Server]:
    """In the order in which they were added or first chosen, which is the order of preference."""
    own = kept.servers(catalogue)
    listed = tomllib.loads(data_path("servers.toml").read_text(encoding="utf-8"))["server"]
    return own + [Server(**row, chosen=False) for row in listed if all(row["name"] != s.name for s in own)]


def chosen(catalogue: Catalogue) -> list[Server]:
    return [server for server in kept.servers(catalogue) if server.chosen]


def require(catalogue: Catalogue) -> list[Server]:
    if servers := chosen(catalogue):
        return servers
    raise AsientoError(_("No server is chosen. Choose some under Library profile, Servers."))


def named(catalogue: Catalogue, name: str) -> Server:
    """By its name, a part of it that no other has, or an address."""
    servers = known(catalogue)
    if "/" in name and all(server.name != name for server in servers):
        return Server(address_of(name).parts.netloc, name)
    found = [s for s in servers if s.name == name] or [s for s in servers if fold(name) in fold(s.name)]
    if len(found) != 1:
        message = _("“{name}” does not name one server. There are: {names}.")
        raise AsientoError(message.format(name=name, names="; ".join(s.name for s in found or servers)))
    return found[0]


@needs(Right.SETTINGS)
def save(catalogue: Catalogue, server: Server, replaces: str = "") -> None:
    """An address that shows its password as `without_password` does keeps the one it had."""
    if before := next((s for s in kept.servers(catalogue) if s.name == replaces), None):
        password = quote(address_of(before.url).password, "")
        server = replace(server, url=server.url.replace(f":{HIDDEN}@", f":{password}@"))
    address_of(server.url)
    for index in (server.isbn_index, server.title_index, server.author_index):
        if not re.fullmatch(r"[\w.-]+( (all|any|adj|exact))?", index):
            raise AsientoError(_("“{name}” is not an index name, such as dc.title.").format(name=index))
    with catalogue.transaction():
        if not server.name or server.name in {s.name for s in kept.servers(catalogue)} - {replaces}:
            raise AsientoError(_("Give the server a name that no other has."))
        kept.put_server(catalogue, server, replaces)


@needs(Right.KEY, Right.IMPORT, Right.SETTINGS)
def set_chosen(catalogue: Catalogue, server: Server, asked: bool) -> None:
    kept.put_server(catalogue, replace(server, chosen=asked))


@needs(Right.SETTINGS)
def remove(catalogue: Catalogue, name: str) -> None:
    """A national library stays in the list, as it was at first."""
    kept.remove_server(catalogue, name)
