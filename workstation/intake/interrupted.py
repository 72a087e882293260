"""What a front door does on opening a catalogue: finish any change that a crash left half done."""

from workstation.access.door import open_to_anyone
from workstation.errors import AsientoError
from workstation.progress import Progress, unwatched
from workstation.store import plans
from workstation.store.catalogue import Catalogue


@open_to_anyone
def finish_interrupted(catalogue: Catalogue, progress: Progress = unwatched) -> list[str]:
    """Returns what to tell a person, also if it could not be finished."""
    if not plans.abandoned(catalogue):
        return []
    from workstation.intake.rewriting import finish_abandoned  # Too slow to load at every start.

    try:
        return finish_abandoned(catalogue, progress)
    except AsientoError as error:
        return [str(error)]
