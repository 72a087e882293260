"""Whole copies of a catalogue on a server: out to a file, and in from one."""

from collections.abc import Callable
from contextlib import closing
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.files import unwritable
from workstation.progress import Progress, unwatched
from workstation.store import migrations, whole
from workstation.store.address import Server, local_stand_in
from workstation.store.database import Database
from workstation.store.engine import PATIENCE_SECONDS, Engine
from workstation.store.postgres import staging, tables
from workstation.store.postgres.searching.full_text import FullText
from workstation.store.sqlite import copying
from workstation.store.sqlite.engine import SqliteEngine
from workstation.store.sqlite.searching.full_text import FullText as FullTextOfAFile


def copy_to(engine: Engine, target: Path, progress: Progress = unwatched) -> None:
    engine.require_all_in_sight()
    source, copy = Database(engine, "", True), Database(SqliteEngine(target, False), "", False)
    copy.words = FullTextOfAFile(copy)
    # A file has no other protection for its readers' data.
    target.touch(0o600)
    with closing(copy.engine), source.snapshot():
        # Asked outside a transaction, this sets up a new file.
        migrations.format_version(copy)
        with copy.engine.transaction(PATIENCE_SECONDS):
            migrations.migrate(copy, migrations.format_version(source))
            whole.copy(source, copy, progress)


def backup(engine: Engine, target: Path, progress: Progress = unwatched) -> None:
    with TemporaryDirectory(prefix="asiento-") as folder:
        copy_to(engine, made := Path(folder, "copy"), progress)
        copying.backup(made, target, progress)


def keep_copy(engine: Engine, server: Server, reason: str) -> Path:
    """Inside a transaction, which from here on keeps even the desk waiting."""
    engine.execute(f"LOCK {', '.join(engine.tables())} IN EXCLUSIVE MODE")
    kept = copying.name_beside(local_stand_in(server), reason)
    try:
        kept.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    except OSError as error:
        raise unwritable(kept, error) from error
    backup(engine, kept)
    return kept


def overwrite(engine: Engine, server: Server, path: Path, last_look: Callable[[], None]) -> Path | None:
    source, target = Database(SqliteEngine(path, True), "", True), Database(engine, "", False)
    target.words = FullText(target)
    with closing(source.engine), engine.transaction(inf):
        if kept := keep_copy(engine, server, "replaced") if migrations.format_version(target) else None:
            last_look()
        migrations.migrate(target)
        emptied = [*engine.tables(), *tables.WORD_INDEX, "long_keys"]
        engine.execute(staging.DISCARD)
        engine.execute(staging.alone_with(["format", *emptied]))
        engine.execute(f"TRUNCATE {', '.join(emptied)}")
        whole.copy(source, target)
    return kept
