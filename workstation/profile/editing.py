"""Small changes to a profile. Each gives the library's own documents as they are to be stored."""

from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.profile.library import (
    COMMON_FILE,
    LIBRARY_FILE,
    LOOKUPS_FILE,
    Document,
    Documents,
    Profile,
    differences,
    wording,
)
from workstation.profile.worksheet import WorksheetField


def _with_item(profile: Profile, file: str, section: str, name: str, item: Any) -> Documents:
    """None takes the library's item away, which leaves the shipped one if there is any."""
    document = dict(profile.own.get(file, {}))
    items = {**document.get(section, {}), name: item}
    document[section] = {key: value for key, value in items.items() if value is not None}
    return {**profile.own, file: differences(profile.shipped.get(file, {}), document)}


def with_settings(profile: Profile, **settings: str) -> Documents:
    for name, value in settings.items():
        profile = Profile(profile.shipped, _with_item(profile, LIBRARY_FILE, "library", name, value))
    return profile.own


def described_fields(profile: Profile) -> list[WorksheetField]:
    """Every field of the cataloguing worksheets, once."""
    fields: dict[str, WorksheetField] = {}
    for worksheet in profile.worksheets_of():
        for field in worksheet.visible:
            fields.setdefault(field.name, field)
    return list(fields.values())


def with_default(profile: Profile, field: str, value: str | None) -> Documents:
    return _with_item(profile, LIBRARY_FILE, "defaults", field, value)


def without_shortcut(profile: Profile, field: str, typed: str) -> Documents:
    rest = {key: meant for key, meant in profile.shortcuts.get(field, {}).items() if key != typed}
    shipped = field in profile.shipped[LIBRARY_FILE]["shortcuts"]
    return _with_item(profile, LIBRARY_FILE, "shortcuts", field, rest if rest or shipped else None)


def with_shortcut(
    profile: Profile, field: str, typed: str, meant: str, replaces: tuple[str, str] | None = None
) -> Documents:
    """`replaces` is the field and the typed text of the shortcut that is being edited."""
    if replaces:
        profile = Profile(profile.shipped, without_shortcut(profile, *replaces))
    present = profile.shortcuts.get(field, {})
    if typed in present:
        raise AsientoError(
            _("“{typed}” already stands for “{meant}”.").format(typed=typed, meant=present[typed])
        )
    return _with_item(profile, LIBRARY_FILE, "shortcuts", field, {**present, typed: meant})


def with_lookup(profile: Profile, name: str, table: Document) -> Documents:
    return _with_item(profile, profile.lookup_files.get(name, LOOKUPS_FILE), "lookup", name, table)


def with_entry(profile: Profile, name: str, old: Document | None, new: Document | None) -> Documents:
    """Add, change or remove one entry. It is found by its content, since others may be editing the table."""
    table = profile.lookup_table(name)
    entries = list(table.get("entries", ()))
    if old is not None and old not in entries:
        raise AsientoError(_("Somebody changed that entry meanwhile. Open it again."))
    place = len(entries) if old is None else entries.index(old)
    entries[place : place + 1] = [] if new is None else [new]
    return with_lookup(profile, name, {**table, "entries": entries})


def _with_field_lookup(profile: Profile, field: str, lookup: str | None) -> Profile:
    homes = (profile.field_file(file, field) for file in profile.worksheet_files.values())
    own = [file for file in homes if file and file not in profile.shipped]
    file = COMMON_FILE if profile.field_file(COMMON_FILE, field) else next(iter(own), None)
    if file is None:
        raise AsientoError(_("That field is defined inside its worksheet. Change it in the profile's files."))
    stated = {**profile.documents[file]["field"][field], "lookup": lookup}
    stated = {key: value for key, value in stated.items() if value is not None}
    return Profile(profile.shipped, _with_item(profile, file, "field", field, stated))


def with_new_lookup(profile: Profile, field: WorksheetField) -> Documents:
    """An empty table for a field. It lets every value through until the library says otherwise."""
    name = field.name
    while name in profile.lookup_files:
        name += "-own"
    table = {"title": field.label._asdict(), "otherwise": "accept", "entries": []}
    return with_lookup(_with_field_lookup(profile, field.name, name), name, table)


def without_lookup_changes(profile: Profile, name: str) -> Documents:
    """A shipped table goes back to what it was; one of the library's own goes away."""
    file = profile.lookup_files[name]
    if name not in profile.shipped.get(file, {}).get("lookup", ()):
        for field in described_fields(profile):
            if field.lookup == name:
                profile = _with_field_lookup(profile, field.name, None)
    return _with_item(profile, file, "lookup", name, None)


def reworded(stated: Document, key: str, text: str, language: str) -> Document:
    """With these words in one language. Different words that it has in the other are kept."""
    old = wording(stated.get(key, ""))
    if old.in_language(language) == text:
        return stated
    rest = {name: value for name, value in stated.items() if name != key}
    if not text:
        return rest
    return {**rest, key: text if old.en == old.es else {**old._asdict(), language: text}}
