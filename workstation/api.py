"""The public Python interface. Everything else may change from one release to the next."""

import os
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

from workstation.access import signing_in
from workstation.checks.finding import Finding
from workstation.checks.record import check_record
from workstation.errors import AsientoError
from workstation.formats.catalogue_export import export
from workstation.formats.files import read_file
from workstation.intake.files import FileImport
from workstation.intake.importing import Tally
from workstation.intake.interrupted import finish_interrupted
from workstation.intake.saving import ConflictError, Outcome, save
from workstation.progress import unwatched
from workstation.record.marc import Field, Record
from workstation.search.selection import select
from workstation.search.sets import command_line_sets
from workstation.store import catalogue as store
from workstation.store import records
from workstation.store.address import Address
from workstation.store.records import get
from workstation.store.stored import Stored

__all__ = [
    "AsientoError", "Catalogue", "ConflictError", "Field", "Finding", "Outcome", "Record", "Stored", "Tally",
    "check_record", "export_file", "get", "import_file", "save", "search",
]  # fmt: skip


class Catalogue(store.Catalogue):
    @classmethod
    def open(cls, path: Address | str, *, password: str | None = None, **options: Any) -> Self:
        """A change that a crash left half done is finished first, and told of in `notices`.

        Where there are accounts, the operator signs in with `password`, or else with ASIENTO_PASSWORD.
        Without either, the catalogue can only be consulted.
        """
        with ExitStack() as failing:
            catalogue = super().open(path, **options)
            failing.callback(catalogue.close)
            if password is None and not catalogue.read_only:
                password = os.environ.get(signing_in.PASSWORD_VARIABLE) or None
            if password is not None and signing_in.is_needed(catalogue):
                signing_in.sign_in(catalogue, catalogue.operator, password)
            catalogue.notices += finish_interrupted(catalogue)
            failing.pop_all()
        return catalogue


def search(catalogue: Catalogue, query: str = "") -> Iterator[Stored]:
    """The records that a query in the command language finds, by number; all of them for an empty one."""
    return records.several(catalogue, select(catalogue, query, command_line_sets(catalogue)))


def import_file(catalogue: Catalogue, path: Path | str, *, duplicates: str = "hold") -> Tally:
    """Load a file of any format, as `asiento import` does."""
    loading = FileImport(read_file(path))
    loading.run(catalogue, duplicates)
    return loading.tally


def export_file(catalogue: Catalogue, path: Path | str, format: str, *, query: str = "") -> list[str]:
    """Write records as `asiento export` does. Returns a sentence for each that was left out or altered."""
    numbers = select(catalogue, query, command_line_sets(catalogue)) if query.strip() else None
    return [str(loss) for loss in export(catalogue, numbers, Path(path), format, None, unwatched).losses]
