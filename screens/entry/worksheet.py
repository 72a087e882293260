"""A worksheet's rows as a view of a bibliographic record."""

import asyncio
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from screens.entry.assisting import Assistant
from screens.entry.recording import Locator, Placed, RecordEditor
from screens.form.editor import Choice, Search
from screens.form.fields import Fields, row_of
from workstation.checks.finding import Finding
from workstation.language import _, format_count, language
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet, WorksheetField
from workstation.record import summary
from workstation.record.marc import Field, Record
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
lazy from workstation.keying import records, roles

if TYPE_CHECKING:
    from workstation.keying.slips import Slip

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
        super().__init__(catalogue, profile.for_record(original), worksheet, values, self._choices_for)
        self.behind = self.behind._replace(original=original)
        self.assistant = Assistant(self)
        self._withheld = ""
        """The inventory number that a part would get if it turned out to be held by itself."""
        self._picked: Values = {}
        self._resumed_at = 0

    @property
    def proposed_inventory(self) -> str:
        """The number that was proposed and not typed over."""
        return next((row.text for row in self.rows if row.name == INVENTORY and row.proposed), "")

    def _choices_for(self, field: WorksheetField) -> Search | None:
        if field.form in roles.WITH_ROLES and field is self.field and ";" in self.row.text:
            return self._roles
        return self._hosts if field.choices == "host" else None

    def _roles(self, typed: str) -> list[Choice]:
        name, _mark, begun = typed.rpartition(";")
        name = name.strip() or self.row.text.rpartition(";")[0].strip()
        found = self.profile.lookup("relators").search(begun.strip())
        return [Choice(roles.beside(name, [e.written("en")], language()), str(e.name)) for e in found]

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

    def fill(self, worksheet: Worksheet, values: Values, original: Record | None = None) -> None:
        self.profile = self.profile.for_record(original)
        super().fill(worksheet, values, original)

    def mark(self, findings: Placed, *, finished: bool) -> None:
        super().mark([(at, self.worded(finding)) for at, finding in findings], finished=finished)

    def worded(self, finding: Finding) -> Finding:
        from workstation.keying.plain import in_plain_words

        return in_plain_words(finding)

    def _slip(self, at: int) -> Slip | None:
        from workstation.authority.validation import person_on_file
        from workstation.keying.slips import slip_in

        row, on_file = self.rows[at], partial(person_on_file, self.catalogue)
        field = self.worksheet.field(row.name)
        return slip_in(self.profile, self.worksheet, field, row.text, self.assistant.typed, on_file)

    async def settle(self, at: int) -> bool:
        name, changed = self.rows[at].name, []
        self.assistant.ruled_on(name)
        slip = self._slip(at)
        if slip and slip.certain:
            self.remember()
            at, changed = self.assistant.mend(at, slip), [other for other, _text in slip.elsewhere]
            further = self._slip(at) if slip.text else None
            if further and not further.certain:
                slip = further
            elif further and slip.elsewhere:
                at = self.assistant.mend(at, further)
        accepted = await super().settle(at)
        if slip:
            self.assistant.tell(at, slip)
        self.follow(name, *changed)
        # A title that was only a scanned ISBN is still to be keyed.
        return accepted and not (slip and slip.certain and not slip.text)

    def point_out_slips(self) -> None:
        """Offer again what was saved unmended. Nothing changes until it is asked for."""
        for at, row in enumerate(self.rows):
            if row.name != "call_number" and (slip := self._slip(at)) and not slip.certain:
                self.assistant.tell(at, slip)

    def follow(self, *changed: str) -> None:
        """Bring the proposals up to date with these fields."""
        self.assistant.follow(changed)
        if self.worksheet.has(INVENTORY) and (self.worksheet.has(HOST) or self._withheld):
            values = self.values
            hosted = bool(values.get(HOST)) and not values.get("held")
            if hosted and self.proposed_inventory:
                self._withheld = self.proposed_inventory
                self.put(INVENTORY, [])
            elif not hosted and self._withheld and not values[INVENTORY]:
                self.put(INVENTORY, [self._withheld], proposed=True)
                self._withheld = ""

    def mendable(self) -> int | None:
        self._resumed_at = self.at
        order = [*range(self.at, -1, -1), *range(self.at + 1, len(self.rows))]
        rows = self.rows
        return next(
            (at for at in order if self.assistant.offered(at) or rows[at].alternatives or rows[at].fixes),
            None,
        )

    async def mend(self) -> None:
        if slip := self.assistant.offered(self.at):
            back = self.rows[min(self._resumed_at, len(self.rows) - 1)].name
            self.remember()
            await self.settle(self.assistant.mend(self.at, slip))
            self.follow(*(other for other, _text in slip.elsewhere))
            self.place(self.places(back)[-1])
        else:
            await self._fix_finding()

    async def _fix_finding(self) -> None:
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
        self._picked = host_values(self.worksheet, choice.value.record, choice.value.number)
        for name, texts in self._picked.items():
            self.put(name, texts)
        self.follow(HOST)

    def write(self, text: str) -> None:
        super().write(text)
        if self.row.name == HOST and self.worksheet.has("host_record"):
            # A host that is typed over is no longer the record that was picked.
            self.put("host_record", [])
            for name, texts in self._picked.items():
                if name != HOST and self.values.get(name) == texts and name.startswith(("host_", "call_")):
                    self.put(name, [])
            self._picked = {}
