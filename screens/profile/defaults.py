"""The values that a new record starts with."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.profile.page import ProfileList
from workstation.keying.typed import settle
from workstation.language import N_, _
from workstation.profile.editing import described_fields, with_default
from workstation.profile.worksheet import WorksheetField


class DefaultsScreen(ProfileList[WorksheetField]):
    HEADING = N_("Default values")
    COLUMNS = (N_("Field"), N_("Default"), N_("Meaning"))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e,enter", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> list[WorksheetField]:
        # Every copy has its own number, and every record its own title.
        return [field for field in described_fields(self.profile) if field.name not in ("title", "inventory")]

    def cells(self, item: WorksheetField) -> Sequence[str]:
        typed = settle(self.profile, item, item.default)
        return (
            str(item.label),
            item.default,
            typed.shown or (typed.value if typed.value != item.default else ""),
        )

    def detail(self, item: WorksheetField) -> str:
        return str(item.hint)

    def action_edit(self) -> None:
        field = self.current
        question = _("{label}: what should a new record start with?").format(label=field.label)
        self.ask(Ask(f"{question}\n{field.hint}", field.default, blank=True), self._set)

    def action_remove(self) -> None:
        self._set(None)

    def _set(self, value: str | None) -> None:
        name = self.current.name
        self.amend(lambda profile: with_default(profile, name, value))
