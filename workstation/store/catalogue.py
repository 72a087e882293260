"""Opening a catalogue: choosing its engine, and creating or upgrading it."""

import getpass
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cached_property
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from platformdirs import user_data_path

from workstation.errors import AsientoError
from workstation.files import share_like
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.store import migrations
from workstation.store.address import Address, Server, address_of, local_stand_in
from workstation.store.database import Database
from workstation.store.engine import Engine, WordIndex
from workstation.store.sqlite.engine import SqliteEngine
from workstation.store.sqlite.location import prepare


def default_path() -> Path:
    return user_data_path("asiento") / "catalogue.asiento"


def login_name() -> str:
    try:
        return getpass.getuser()
    except KeyError, OSError:
        return "operator"


def _engine(address: Address, read_only: bool) -> Engine:
    if isinstance(address, Path):
        return SqliteEngine(address, read_only)
    try:
        from workstation.store.postgres.engine import PostgresEngine
    except ImportError as error:
        missing = _(
            "A catalogue on PostgreSQL needs its driver. Install it with: pip install 'asiento[postgres]'"
        )
        raise AsientoError(missing) from error
    return PostgresEngine(address, read_only)


class Catalogue(Database):
    """A catalogue as one operator has it open. Any thread may use it."""

    def __init__(self, path: Address, operator: str, read_only: bool) -> None:
        super().__init__(_engine(path, read_only), operator, read_only)
        self.path = path
        self.notices: list[str] = []
        """What an upgrade, made on opening, has to tell a person."""
        self._closing = ExitStack()

    @cached_property
    def words(self) -> WordIndex:  # type: ignore[override]
        engine = "sqlite" if isinstance(self.engine, SqliteEngine) else "postgres"
        index: WordIndex = import_module(f"workstation.store.{engine}.searching.full_text").FullText(self)
        return index

    @cached_property
    def at_hand(self) -> Database:
        if isinstance(self.path, Path) or self.read_only:
            return self
        from workstation.store.at_hand import AtHand

        self._closing.callback((local := AtHand(self.path)).engine.close)
        return local

    @classmethod
    def open(
        cls,
        path: Address | str,
        *,
        operator: str = "",
        create: bool = True,
        read_only: bool = False,
        progress: Progress = unwatched,
    ) -> Self:
        """Open a catalogue, creating or migrating it if need be."""
        if isinstance(path := address_of(path), Path):
            prepare(path := path.absolute(), create and not read_only)
        catalogue = cls(path, operator or login_name(), read_only)
        with ExitStack() as failing:
            failing.callback(catalogue.close)
            version = migrations.format_version(catalogue)
            if not version and isinstance(path, Server) and not (create and catalogue.is_writable):
                missing = _("There is no catalogue at {path}. Key or import a record to begin one.")
                raise AsientoError(missing.format(path=path))
            if (is_older := migrations.is_older(catalogue, version)) and not catalogue.is_writable:
                return catalogue._upgraded_copy(progress)
            if is_older or not version:
                catalogue.notices = migrations.bring_up_to_date(catalogue, progress)
            failing.pop_all()
        return catalogue

    @property
    def is_writable(self) -> bool:
        return not self.read_only and self.engine.is_writable()

    def _upgraded_copy(self, progress: Progress) -> Self:
        """An older file that may not be changed is read through a copy."""
        with ExitStack() as closing:
            scratch = closing.enter_context(scratch_copy(self))
            migrations.upgrade(scratch, progress)
            # A backup takes its mode from the file that it copies.
            if isinstance(self.path, Path):
                share_like(local_stand_in(scratch.path), self.path.stat())
            copy = type(self)(scratch.path, self.operator, read_only=True)
            copy.path, copy._closing = self.path, closing.pop_all()
        notice = _(
            "{path} has an older format, so a temporary copy is being read. "
            "Run 'asiento verify' once to upgrade it."
        )
        copy.notices = [notice.format(path=self.path)]
        return copy

    def location_warning(self) -> str | None:
        return self.engine.location_warning()

    def close(self) -> None:
        self.engine.close()
        self._closing.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()


@contextmanager
def scratch_catalogue(version: int | None = None) -> Iterator[Catalogue]:
    """An empty throwaway catalogue, in the latest format or an earlier one."""
    with TemporaryDirectory(prefix="asiento-") as folder, Catalogue(Path(folder, "new"), "", False) as new:
        with new.transaction():
            migrations.migrate(new, version)
        yield new


@contextmanager
def scratch_copy(catalogue: Catalogue) -> Iterator[Catalogue]:
    """A throwaway copy on which to rehearse, so that a rehearsal keeps nobody waiting."""
    with TemporaryDirectory(prefix="asiento-") as folder:
        catalogue.engine.copy_to(path := Path(folder, catalogue.path.name))
        with Catalogue(path, catalogue.operator, read_only=False) as scratch:
            scratch.member, scratch.rights = catalogue.member, catalogue.rights
            yield scratch
