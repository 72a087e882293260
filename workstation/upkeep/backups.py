"""Making a backup, and putting one in the catalogue's place."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.store import migrations
from workstation.store.catalogue import Catalogue, scratch_copy
from workstation.store.engine import DamagedError


def backup(catalogue: Catalogue, target: Path) -> str:
    """Copy the catalogue as it stands at one moment. Returns what to tell the person."""
    catalogue.engine.backup(target)
    return _("The catalogue was copied to {path}.").format(path=target)


def restore(path: Path, source: Path, progress: Progress = unwatched) -> str:
    """Check `source` and make it the catalogue at `path`. Returns what to tell the person."""
    if not source.is_file():
        raise AsientoError(_("There is no backup at {path}.").format(path=source))
    if path.exists() and path.samefile(source):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=source))
    try:
        with _checked(source) as copy, Catalogue(path, "", read_only=False) as replaced:
            to_settle = migrations.upgrade(copy, progress) if migrations.is_older(copy) else []
            path.parent.mkdir(parents=True, exist_ok=True)
            kept = replaced.engine.replace_with(copy.path)
    except OSError as error:
        raise AsientoError(
            _("Cannot write {path}: {reason}.").format(path=path, reason=error.strerror)
        ) from error
    keeping = [_("The catalogue it replaced was kept as {path}.").format(path=kept)] if kept else []
    return "\n".join([_("Restored from {path}.").format(path=source), *keeping, *to_settle])


@contextmanager
def _checked(source: Path) -> Iterator[Catalogue]:
    """A sound copy of the backup, which itself is only read."""
    with ExitStack() as closing:
        try:
            with Catalogue(source, "", read_only=True) as original:
                migrations.format_version(original)
                copy = closing.enter_context(scratch_copy(original))
            sound = not copy.engine.damage()
        except DamagedError:
            sound = False
        if not sound:
            raise AsientoError(
                _("{path} is not a sound backup of a catalogue. Nothing was changed.").format(path=source)
            )
        yield copy
