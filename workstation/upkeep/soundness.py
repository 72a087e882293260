"""Whether the catalogue is sound, and mending its indexes."""

from workstation.access.door import needs, open_to_anyone
from workstation.access.rights import Right
from workstation.holdings import verification as copies
from workstation.language import _
from workstation.progress import Progress, heeding, unwatched
from workstation.store import rebuilding, verification
from workstation.store.catalogue import Catalogue
from workstation.store.verification import Verdict


@open_to_anyone
def verify(catalogue: Catalogue, progress: Progress = unwatched) -> Verdict:
    verdict = verification.verify(catalogue, progress)
    with heeding(progress):
        return copies.added_to(verdict, catalogue) if verdict.repairable else verdict


@needs(Right.UPKEEP)
def repair(catalogue: Catalogue, progress: Progress = unwatched) -> str:
    """Rebuild the indexes, unless the file itself is damaged. Returns what to tell the person."""
    with heeding(progress):
        if problems := verification.damage(catalogue):
            return "\n".join(problems)
    rebuilding.rebuild(catalogue, progress)
    copies.repair(catalogue)
    return _("The indexes were rebuilt.")
