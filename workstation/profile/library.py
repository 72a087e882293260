"""A library's profile: the shipped worksheets, lookups and help, with the library's changes over them."""

from collections.abc import Mapping
from copy import copy
from dataclasses import replace
from functools import cached_property
from pathlib import PurePosixPath
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _, language
from workstation.profile.lookups import Lookup, LookupEntry
from workstation.profile.worksheet import BIBLIOGRAPHIC, Wording, Worksheet, WorksheetField
from workstation.record.marc import Record
from workstation.record.summary import DOCUMENT_TYPES

Document = dict[str, Any]
"""One file of a profile, parsed: sections such as `field` or `lookup`, each with its items by name."""
Documents = Mapping[str, Document]
"""By file name: `library.toml`, `worksheets/book.toml`, `help/es/bibliographic.md`."""

FORMAT = 1
LIBRARY_FILE = "library.toml"
LOOKUPS_FILE = "lookups.toml"
COMMON_FILE = "worksheets/bibliographic.toml"
FORMS_FILE = "worksheets/profile-forms.toml"
EVERY_FIELD = "*"
RULES = ("rda", "aacr2")
AUTHOR_MARKS = ("cutter", "letters")
MARC_LANGUAGES = {"en": "eng", "es": "spa"}


class Profile:
    """Worksheets and lookups are built when first asked for, since loading is on the start-up path."""

    def __init__(self, shipped: Documents, own: Documents) -> None:
        self.shipped = shipped
        self.own = own
        self.documents = {
            name: overlaid(shipped.get(name, {}), own.get(name, {})) for name in {**shipped, **own}
        }
        self._worksheets: dict[str, Worksheet] = {}
        self._lookups: dict[str, Lookup] = {}
        self.settings: Mapping[str, str] = self._section("library")

    def for_record(self, record: Record | None) -> Profile:
        """A record is corrected under the code, and in the language, in which it was made."""
        if record is None:
            return self
        source = record.first("040")
        rda = (source and "rda" in source.values("e")) or (record.first("264") and record.first("336"))
        stated = {"rules": "rda" if rda else "aacr2"}
        for ours, code in MARC_LANGUAGES.items():
            if record.value("040", "b") == code:
                stated["language"] = ours
        followed = copy(self)
        followed.settings = {**self._section("library"), **stated}
        return followed

    def _section(self, name: str) -> dict[str, Any]:
        section: dict[str, Any] = self.documents[LIBRARY_FILE].get(name, {})
        return section

    @property
    def agency(self) -> str:
        """The library's MARC organization code, for 040."""
        return self.settings["agency"]

    @property
    def rules(self) -> str:
        """The cataloguing code: one of RULES."""
        return self.settings["rules"]

    @property
    def cataloguing_language(self) -> str:
        """`en` or `es`: the language of the words that are written into records."""
        return self.stated_language or language()

    @property
    def stated_language(self) -> str:
        """Empty while the library lets it follow the interface."""
        return self.settings["language"]

    @property
    def defaults(self) -> dict[str, str]:
        return self._section("defaults")

    @property
    def shortcuts(self) -> dict[str, dict[str, str]]:
        """By field name, or EVERY_FIELD: what is typed, and what it stands for."""
        return self._section("shortcuts")

    def shortcuts_of(self, field: WorksheetField) -> dict[str, str]:
        if field.literal:
            return {}
        return {**self.shortcuts.get(EVERY_FIELD, {}), **self.shortcuts.get(field.name, {})}

    @cached_property
    def worksheet_files(self) -> dict[str, str]:
        """Each worksheet's name, with the file that defines it. The usual document types come first."""
        found = self._files("worksheet")
        return {name: found[name] for name in (*DOCUMENT_TYPES, *found) if name in found}

    @cached_property
    def lookup_files(self) -> dict[str, str]:
        return self._files("lookup")

    def _files(self, section: str) -> dict[str, str]:
        # The library's own definition stands even if a later release ships one of the same name.
        return {
            item: name
            for documents in (self.shipped, self.own)
            for name, document in documents.items()
            for item in document.get(section, ())
        }

    def worksheet(self, name: str) -> Worksheet:
        if name not in self.worksheet_files:
            raise AsientoError(
                _("There is no worksheet {name}. Choose among: {names}.").format(
                    name=name, names=", ".join(worksheet.name for worksheet in self.worksheets_of())
                )
            )
        if name not in self._worksheets:
            self._worksheets[name] = self._built_worksheet(name, self.worksheet_files[name])
        return self._worksheets[name]

    def worksheets_of(self, kind: str = BIBLIOGRAPHIC) -> list[Worksheet]:
        return [
            self.worksheet(name)
            for name, file in self.worksheet_files.items()
            if self.documents[file]["worksheet"][name].get("kind", BIBLIOGRAPHIC) == kind
        ]

    def lookup(self, name: str) -> Lookup:
        if name not in self._lookups:
            table = self.lookup_table(name)
            self._lookups[name] = Lookup(
                name,
                wording(table.get("title", name)),
                tuple(map(entry_of, table.get("entries", ()))),
                table.get("codes", ""),
                table.get("otherwise", "reject"),
                wording(table.get("message", "")),
            )
        return self._lookups[name]

    def lookup_table(self, name: str) -> Document:
        """A lookup as its file states it."""
        table: Document = self.documents[self.lookup_files[name]]["lookup"][name]
        return table

    def field_file(self, file: str, name: str) -> str | None:
        """Where the field that a worksheet of `file` names is defined."""
        return next((f for f in (file, COMMON_FILE) if name in self.documents[f].get("field", ())), None)

    def field_names(self, file: str) -> list[str]:
        """The fields that a worksheet of `file` may name."""
        return list({**self.documents[COMMON_FILE]["field"], **self.documents[file].get("field", {})})

    def _built_worksheet(self, name: str, file: str) -> Worksheet:
        table = self.documents[file]["worksheet"][name]
        kind = table.get("kind", BIBLIOGRAPHIC)
        fields = []
        for field in table["fields"]:
            home = self.field_file(file, field) or file
            stated = {
                **self.documents[home].get("field", {}).get(field, {}),
                **table.get("field", {}).get(field, {}),
            }
            if kind == BIBLIOGRAPHIC and field in self.defaults:
                stated["default"] = self.defaults[field]
            fields.append(_field(field, stated, PurePosixPath(home).stem))
        return Worksheet(
            name,
            wording(table.get("title", name)),
            _with_roles_beside_names(fields),
            kind,
            wording(table.get("about", "")),
            table.get("leader", ""),
            tuple((int(position), code) for position, code in table.get("fixed", {}).items()),
            tuple(table.get("constants", ())),
        )


def _with_roles_beside_names(fields: list[WorksheetField]) -> tuple[WorksheetField, ...]:
    """Earlier worksheets had the roles in a field of their own. Its default is all that still counts."""
    usual = next((field.default for field in fields if field.form == "role"), "")
    return tuple(
        replace(field, role=usual) if usual and field.form == "contributor" else field
        for field in fields
        if field.form != "role"
    )


def overlaid(under: Document, over: Document) -> Document:
    """Each item of `over` takes the place of the item of that name."""
    return {section: {**under.get(section, {}), **over.get(section, {})} for section in {**under, **over}}


def differences(shipped: Document, document: Document) -> Document:
    """Only what a library changed is stored, so a new release improves all the rest."""
    changed = {
        section: {name: item for name, item in items.items() if shipped.get(section, {}).get(name) != item}
        for section, items in document.items()
    }
    return {section: items for section, items in changed.items() if items}


def wording(stated: str | dict[str, str]) -> Wording:
    return Wording(stated, stated) if isinstance(stated, str) else Wording(**stated)


def entry_of(stated: Document) -> LookupEntry:
    return LookupEntry(
        tuple(stated["values"]),
        wording(stated.get("name", "")),
        stated.get("action", "accept"),
        wording(stated.get("message", "")),
        wording(stated["translation"]) if "translation" in stated else None,
    )


def _field(name: str, stated: Document, stem: str) -> WorksheetField:
    page = stated.get("help", name)
    converted: dict[str, Any] = {
        "label": wording(stated.get("label", name)),
        "hint": wording(stated.get("hint", "")),
        "help": page if "/" in page else f"{stem}/{page}",
        "needs": tuple(stated.get("needs", ())),
        "reads": tuple(stated.get("reads", ())),
        "minimum": str(stated.get("minimum", "")),
        "maximum": str(stated.get("maximum", "")),
        "indicators": stated.get("indicators", "  ").replace("#", " "),
    }
    return WorksheetField(name, **(stated | converted))
