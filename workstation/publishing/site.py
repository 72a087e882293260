"""The library as its web pages present it: its name and its choices."""

from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.record.text import printable
from workstation.store.catalogue import Catalogue
from workstation.store.documents import print_settings, web_settings
from workstation.store.documents.web_settings import WebSettings

__all__ = ["WebSettings"]


def library_name(catalogue: Catalogue) -> str:
    return print_settings.load(catalogue).library


def web_choices(catalogue: Catalogue) -> WebSettings:
    return web_settings.load(catalogue)


@needs(Right.SETTINGS)
def keep_web_choices(catalogue: Catalogue, wanted: WebSettings, library: str | None = None) -> None:
    """The library's name is also the one that it prints under."""
    welcome, contact = (printable(text).strip() for text in (wanted.welcome, wanted.contact))
    with catalogue.transaction():
        web_settings.save(catalogue, replace(wanted, welcome=welcome, contact=contact))
        if library is not None:
            named = replace(print_settings.load(catalogue), library=printable(library).strip())
            print_settings.save(catalogue, named)
