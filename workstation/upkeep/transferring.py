"""Copying a whole library to an empty file or database, and checking the copy."""

from contextlib import suppress
from pathlib import Path

from workstation.access import log
from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.files import SIDE_FILES
from workstation.language import M_, _, format_count
from workstation.progress import Progress, heeding, unwatched
from workstation.store import dump, verification, whole
from workstation.store.address import Address, local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.engine import PATIENCE_SECONDS
from workstation.store.verification import Verdict


@needs(Right.UPKEEP)
def transfer(catalogue: Catalogue, target: Address, progress: Progress = unwatched) -> str:
    """The target gets all or nothing. Returns what to tell the person."""
    catalogue.engine.require_all_in_sight()
    is_new = not target.exists()
    try:
        with Catalogue.open(target, operator=catalogue.operator) as copy:
            if is_new:
                # It will hold readers' data.
                local_stand_in(target).chmod(0o600)
            verdict = _fill(catalogue, copy, progress)
    except AsientoError:
        raise
    except BaseException:
        if is_new and isinstance(target, Path):
            _remove_if_unused(target)
        raise
    if catalogue.is_writable:
        log.note(catalogue, "export", M_("The library was transferred to {path}.", path=str(target)))
    if verdict.problems:
        advice = _("The library was copied to {path}, faults included. Run 'asiento verify --repair' there.")
        raise AsientoError(f"{verdict}\n{advice.format(path=target)}")
    return _(
        "The library was copied to {path} and checked. Records: {count}. "
        "What is saved here from now on does not reach it."
    ).format(path=target, count=format_count(verdict.records))


def _fill(catalogue: Catalogue, copy: Catalogue, progress: Progress) -> Verdict:
    # Asked before the lock is taken, too, so that a library at work is not held up by a mistake.
    _require_empty(copy)
    with copy.engine.transaction(PATIENCE_SECONDS):
        _require_empty(copy)
        with catalogue.snapshot():
            whole.copy(catalogue, copy, progress)
            with heeding(progress):
                differing = whole.differing(catalogue, copy)
        if differing:
            words = _("The copy differed from the library in: {tables}. {path} was left empty.")
            raise AsientoError(words.format(tables=", ".join(differing), path=copy.path))
        # Before the commit, or cancelling would leave a second library that nobody is told of.
        return verification.verify(copy, progress)


def _remove_if_unused(path: Path) -> None:
    """After a cancelling. An empty catalogue could be taken for the copy."""
    with suppress(AsientoError, OSError):
        with Catalogue(path, "", read_only=True) as copy:
            is_unused = dump.is_unused(copy)
        if is_unused:
            # A statement that Ctrl+C left half read keeps SQLite from clearing these away.
            for ending in ("", *SIDE_FILES):
                Path(f"{path}{ending}").unlink(missing_ok=True)


def _require_empty(copy: Catalogue) -> None:
    if not dump.is_unused(copy):
        raise AsientoError(_("{path} already holds a library, and was left as it is.").format(path=copy.path))
