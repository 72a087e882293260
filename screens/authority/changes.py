"""The five global changes, over a search result or over the records that a search names."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from screens.authority.page import AuthorityList
from screens.authority.preview import ChangePreview
from screens.form.editor import Choice, Search
from screens.form.page import FormPage
from screens.form.pick import among
from screens.lists.menu import MenuPage, Task
from workstation.authority.global_change import ASKS, OPERATIONS, GlobalChange, alteration, field_choices
from workstation.errors import AsientoError
from workstation.intake.global_changes import apply_change, preview_change
from workstation.intake.headings import Done
from workstation.language import N_, _, format_count
from workstation.profile.worksheet import Values, WorksheetField, first
from workstation.search.selection import select
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue

_ABOUT = {
    "add": N_("Gives a field, such as a descriptor or a note, to every record that lacks it."),
    "dedupe": N_("Where a record has the same field twice, keeps the first."),
    "delete": N_("Takes out every occurrence of a field that says what you type."),
    "replace": N_("Writes a whole new occurrence wherever the old one is."),
    "replace-text": N_("Changes some letters or words inside a field, and leaves the rest."),
}


class GlobalChangeScreen(MenuPage, AuthorityList[Task]):
    HEADING = N_("Global changes")
    MANUAL = "global-changes"
    PANE = 2

    def __init__(self, numbers: Sequence[int] | None = None, search: str = "") -> None:
        super().__init__()
        self._numbers, self._search = numbers, search

    def on_mount(self) -> None:
        if self._numbers is None:
            self.stand(_("Choose a change. You will see a preview before anything is done."))
        else:
            self.stand(_("Records selected: {count}").format(count=format_count(len(self._numbers))))

    def tasks(self) -> list[Task]:
        return [Task(_(title), "", partial(self._ask, name)) for name, title in OPERATIONS.items()]

    def detail(self, item: Task) -> str:
        return _(_ABOUT[list(OPERATIONS)[self.items.index(item)]])

    def _ask(self, operation: str) -> None:
        self.ask(ChangeForm(self.catalogue, operation, self._numbers, self._search), self.changed)


class ChangeForm(FormPage[Done | None]):
    MANUAL = "global-changes"

    def __init__(
        self, catalogue: Catalogue, operation: str, numbers: Sequence[int] | None, search: str
    ) -> None:
        worksheet = load_profile(catalogue).worksheet("global-change")
        asked = ("where", *ASKS[operation], *(["query"] if numbers is None else []))
        fields = tuple(worksheet.field(name) for name in asked)
        super().__init__(replace(worksheet, fields=fields), heading=_(OPERATIONS[operation]))
        self._operation, self._numbers, self._search = operation, numbers, search

    def choices_for(self, field: WorksheetField) -> Search | None:
        if field.name != "where":
            return None
        return among([Choice(value, f"{value:10}  {name}") for value, name in field_choices()])

    async def submit(self, values: Values) -> None:
        catalogue = self.catalogue
        old, new = (
            _unquoted(first(values, name) or first(values, f"{name}_text")) for name in ("old", "new")
        )
        search = self._search or first(values, "query")
        change = GlobalChange(self._operation, first(values, "where"), old, new, search)
        await asyncio.to_thread(alteration, catalogue, change)
        numbers = self._numbers
        if numbers is None:
            try:
                numbers = await asyncio.to_thread(select, catalogue, first(values, "query"))
            except AsientoError as error:
                self.fault("query", str(error).partition("\n")[0])
                return
        preview = partial(preview_change, catalogue, numbers, change)
        apply = partial(apply_change, catalogue, numbers, change)
        self.ask(ChangePreview(str(change.description), preview, apply), self.leave_with)


def _unquoted(text: str) -> str:
    """A form drops the spaces around a value; quotation marks keep them."""
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] == '"' else text
