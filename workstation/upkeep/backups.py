"""Making a backup, and putting one in the catalogue's place."""

import glob
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from workstation.access.door import needs, open_to_anyone, require
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.files import is_side_file, unwritable
from workstation.language import M_, _
from workstation.progress import Progress, heeding, unwatched
from workstation.store.address import Address, local_stand_in
from workstation.store.catalogue import Catalogue, login_name, scratch_copy
from workstation.store.circulation import credentials
from workstation.store.database import now
from workstation.store.engine import DamagedError
lazy from workstation.access import log
lazy from workstation.store import documents, lineage, migrations
lazy from workstation.store.access import accounts


class Restore(NamedTuple):
    operator: str
    at: str
    token: str

    def __str__(self) -> str:
        notice = _("{operator} restored a backup at {time}. What you are typing is kept.")
        return notice.format(operator=self.operator, time=self.at[11:16])


class NotACopyError(AsientoError):
    """The file that a backup would replace holds something else."""


@needs(Right.UPKEEP)
def backup(
    catalogue: Catalogue, target: Path, *, overwrite: bool = False, progress: Progress = unwatched
) -> str:
    """Copy the catalogue as it stands at one moment. Returns what to tell the person."""
    if os.path.exists(target) and not target.is_file():
        raise AsientoError(
            _("{path} is a folder or a device. Give the backup a file name.").format(path=target)
        )
    # What no backup may ever replace is refused further on, in its own words.
    doubtful = os.path.exists(target) and target.stat().st_size and not is_side_file(target.resolve())
    if doubtful and not (overwrite or is_earlier_copy(target, catalogue)):
        refusal = _("{path} exists and is not an earlier copy of this library, so it was left as it is.")
        raise NotACopyError(refusal.format(path=target))
    catalogue.engine.backup(target, progress)
    # A damaged catalogue is the one that most needs copying.
    with suppress(DamagedError):
        if catalogue.is_writable:
            log.note(catalogue, "export", M_("A backup was written to {path}.", path=str(target.absolute())))
    return _("The catalogue was copied to {path}.").format(path=target)


def is_earlier_copy(path: Path, catalogue: Catalogue) -> bool:
    with suppress(AsientoError), Catalogue(path, "", read_only=True) as copy, copy.snapshot():
        migrations.format_version(copy)
        return lineage.is_earlier_copy(copy, catalogue)
    return False


@open_to_anyone
def restore(
    path: Address,
    source: Path,
    progress: Progress = unwatched,
    operator: str = "",
    sign_in: Callable[[Catalogue], None] | None = None,
) -> str:
    """Check `source` and make it the catalogue at `path`. Returns what to tell the person.

    If the catalogue there has accounts that can be read, `sign_in` is given it, and they are kept.
    """
    if not source.is_file():
        raise AsientoError(_("There is no backup at {path}.").format(path=source))
    if isinstance(path, Path) and path.exists() and path.samefile(source):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=source))
    token, kept, to_settle = os.urandom(8).hex(), None, list[str]()
    earlier = _kept_copies(path)
    try:
        with _checked(source, progress) as copy, Catalogue(path, operator or login_name(), False) as replaced:
            if path.exists():
                _require_right(replaced, sign_in)
            to_settle = migrations.upgrade(copy, progress) if migrations.is_older(copy) else []
            if isinstance(path, Path):
                path.parent.mkdir(parents=True, exist_ok=True)
            note = {"operator": replaced.operator, "at": now(), "token": token}

            def last_look() -> None:
                lineage.carry_over(replaced, copy)
                accounts.carry_over(replaced, copy)
                _note_restore(copy, note)
                with copy.transaction():
                    # Some may have been ended since, by a new PIN or a lost card.
                    credentials.close_every_session(copy)
                    if accounts.exist(copy):
                        words = M_("Restored from {path}.", path=str(source.absolute()))
                        accounts.log(copy, "restore", words, replaced.operator)

            _note_restore(copy, note)
            # The last moment at which it can be cancelled.
            progress(0, 0)
            kept = replaced.engine.replace_with(local_stand_in(copy.path), last_look)
        if not kept and isinstance(path, Path):
            path.chmod(path.stat().st_mode & (source.stat().st_mode | 0o600))
    except OSError as error:
        raise unwritable(local_stand_in(path), error) from error
    except KeyboardInterrupt:
        # Pressed during the commit, which lasts seconds in a large catalogue, it comes too late.
        if not _was_restored(path, token):
            raise
        kept = min(_kept_copies(path) - earlier, default=None)
    keeping = [_("The catalogue it replaced was kept as {path}.").format(path=kept)] if kept else []
    return "\n".join([_("Restored from {path}.").format(path=source), *keeping, *to_settle])


def _kept_copies(path: Address) -> set[Path]:
    place = local_stand_in(path)
    return set(place.parent.glob(f"{glob.escape(place.name)}.replaced.*.bak"))


def _was_restored(path: Address, token: str) -> bool:
    with suppress(AsientoError):
        if path.exists():
            with Catalogue(path, "", read_only=True) as present, present.snapshot():
                last = last_restore(present) if migrations.format_version(present) else None
                return last is not None and last.token == token
    return False


def _require_right(replaced: Catalogue, sign_in: Callable[[Catalogue], None] | None) -> None:
    """Where damage hides the accounts, being able to write the file is all that can be asked."""
    with suppress(DamagedError):
        if "staff" in replaced.engine.tables() and accounts.exist(replaced):
            if sign_in:
                sign_in(replaced)
            require(replaced, Right.UPKEEP)


def _note_restore(catalogue: Catalogue, note: dict[str, str]) -> None:
    with documents.editing(catalogue, "upkeep") as database:
        database.table("restored").truncate()
        database.table("restored").insert(note)


def last_restore(catalogue: Catalogue) -> Restore | None:
    """Open terminals watch this, to know that the catalogue has been taken back under them."""
    return next((Restore(**note) for note in documents.reading(catalogue, "upkeep").table("restored")), None)


@contextmanager
def _checked(source: Path, progress: Progress) -> Iterator[Catalogue]:
    """A sound copy of the backup, which itself is only read."""
    with ExitStack() as closing:
        try:
            with heeding(progress):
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
