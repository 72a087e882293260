"""How the catalogue presents itself to other systems."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from workstation.store.catalogue import Catalogue
from workstation.store.documents import print_settings


@dataclass(frozen=True, slots=True)
class Repository:
    catalogue: Catalogue
    address: str
    """Of the site, with no closing slash."""
    contact: str = ""

    @property
    def name(self) -> str:
        return print_settings.load(self.catalogue).library or "Asiento"

    @property
    def host(self) -> str:
        return urlsplit(self.address).hostname or ""

    def page_of(self, number: int) -> str:
        return f"{self.address}/record/{number}"
