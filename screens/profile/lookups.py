"""Lookup tables, and the entries of one."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Choose
from screens.profile.page import ProfileList
from workstation.language import N_, _, language
from workstation.profile import editing
from workstation.profile.codes import code_list
from workstation.profile.library import FORMS_FILE, Document, Documents, Profile, entry_of
from workstation.profile.lookups import ACTIONS, Lookup
from workstation.profile.worksheet import Values, filled, first


def _table_saved(name: str, profile: Profile, values: Values) -> Documents:
    table = {**profile.lookup_table(name), "otherwise": first(values, "action")}
    for key, field in (("title", "name"), ("message", "message")):
        table = editing.reworded(table, key, first(values, field), language())
    return editing.with_lookup(profile, name, table)


def _entry_saved(name: str, old: Document | None, profile: Profile, values: Values) -> Documents:
    entry = {**(old or {}), "values": filled(values, "values"), "action": first(values, "action")}
    if entry["action"] == "accept":
        del entry["action"]
    for key, code in (
        ("name", language()),
        ("message", language()),
        ("translation", profile.cataloguing_language),
    ):
        entry = editing.reworded(entry, key, first(values, key), code)
    return editing.with_entry(profile, name, old, entry)


class LookupsScreen(ProfileList[Lookup]):
    HEADING = N_("Lookup tables")
    COLUMNS = (N_("Table"), N_("Entries"), N_("Other values"), "")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "open", N_("Entries")),
        Binding("n,insert", "new", N_("New")),
        Binding("e", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Drop changes")),
    ]

    def fetch(self) -> list[Lookup]:
        profile = self.profile
        return [profile.lookup(name) for name, file in profile.lookup_files.items() if file != FORMS_FILE]

    def cells(self, item: Lookup) -> Sequence[str]:
        entries = str(len(item.entries)) + (f" + {len(code_list(item.codes))}" if item.codes else "")
        changed = _("changed") if self._changed(self.profile, item) else ""
        return str(item.title), entries, _(ACTIONS[item.otherwise]), changed

    @staticmethod
    def _changed(profile: Profile, lookup: Lookup) -> bool:
        return lookup.name in profile.own.get(profile.lookup_files[lookup.name], {}).get("lookup", ())

    def detail(self, item: Lookup) -> str:
        worksheets = map(self.profile.worksheet, self.profile.worksheet_files)
        labels = {
            str(field.label): None
            for sheet in worksheets
            for field in sheet.fields
            if field.lookup == item.name
        }
        return _("Used in: {fields}").format(fields=", ".join(labels) or _("none"))

    def action_open(self) -> None:
        self.app.push_screen(EntriesScreen(self.current.name))

    def action_new(self) -> None:
        fields = [
            (str(field.label), field) for field in editing.described_fields(self.profile) if not field.lookup
        ]
        self.ask(
            Choose(_("Which field is the new table for?"), fields),
            lambda field: self.amend(lambda profile: editing.with_new_lookup(profile, field)),
        )

    def action_edit(self) -> None:
        lookup = self.current
        given: Values = {
            "name": [str(lookup.title)],
            "action": [lookup.otherwise],
            "message": [str(lookup.message)],
        }
        self.edit("profile-lookup", partial(_table_saved, lookup.name), given)

    def action_remove(self) -> None:
        lookup = self.current
        if not self._changed(self.profile, lookup):
            self.notify(_("That table is as it came with the program."))
            return
        question = _("Drop all that the library added or changed in “{title}”?").format(title=lookup.title)
        self.confirm(
            question, lambda: self.amend(lambda profile: editing.without_lookup_changes(profile, lookup.name))
        )


class EntriesScreen(ProfileList[Document]):
    EMPTY = N_("The table has no entry of its own. N adds one.")
    COLUMNS = (N_("Typed"), N_("Written as"), N_("Action"), N_("Name"))
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("n,insert", "new", N_("New")),
        Binding("e,enter", "edit", N_("Edit")),
        Binding("d,delete", "remove", N_("Remove")),
    ]

    def __init__(self, lookup: str) -> None:
        super().__init__()
        self._lookup = lookup

    def on_mount(self) -> None:
        self._table = self.profile.lookup(self._lookup)
        self.set_heading(str(self._table.title))

    def fetch(self) -> Sequence[Document]:
        table = self.profile.lookup_table(self._lookup) if self._lookup in self.profile.lookup_files else {}
        return list(table.get("entries", []))

    def cells(self, item: Document) -> Sequence[str]:
        entry = entry_of(item)
        written = "" if entry.action == "reject" else entry.written(self.profile.cataloguing_language)
        return ", ".join(entry.values), written, _(ACTIONS[entry.action]), str(entry.name)

    def detail(self, item: Document) -> str:
        codes = _("Every MARC code is accepted too. An entry for one decides what happens to it.")
        return "\n".join(filter(None, (str(entry_of(item).message), codes if self._table.codes else "")))

    def action_new(self) -> None:
        self.edit("profile-entry", partial(_entry_saved, self._lookup, None), {}, str(self._table.title))

    def action_edit(self) -> None:
        entry = entry_of(self.current)
        given: Values = {
            "values": list(entry.values),
            "translation": [entry.written(self.profile.cataloguing_language)] if entry.translation else [],
            "name": [str(entry.name)],
            "action": [entry.action],
            "message": [str(entry.message)],
        }
        self.edit(
            "profile-entry", partial(_entry_saved, self._lookup, self.current), given, str(self._table.title)
        )

    def action_remove(self) -> None:
        old = self.current
        question = _("Remove the entry “{value}”?").format(value=old["values"][0])
        self.confirm(
            question, lambda: self.amend(lambda profile: editing.with_entry(profile, self._lookup, old, None))
        )
