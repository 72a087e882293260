"""The catalogue's format version, and the steps from each version to the next."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import inf
from pathlib import Path

from workstation.progress import Progress, unwatched
from workstation.store.access import passes
from workstation.store.database import Database
lazy from workstation.store.reindexing import rebuild_indexes

Step = Callable[[Database], Iterable[str]]
"""Moves data after the SQL has run, and gives a sentence for each thing that a person must settle.

It may read records and versions, but no index: a dump is migrated before its indexes are built.
"""


@dataclass(frozen=True, slots=True)
class Migration:
    """The SQL files of schema/<version>, then the steps. Never edit a released one."""

    version: int
    steps: tuple[Step, ...] = ()


def _to_format_2(catalogue: Database) -> Iterable[str]:
    # Imported here, since every start reads this module and few migrate.
    from workstation.store.authority.authorities import file_forms_again
    from workstation.store.earlier_rules import keep_aacr2
    from workstation.store.first_imports import note_first_imports
    from workstation.store.first_register import register_copies

    steps = (register_copies, keep_aacr2, file_forms_again, note_first_imports)
    return [sentence for step in steps for sentence in step(catalogue)]


MIGRATIONS = [Migration(1), Migration(2, (_to_format_2,))]


def format_version(catalogue: Database) -> int:
    return catalogue.engine.format_version(known=len(MIGRATIONS))


def is_older(catalogue: Database, version: int | None = None) -> bool:
    """Give the version if it has just been read."""
    version = format_version(catalogue) if version is None else version
    return 0 < version < len(MIGRATIONS) or _is_unfinished(catalogue, version)


def _is_unfinished(catalogue: Database, version: int) -> bool:
    """Asiento 0.1 also wrote files of format 2, before that had the tables of the web and the staff."""
    return version == 2 and not catalogue.engine.has_table("staff")


@passes.holding(passes.Pass())
def bring_up_to_date(catalogue: Database, progress: Progress = unwatched) -> list[str]:
    if format_version(catalogue) and not is_older(catalogue):
        return []
    # Another terminal may be migrating, for as long as that takes.
    with catalogue.transaction(patience=inf):
        if is_older(catalogue):
            catalogue.engine.keep_copy(f"format-{format_version(catalogue)}")
            return upgrade(catalogue, progress)
        return migrate(catalogue)


@passes.holding(passes.Pass())
def upgrade(catalogue: Database, progress: Progress) -> list[str]:
    with catalogue.transaction():
        to_settle = migrate(catalogue)
        rebuild_indexes(catalogue, progress)
    return to_settle


def migrate(catalogue: Database, target: int | None = None) -> list[str]:
    """Inside a transaction. The indexes are left to be rebuilt. Returns what a person must settle."""
    to_settle = []
    if _is_unfinished(catalogue, format_version(catalogue)):
        catalogue.engine.take_format(2, Path(__file__).with_name("schema").glob("002/[78]0-*.sql"))
    for migration in MIGRATIONS[format_version(catalogue) : target]:
        scripts = Path(__file__).with_name("schema").glob(f"{migration.version:03d}/*.sql")
        catalogue.engine.take_format(migration.version, scripts)
        to_settle += [sentence for step in migration.steps for sentence in step(catalogue)]
    return to_settle
