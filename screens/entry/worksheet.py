"""A worksheet's rows as a view of a bibliographic record."""

import asyncio
from collections.abc import Callable
from functools import partial

from screens.entry.recording import Locator, RecordEditor
from screens.form.editor import Choice, Search
from screens.form.fields import Fields, row_of
from workstation.checks.finding import Finding
from workstation.keying import records
from workstation.language import _, format_count
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet, WorksheetField
from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

HOST = "host_title"
INVENTORY = "inventory"


class RecordFields(Fields, RecordEditor):
    def __init__(
        self,
        catalogue: Catalogue,
        profile: Profile,
        worksheet: Worksheet,
        values: Values,
        original: Record | None,
    ) -> None:
        super().__init__(catalogue, profile, worksheet, values, self._choices_for, lambda _name: None)
        self.behind = self.behind._replace(original=original)

    @property
    def proposed_inventory(self) -> str:
        """The number that was proposed and not typed over."""
        return next((row.text for row in self.rows if row.name == INVENTORY and row.proposed), "")

    def _choices_for(self, field: WorksheetField) -> Search | None:
        return self._hosts if field.choices == "host" else None

    def _hosts(self, typed: str) -> list[Choice]:
        from workstation.search.hosts import hosts

        held = "{year} " + _("record {number}")
        return [
            Choice(title, title, format_count(host))
            if isinstance(host, int)
            else Choice(host, title, held.format(year=summary.year(host.record) or "", number=host.number))
            for title, host in hosts(self.catalogue, typed)
        ]

    def recipe(self) -> Callable[[], Record]:
        worksheet, original = self.worksheet, self.behind.original
        return partial(
            records.make_record, self.profile, worksheet, self.values, original, established=self._established
        )

    def _established(self, text: str, tag: str) -> Field | None:
        from workstation.authority.validation import resolve

        resolution = resolve(self.catalogue, text, tag)
        return resolution.field if resolution.accepted else None

    def locator(self) -> Locator:
        worksheet, rows = self.worksheet, tuple(self.rows)

        def locate(record: Record, finding: Finding) -> int | None:
            located = records.locate(worksheet, record, finding)
            return row_of(rows, *located) if located else None

        return locate

    def show(self, record: Record) -> None:
        """Take a whole record in place of what was typed, as one step that can be undone."""
        self.remember()
        self.fill(self.worksheet, records.values_of(self.worksheet, record), record)

    async def mend(self) -> None:
        from workstation.intake.clearance import record_findings

        # The finding on the row may be older than the last key, and its fix holds a whole field.
        code, recipe, locate = self.row.fixes[0].code, self.recipe(), self.locator()
        record = await asyncio.to_thread(recipe)
        findings = await asyncio.to_thread(record_findings, self.catalogue, record, None, self.worksheet.name)
        for finding in findings:
            if finding.code == code and finding.fix is not None and locate(record, finding) == self.at:
                self.show(finding.fixed(record))
                return

    def take(self, choice: Choice) -> None:
        if not isinstance(choice.value, Stored):
            super().take(choice)
            return
        from workstation.keying.hosts import host_values

        self.remember()
        for name, texts in host_values(self.worksheet, choice.value.record, choice.value.number).items():
            self.put(name, texts)

    def write(self, text: str) -> None:
        super().write(text)
        if self.row.name == HOST and self.worksheet.has("host_record"):
            # A host that is typed over is no longer the record that was picked.
            self.put("host_record", [])
