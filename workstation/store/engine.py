"""The interface that a database engine implements. `store.sqlite` and `store.postgres` are the two.

The rest of the store writes the SQL that SQLite and PostgreSQL share, with `?` or `:name` for parameters.
An engine also understands `listed(?)`, a table whose column `value` holds the list given as that parameter,
and `strpos` and `string_agg`. Three comments are hints that it may ignore: `/* then */ JOIN` keeps the order
of a join, `/* unindexed */ column` keeps a condition off its index, and `table /* by index_name */` uses one.
In a transaction, a query that ends in `LOCKING` holds its rows against a desk that goes without the lock.
A query that ends in `OFTEN` is best run the same way whatever its values, so an engine may plan it just once.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import Progress, unwatched

if TYPE_CHECKING:
    from workstation.store.fingerprints import Facts
    from workstation.store.query import Query

Parameters = Sequence[Any] | Mapping[str, Any]
Actions = Sequence[Callable[[], object]]

PATIENCE_SECONDS = 120
NO_LIMIT = 2**62
LOCKING = " /* locking */"
OFTEN = " /* often */"


class DamagedError(AsientoError):
    """What is stored is damaged, or is not a catalogue at all."""


class CrossedError(Exception):
    """A transaction `by_rows` met other work, or needs the write lock after all. It is to be done again."""


class RebuildOvertakenError(AsientoError):
    def __init__(self) -> None:
        super().__init__(
            _("Another rebuild or a restore has overtaken this one. The indexes were not changed.")
        )


class Staging(Protocol):
    """Empty twins of the index tables. Those in use stay as they are until the twins replace them."""

    def transaction(self) -> AbstractContextManager[None]:
        """One in which statements that name an index table, or use the word index, reach the twins."""

    def put_in_use(self) -> None:
        """The last thing in the last transaction."""


class Engine(Protocol):
    """Any thread may use it. Trouble that a person can mend is raised as an `AsientoError`."""

    def execute(self, sql: str, parameters: Parameters = ()) -> None: ...

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None: ...

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]: ...

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        """Rows one at a time, for results too large to hold."""

    def id_after(self, table: str, highest: str) -> str:
        """An expression for the id of a new row, given one for the highest so far."""

    def transaction(
        self, patience: float, rehearsals: Actions = (), by_rows: bool = False
    ) -> AbstractContextManager[None]:
        """Hold the write lock; commit at the end or change nothing. Inner blocks join the outer one.

        `rehearsals` are as for `foreseeing`. With `by_rows`, an engine may lock only what is read `LOCKING`.
        """

    def foreseeing(self, rehearsals: Actions) -> AbstractContextManager[None]:
        """An engine that is far away runs these first, to fetch together what the block will read.

        It may run them several times, on guessed answers, and drops their writes. They must do nothing else.
        """

    def is_guessing(self) -> bool:
        """Whether this is such a run, from which nothing may be remembered."""

    def snapshot(self) -> AbstractContextManager[None]:
        """Read the catalogue as it stands at one moment, without keeping writers waiting."""

    def give_way(self) -> None:
        """Call between the transactions of a long job, so that a waiting save gets the lock."""

    def close(self) -> None: ...

    def is_writable(self) -> bool: ...

    def require_all_in_sight(self) -> None:
        """Before copying the whole library. It refuses whoever is shown only what is public."""

    def format_version(self, known: int) -> int:
        """0 if one is still to be made. Anything but a catalogue of a known format is refused, untouched."""

    def take_format(self, version: int, scripts: Iterable[Path]) -> None:
        """Run these portable scripts and the engine's own for this version, by name, and record it."""

    def has_table(self, name: str) -> bool:
        """Ask after `format_version`."""

    def tables(self) -> dict[str, list[str]]:
        """The columns of each table, less those of the word index."""

    def take_stock(self) -> None:
        """Call when the tables have been filled anew, so that searches are planned for what they now hold."""

    def staging(self, tables: Collection[str]) -> AbstractContextManager[Staging]:
        """Twins of these tables and of the word index. What a killed rebuild left is cleared first."""

    def damage(self) -> list[str]:
        """What is wrong with the storage itself."""

    def drop_traces(self) -> None:
        """After an erasure: clear what the storage still keeps of deleted rows, as far as others allow."""

    def location_warning(self) -> str | None: ...

    def copy_to(self, target: Path) -> None:
        """Write one moment's catalogue to a new file that opens as a catalogue."""

    def backup(self, target: Path, progress: Progress = unwatched) -> None:
        """The same, checked: an earlier file is replaced only by a sound copy."""

    def keep_copy(self, reason: str) -> Path:
        """Make a safety copy where the library will find it."""

    def replace_with(self, source: Path, last_look: Callable[[], None]) -> Path | None:
        """Take the content of a sound catalogue file. Returns where the old content was kept, if any.

        `last_look` may read the old content, to which nobody can add any more, and may change the source.
        """


class Statement(NamedTuple):
    """`prelude` defines the table `hits`, whose one column is `number`."""

    prelude: str
    parameters: dict[str, Any]
    everything: bool
    often: str
    """`OFTEN` if the word index alone gives the hits, and otherwise empty."""


class WordIndex(Protocol):
    """An engine's index of words. `indexes.words` gives it the text of each column."""

    def add(self, entries: Sequence[tuple[int, tuple[str, ...]]]) -> None: ...

    def remove(self, entries: Sequence[tuple[int, tuple[str, ...]]]) -> None: ...

    def tidy(self, added: int) -> None:
        """Call outside any transaction, after so many records have come in."""

    def clear(self) -> None: ...

    def contents(self) -> Facts: ...

    @staticmethod
    def expected(entries: Sequence[tuple[int, tuple[str, ...]]]) -> Facts:
        """What these records should add to `contents`."""

    def compile(self, query: Query) -> Statement: ...

    def opening(self, among: Statement) -> tuple[list[int], int | None]:
        """Some of the first hits by number, and the count of all if the same pass gives it."""

    def best(
        self, among: Statement, tokens: Sequence[str], weights: Mapping[str, float], limit: int
    ) -> list[int]:
        """The hits that have any of these tokens, most relevant first, with a weight for each column."""

    def records_with(self, tokens: Iterable[str]) -> int:
        """How many records have any of these."""

    def begins_a_title(self, words: Sequence[str], whole: bool = False) -> bool: ...

    def headings_with(self, role: str, starts: Iterable[str], limit: int) -> list[int]:
        """The ids of the names or subjects that have, anywhere in them, words that start so."""

    def add_forms(self, forms: Iterable[tuple[int, str]]) -> None:
        """Enter rows of `authority_forms`, given as (id, key)."""

    def remove_forms(self, forms: Iterable[tuple[int, str]]) -> None: ...

    def forms_with(self, words: Iterable[str], limit: int) -> list[int]:
        """The ids of the forms that have all these words. A closing `*` truncates one."""
