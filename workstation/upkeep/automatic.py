"""Backups that nobody has to remember: one a day, of which the last few are kept."""

import glob
import platform
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.files import replacing, share_like, unwritable
from workstation.language import _
from workstation.store import documents, dump
from workstation.store.address import Server, local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.upkeep.backups import is_earlier_copy

_RETRY_AFTER = timedelta(hours=1)
_STAMP = "%Y%m%d-%H%M%S"


@dataclass(frozen=True, slots=True)
class Arrangement:
    on: bool = True
    folder: str = ""
    """Empty for a folder beside the catalogue."""
    generations: int = 5
    tried: str = ""
    """When a terminal last set about it, so that the others do not."""
    failure: str = ""
    computer: str = ""
    """The one that makes those of a catalogue on a server. Until one is named, none does."""


def arrangement(catalogue: Catalogue) -> Arrangement:
    stored = Arrangement(**next(iter(documents.reading(catalogue, "upkeep").table("automatic")), {}))
    return replace(stored, on=False) if isinstance(catalogue.path, Server) and not stored.computer else stored


def _is_made_elsewhere(catalogue: Catalogue, arranged: Arrangement) -> bool:
    return isinstance(catalogue.path, Server) and arranged.computer not in ("", platform.node())


def _note(catalogue: Catalogue, **changed: Any) -> None:
    with documents.editing(catalogue, "upkeep") as database:
        wanted = replace(arrangement(catalogue), **changed)
        database.table("automatic").truncate()
        database.table("automatic").insert(asdict(wanted))


@needs(Right.UPKEEP)
def arrange(catalogue: Catalogue, *, on: bool | None = None, folder: Path | None = None) -> None:
    """Turn them on or off, or choose their folder, which must exist and take a file."""
    changed: dict[str, Any] = {} if on is None else {"on": on}
    if folder == _usual_folder(catalogue):
        changed["folder"] = ""
    elif folder is not None:
        with replacing(trial := folder / f".{catalogue.path.name}.trial"):
            pass
        trial.unlink()
        changed["folder"] = str(folder.absolute())
    if isinstance(catalogue.path, Server):
        changed = {"on": True, "computer": platform.node(), **changed}
    _note(catalogue, tried="", failure="", **changed)


def folder_of(catalogue: Catalogue) -> Path:
    return Path(arrangement(catalogue).folder or _usual_folder(catalogue))


def _usual_folder(catalogue: Catalogue) -> Path:
    return Path(f"{local_stand_in(catalogue.path)}.backups")


def generations(catalogue: Catalogue) -> Iterator[tuple[datetime, Path]]:
    """Latest first. Another library's, in the same folder and under the same name, are not among them."""
    start = f"{catalogue.path.stem}.auto-"
    with suppress(OSError):
        for path in sorted(folder_of(catalogue).glob(f"{glob.escape(start)}*.asiento"), reverse=True):
            with suppress(ValueError):
                made = datetime.strptime(path.stem.removeprefix(start), _STAMP)
                if is_earlier_copy(path, catalogue):
                    yield made, path


def latest(catalogue: Catalogue) -> Path | None:
    """The one to propose for a restore, which a damaged catalogue may be unable to say."""
    with suppress(AsientoError):
        return next((path for _made, path in generations(catalogue)), None)
    return None


def describe(catalogue: Catalogue) -> str:
    arranged, last = arrangement(catalogue), next(generations(catalogue), None)
    if arranged.on and _is_made_elsewhere(catalogue, arranged):
        elsewhere = _("Automatic backups are made on the computer {name}.").format(name=arranged.computer)
        return "\n".join(filter(None, [elsewhere, arranged.failure]))
    lines = [
        _("Automatic backups, daily, in {folder}").format(folder=folder_of(catalogue))
        if arranged.on
        else _("Automatic backups are off."),
        _("Last good one: {date}").format(date=f"{last[0]:%Y-%m-%d %H:%M}" if last else _("none yet")),
    ]
    return "\n".join([*lines, *filter(None, [arranged.failure])])


@needs()
def back_up_if_due(catalogue: Catalogue, moment: datetime | None = None) -> Path | None:
    """Returns the backup, if one was made. A failure is raised, and is shown in Upkeep until one succeeds."""
    moment = moment or datetime.now()
    if not _is_due(catalogue, moment):
        return None
    with catalogue.transaction():
        if _was_just_tried(catalogue, moment):
            return None
        _note(catalogue, tried=moment.isoformat(), failure="")
    try:
        return _back_up(catalogue, moment)
    except AsientoError as error:
        failure = _("The automatic backup failed. {reason}").format(reason=error)
        with suppress(AsientoError):
            _note(catalogue, failure=failure)
        raise AsientoError(failure) from error


def _is_due(catalogue: Catalogue, moment: datetime) -> bool:
    if not (catalogue.is_writable and (arranged := arrangement(catalogue)).on):
        return False
    if _is_made_elsewhere(catalogue, arranged) or dump.is_unused(catalogue):
        return False
    # One dated after today was made while the clock was wrong.
    last = next((made for made, _path in generations(catalogue) if made.date() <= moment.date()), None)
    return not (last and last.date() == moment.date()) and not _was_just_tried(catalogue, moment)


def _was_just_tried(catalogue: Catalogue, moment: datetime) -> bool:
    tried = arrangement(catalogue).tried
    return bool(tried) and abs(moment - datetime.fromisoformat(tried)) < _RETRY_AFTER


def _back_up(catalogue: Catalogue, moment: datetime) -> Path:
    arranged, folder = arrangement(catalogue), folder_of(catalogue)
    made = folder / f"{catalogue.path.stem}.auto-{moment:{_STAMP}}.asiento"
    try:
        # A chosen folder that is missing is a disk that is not plugged in.
        if not arranged.folder and not folder.is_dir():
            folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            folder.mkdir()
            share_like(folder, folder.parent.stat())
        for unfinished in folder.glob(f".{glob.escape(catalogue.path.stem)}.auto-*.part*"):
            unfinished.unlink()
    except OSError as error:
        raise unwritable(folder, error) from error
    catalogue.engine.backup(made)
    others = [path for _made, path in generations(catalogue) if path != made]
    for old in others[arranged.generations - 1 :]:
        with suppress(OSError):
            old.unlink()
    return made
