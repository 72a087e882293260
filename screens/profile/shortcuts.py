"""Shortcuts: a few keys that stand for a whole value."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType

from screens.profile.page import ProfileList
from workstation.language import N_, _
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


class ShortcutsScreen(ProfileList[Shortcut]):
    HEADING = N_("Shortcuts")
    EMPTY = N_("There is no shortcut. N adds one.")
    COLUMNS = (N_("Field"), N_("Typed"), N_("Stands for"))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Remove")),
    ]

    def fetch(self) -> list[Shortcut]:
        shortcuts = self.profile.shortcuts
        self._labels = {field.name: str(field.label) for field in described_fields(self.profile)}
        self._labels[EVERY_FIELD] = _("Every field")
        return [Shortcut(field, *pair) for field, pairs in shortcuts.items() for pair in pairs.items()]

    def cells(self, item: Shortcut) -> Sequence[str]:
        return self._labels.get(item.field, item.field), item.typed, item.meant

    def detail(self, item: Shortcut) -> str:
        return f"{item.typed} → {item.meant}"

    def action_new(self) -> None:
        self.edit("profile-shortcut", partial(_saved, None), {})

    def action_edit(self) -> None:
        given = {name: [text] for name, text in self.current._asdict().items()}
        self.edit("profile-shortcut", partial(_saved, self.current), given)

    def action_remove(self) -> None:
        field, typed, _meant = self.current
        question = _("Remove the shortcut “{typed}”?").format(typed=typed)
        self.confirm(question, lambda: self.amend(lambda profile: without_shortcut(profile, field, typed)))
