"""Whether the catalogue is sound and safely placed, and mending its indexes."""

from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.store import reindexing, verification
from workstation.store.catalogue import Catalogue
from workstation.store.verification import verify

__all__ = ["location_warning", "repair", "verify"]


def repair(catalogue: Catalogue, progress: Progress = unwatched) -> str:
    """Rebuild the indexes, unless the file itself is damaged. Returns what to tell the person."""
    if problems := verification.damage(catalogue):
        return "\n".join(problems)
    reindexing.rebuild_indexes(catalogue, progress)
    return _("The indexes were rebuilt.")


def location_warning(catalogue: Catalogue) -> str | None:
    return catalogue.engine.location_warning()
