"""Copying a whole library to an empty file or database, and checking the copy."""

from workstation.access import log
from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import M_, _, format_count
from workstation.progress import Progress, unwatched
from workstation.store import dump, verification, whole
from workstation.store.address import Address, local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.engine import PATIENCE_SECONDS


@needs(Right.UPKEEP)
def transfer(catalogue: Catalogue, target: Address, progress: Progress = unwatched) -> str:
    """The target gets all or nothing. Returns what to tell the person."""
    catalogue.engine.require_all_in_sight()
    is_new = not target.exists()
    with Catalogue.open(target, operator=catalogue.operator) as copy:
        if is_new:
            # It will hold readers' data.
            local_stand_in(target).chmod(0o600)
        # Asked before the lock is taken, too, so that a library at work is not held up by a mistake.
        _require_empty(copy)
        with catalogue.snapshot(), copy.engine.transaction(PATIENCE_SECONDS):
            _require_empty(copy)
            whole.copy(catalogue, copy, progress)
            if differing := whole.differing(catalogue, copy):
                words = _("The copy differed from the library in: {tables}. {path} was left empty.")
                raise AsientoError(words.format(tables=", ".join(differing), path=target))
        verdict = verification.verify(copy, progress)
    if catalogue.is_writable:
        log.note(catalogue, "export", M_("The library was transferred to {path}.", path=str(target)))
    if verdict.problems:
        advice = _("The library was copied to {path}, faults included. Run 'asiento verify --repair' there.")
        raise AsientoError(f"{verdict}\n{advice.format(path=target)}")
    return _(
        "The library was copied to {path} and checked. Records: {count}. "
        "What is saved here from now on does not reach it."
    ).format(path=target, count=format_count(verdict.records))


def _require_empty(copy: Catalogue) -> None:
    if not dump.is_unused(copy):
        raise AsientoError(_("{path} already holds a library, and was left as it is.").format(path=copy.path))
