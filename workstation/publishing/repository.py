"""How the catalogue presents itself to other systems."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from workstation.publishing.site import library_name, web_choices
from workstation.store.catalogue import Catalogue


@dataclass(frozen=True, slots=True)
class Repository:
    catalogue: Catalogue
    address: str
    """Of the site, with no closing slash."""

    @property
    def name(self) -> str:
        return library_name(self.catalogue) or "Asiento"

    @property
    def host(self) -> str:
        return urlsplit(self.address).hostname or ""

    @property
    def email(self) -> str:
        given = re.search(r"[\w.+-]+@[\w-]+(\.[\w-]+)+", web_choices(self.catalogue).contact)
        return given[0] if given else f"postmaster@{self.host}"

    def page_of(self, number: int) -> str:
        return f"{self.address}/record/{number}"
