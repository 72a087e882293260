"""Shortcuts: a few keys that stand for a whole value."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from screens.profile.table import ProfileTable, rows
from workstation.language import N_, _
from workstation.listings.model import Rows
from workstation.profile.editing import described_fields, with_shortcut, without_shortcut
from workstation.profile.library import EVERY_FIELD, Documents, Profile
from workstation.profile.worksheet import Values, first
from workstation.record.text import fold


class Shortcut(NamedTuple):
    field: str
    typed: str
    meant: str


def _saved(old: Shortcut | None, profile: Profile, values: Values) -> Documents:
    field, typed, meant = (first(values, name) for name in Shortcut._fields)
    # A librarian knows a field by its label, and may type that in place of its name.
    field = next(
        (one.name for one in described_fields(profile) if fold(str(one.label)) == fold(field)), field
    )
    return with_shortcut(profile, field, typed, meant, old and (old.field, old.typed))


class ShortcutsScreen(ProfileTable[Shortcut]):
    HEADING = N_("Shortcuts")
    EMPTY = N_("There is no shortcut. N adds one.")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> tuple[Sequence[Shortcut], Rows]:
        profile = self.profile
        labels = {field.name: str(field.label) for field in described_fields(profile)}
        labels[EVERY_FIELD] = _("Every field")
        listed = [
            Shortcut(field, *pair) for field, pairs in profile.shortcuts.items() for pair in pairs.items()
        ]
        cells = [[labels.get(field, field), typed, meant] for field, typed, meant in listed]
        return listed, rows((_("Field"), _("Typed"), _("Stands for")), cells)

    def detail(self, thing: Shortcut) -> str:
        return f"{thing.typed} → {thing.meant}"

    def action_new(self) -> None:
        self.edit("profile-shortcut", partial(_saved, None), {})

    def on_data_table_row_selected(self) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        given = {name: [text] for name, text in self.current._asdict().items()}
        self.edit("profile-shortcut", partial(_saved, self.current), given)

    def action_remove(self) -> None:
        field, typed, _meant = self.current
        question = _("Remove the shortcut “{typed}”?").format(typed=typed)
        self.change_if_sure(question, lambda profile: without_shortcut(profile, field, typed))
