"""A spreadsheet of readers, or of loans noted offline: what it would do, shown before it does."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.circulation.desk_choices import desk_branch
from screens.dialogs import Choose
from screens.lists.page import ListPage
from workstation.circulation import offline, reader_files, tables
from workstation.circulation.sheets import AmbiguousDatesError
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.progress import Progress


class FilePreview[T](ListPage[T]):
    MANUAL = "circulation"
    PANE = 2
    SLOW = True
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "apply", N_("Apply"))]

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.path, self.dates, self.applied = path, "", False

    def run(self, dry_run: bool, progress: Progress) -> tuple[Sequence[T], str]:
        """The rows, refused ones first, and a summary. It runs in a thread."""
        raise NotImplementedError

    def detail(self, item: T) -> str:
        return " · ".join(filter(None, map(str, self.table([item])[1][0])))

    def reload(self, row: int | None = None) -> None:
        self._start(dry_run=True)

    def _start(self, dry_run: bool) -> None:
        def job(progress: Progress) -> tuple[Sequence[T], str] | AsientoError:
            try:
                return self.run(dry_run, progress)
            except AsientoError as error:
                return error

        self.set_heading(self.path.name)
        self.with_progress(self.path.name, job, partial(self._show, dry_run))

    def _show(self, dry_run: bool, result: tuple[Sequence[T], str] | AsientoError) -> None:
        if isinstance(result, AsientoError):
            self.stand("")
            self.fill([], empty=str(result))
            if isinstance(result, AmbiguousDatesError):
                orders = [(_("Day, month, year"), "dmy"), (_("Month, day, year"), "mdy")]
                self.ask(Choose(result.question, orders), self._read_dates_as)
            return
        self.applied = not dry_run
        self.stand(f"{_('Done.') if self.applied else _('Nothing is changed until Ctrl+S.')} {result[1]}")
        self.fill(result[0], 0)

    def _read_dates_as(self, order: str) -> None:
        self.dates = order
        self.reload()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        offered = {"apply": self.items and not self.applied, "columns": not self.applied}
        return bool(offered.get(action, True)) and super().check_action(action, parameters)

    def action_apply(self) -> None:
        self._start(dry_run=False)


class ReadersPreview(FilePreview[reader_files.Row]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("c", "columns", N_("Columns"))]

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self._columns: list[tuple[str, str]] = []
        self._told: dict[str, str] = {}

    def run(self, dry_run: bool, progress: Progress) -> tuple[Sequence[reader_files.Row], str]:
        try:
            report = reader_files.import_readers(
                self.catalogue,
                self.path,
                columns=self._told,
                dates=self.dates,
                dry_run=dry_run,
                progress=progress,
            )
        except reader_files.UnknownColumnsError as error:
            self._columns = error.columns
            raise AsientoError(
                _("The columns of card numbers and names were not recognised. C says which they are.")
            ) from error
        self._columns = report.columns
        return sorted(report.rows, key=lambda row: not row.reason), str(report)

    def table(self, items: Sequence[reader_files.Row]) -> Rows:
        return tables.imported(items)

    def action_columns(self) -> None:
        def tell(name: str, role: str) -> None:
            self._told[name] = role
            self.reload()

        def ask_role(name: str) -> None:
            self.ask(
                Choose(name, [(_(label), role) for role, label in reader_files.ROLES.items()]),
                partial(tell, name),
            )

        if columns := [([name, _(reader_files.ROLES[role])], name) for name, role in self._columns if name]:
            self.ask(Choose(_("Which column is to be read otherwise?"), columns), ask_role)


class OfflinePreview(FilePreview[offline.Noted]):
    def run(self, dry_run: bool, progress: Progress) -> tuple[Sequence[offline.Noted], str]:
        branch = desk_branch(self.catalogue)
        posted = offline.post_file(
            self.catalogue, self.path, branch=branch, dates=self.dates, dry_run=dry_run, progress=progress
        )
        return sorted(posted, key=lambda one: one.outcome != "refused"), offline.summary(posted)

    def table(self, items: Sequence[offline.Noted]) -> Rows:
        return tables.posted(items)
