"""The library's print settings, checked."""

import os
from dataclasses import replace
from pathlib import Path

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.layout.fonts import font_file
from workstation.listings.layout.stock import PAPERS
from workstation.store.catalogue import Catalogue
from workstation.store.documents import print_settings
from workstation.store.documents.print_settings import PrintSettings

__all__ = ["PrintSettings", "keep_settings", "settings_for"]


def settings_for(catalogue: Catalogue | None, paper: str | None = None) -> PrintSettings:
    """The library's settings, with this paper if one is asked for."""
    settings = print_settings.load(catalogue) if catalogue else PrintSettings()
    chosen = (paper or settings.paper).lower().replace("carta", "letter")
    if chosen not in PAPERS:
        raise AsientoError(_("The paper is a4 or letter, not {paper}.").format(paper=paper))
    return replace(settings, paper=chosen)


@needs(Right.SETTINGS)
def keep_settings(catalogue: Catalogue, wanted: PrintSettings) -> PrintSettings:
    """A font is tried now, so that a wrong one is not found out at the end of a long run."""
    fonts = tuple(os.path.abspath(os.path.expanduser(font.strip())) for font in wanted.fonts if font.strip())
    for font in fonts:
        font_file(Path(font))
    settings = PrintSettings(wanted.library.strip(), wanted.paper, fonts, wanted.printer.strip())
    print_settings.save(catalogue, settings)
    return settings
