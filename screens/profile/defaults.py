"""The values that a new record starts with."""

from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.profile.table import ProfileTable, rows
from workstation.keying.typed import settle
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.profile.editing import described_fields, with_default
from workstation.profile.worksheet import WorksheetField


class DefaultsScreen(ProfileTable[WorksheetField]):
    HEADING = N_("Default values")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> tuple[Sequence[WorksheetField], Rows]:
        profile = self.profile
        # Every copy has its own number, and every record its own title.
        fields = [field for field in described_fields(profile) if field.name not in ("title", "inventory")]
        cells = []
        for field in fields:
            typed = settle(profile, field, field.default)
            meaning = typed.shown or (typed.value if typed.value != field.default else "")
            cells.append([str(field.label), field.default, meaning])
        return fields, rows((_("Field"), _("Default"), _("Meaning")), cells)

    def detail(self, thing: WorksheetField) -> str:
        return str(thing.hint)

    def on_data_table_row_selected(self) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        field = self.current

        def answered(value: str | None) -> None:
            if value is not None:
                self.change(lambda profile: with_default(profile, field.name, value))

        question = _("{label}: what should a new record start with?").format(label=field.label)
        self.app.push_screen(Ask(f"{question}\n{field.hint}", field.default, blank=True), answered)

    def action_remove(self) -> None:
        name = self.current.name
        self.change(lambda profile: with_default(profile, name, None))
