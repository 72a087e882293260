"""One record on the desk: its two editors, the checks that follow the typing, and its card."""

import asyncio
import threading
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.timer import Timer

from screens.entry.recording import Placed, RecordEditor, placed
from screens.entry.worksheet import RecordFields
from screens.form.editor import Remark, Search
from screens.form.keying import WIDE
from screens.form.page import FormPage
from screens.form.sheet import Drawn
from workstation.keying import records as keyed
from workstation.keying.typed import starting_values
from workstation.language import N_, _, ngettext
from workstation.profile.worksheet import Values, Worksheet, WorksheetField
from workstation.record import summary
from workstation.record.marc import Record
from workstation.record.text import printable
from workstation.search import lookup
from workstation.store.indexes.copies import next_inventory
from workstation.store.stored import Stored

if TYPE_CHECKING:
    from screens.entry.tagged import Tagged
    from workstation.intake.duplicates import Match

INVENTORY = "inventory"
_PAUSE = 0.35
"""Seconds without a key, after which the whole record is checked."""
_CARD_ROOM = 8


class Inspection(NamedTuple):
    record: Record
    findings: Placed
    match: "tuple[Match, Stored] | None"


class Desk(FormPage[Stored]):
    FIELDS = RecordFields
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f4,ctrl+t", "switch", N_("MARC")),
        Binding("f7,ctrl+v", "card", N_("Show or hide the card"), show=False),
    ]

    form: RecordFields
    editor: RecordEditor

    def __init__(self, editing: Stored | None) -> None:
        super().__init__(None)
        self.editing = editing
        self.proposed = ""
        """The inventory number that was proposed and not typed over."""
        self.distinct_from: set[int] = set()
        self.inspection: Inspection | None = None
        self._opened: Record | None = None
        self._before_switch: Record | None = None
        self._pause: Timer | None = None
        self._inspecting = threading.Lock()
        self._card_wanted: bool | None = None
        self._card: tuple[Record, int, list[Drawn]] | None = None

    def begin(self, worksheet: Worksheet, values: Values | None, original: Record | None = None) -> None:
        """Put another record on the desk."""
        self.load(values, worksheet)
        self.form.behind = self.form.behind._replace(original=original)
        self._opened = original
        self._before = keyed.values_of(worksheet, self.editing.record) if self.editing else None
        self.proposed, self.distinct_from, self.inspection = "", set(), None

    def begin_with(self, record: Record, worksheet: Worksheet) -> None:
        self.begin(worksheet, keyed.values_of(worksheet, record), record)

    def change_worksheet(self, worksheet: Worksheet) -> None:
        """A record that was read is only viewed otherwise; one being keyed becomes another type."""
        form, values, untouched = self.form, self.values, not self.has_unsaved_work()
        form.remember()
        if form.behind.original is not None:
            record = form.recipe()()
            form.fill(worksheet, keyed.values_of(worksheet, record), record)
            self.tell_unshown()
        else:
            lost = [
                str(f.label) for f in self.worksheet.visible if values[f.name] and not worksheet.has(f.name)
            ]
            typed = {name: texts for name, texts in values.items() if texts}
            form.fill(worksheet, starting_values(self.profile, worksheet) | typed)
            if lost:
                self.say(_("Left out: {fields}. Ctrl+Z brings them back.").format(fields=", ".join(lost)))
        if self.editing:
            self._before = keyed.values_of(worksheet, self.editing.record)
        if untouched:
            self._clean = self.values

    def propose_inventory(self) -> None:
        if self.worksheet.has(INVENTORY) and not self.values[INVENTORY]:
            self.proposed = next_inventory(self.catalogue)
            self.form.put(INVENTORY, [self.proposed], proposed=True)

    def settled(self, name: str) -> None:
        if name == INVENTORY and not any(row.proposed for row in self.form.rows if row.name == name):
            self.proposed = ""

    def choices_for(self, field: WorksheetField) -> Search | None:
        if field.choices != "host":
            return None
        from screens.entry.hosts import host_choices

        return lambda typed: host_choices(self.catalogue, typed)

    @property
    def in_tags(self) -> bool:
        return self.editor is not self.form

    def has_unsaved_work(self) -> bool:
        if self.in_tags and self.editor.recipe()() != self._before_switch:
            return True
        return super().has_unsaved_work() or self.form.behind.original != self._opened

    async def record(self) -> Record:
        return await asyncio.to_thread(self.editor.recipe())

    async def action_switch(self) -> None:
        await self.editor.leave()
        if self.in_tags:
            self.to_form()
        else:
            await self.form.settle_others()
            self.to_tags(await self.record())

    def to_tags(self, record: Record) -> "Tagged":
        from screens.entry.tagged import Tagged

        tag = self.form.field.marc[:3]
        self._before_switch = record
        self.editor = tagged = Tagged(record)
        tagged.place_in(tag)
        self.name_the_form()
        return tagged

    def to_form(self) -> None:
        record = self.editor.recipe()()
        if record != self._before_switch:
            self.form.show(record)
        self.editor = self.form
        self.name_the_form()
        self.tell_unshown()

    def tell_unshown(self) -> None:
        original = self.form.behind.original
        if count := len(keyed.unshown(self.worksheet, original)) if original else 0:
            text = ngettext(
                "{count} more field is kept as it is. F4 shows it.",
                "{count} more fields are kept as they are. F4 shows them.",
                count,
            )
            self.say(text.format(count=count))

    def action_lookup(self) -> None:
        if self.in_tags:
            from screens.entry.positions import Positions
            from screens.entry.tagged import Tagged

            if isinstance(self.editor, Tagged) and self.editor.has_positions():
                self.editor = Positions(self.editor)
                self.say(_("Esc goes back to the tags."))
                return
        super().action_lookup()

    def close_positions(self) -> bool:
        """Go back to the tags from the named positions, if those are open."""
        if not self.in_tags:
            return False
        from screens.entry.positions import Positions

        if not isinstance(self.editor, Positions):
            return False
        self.editor = self.editor.write_back()
        self.say("")
        return True

    def at_the_end(self) -> None:
        if not self.in_tags:
            super().at_the_end()
        elif not self.close_positions():
            self.editor.add()

    def changed(self) -> None:
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(_PAUSE, self._inspect)

    def _inspect(self) -> None:
        if self._inspecting.locked():
            # A thread cannot be stopped, so on a very long record they would pile up.
            self._pause = self.set_timer(_PAUSE, self._inspect)
            return
        editor, recipe, locate = self.editor, self.editor.recipe(), self.editor.locator()
        changes, editing, worksheet = editor.changes, self.editing, self.worksheet.name
        proposed, distinct_from = self.proposed, set(self.distinct_from)
        if not self.has_unsaved_work() and self._opened is None:
            self.inspection = None
            self.redraw()
            return

        def inspect() -> Inspection:
            from workstation.intake.clearance import clearance
            from workstation.intake.inventory import renumbered

            record = renumbered(self.catalogue, recipe(), proposed)
            found = clearance(
                self.catalogue, record, editing=editing, worksheet=worksheet, distinct_from=distinct_from
            )
            other = lookup.find(self.catalogue, found.matches[0].number) if found.matches else None
            findings = placed(locate, record, found.findings)
            return Inspection(record, findings, (found.matches[0], other) if other else None)

        def inspect_alone() -> Inspection:
            with self._inspecting:
                return inspect()

        def show(inspection: Inspection) -> None:
            if editor is self.editor and editor.changes == changes:
                self.inspection = inspection
                editor.mark(inspection.findings, finished=False)
                self.redraw()

        self.background(inspect_alone, show, group="inspection")

    def stop_inspecting(self) -> None:
        """What a save finds is the last word until the next key."""
        self.redraw()
        if self._pause:
            self._pause.stop()
        self.workers.cancel_group(self, "inspection")

    def standing_notice(self) -> Remark | None:
        if not self.inspection or not self.inspection.match:
            return None
        other = self.inspection.match[1]
        title = summary.title(other.record)
        known = ", ".join(
            map(str, filter(None, [*summary.authors(other.record)[:1], summary.year(other.record)]))
        )
        notice = _("Perhaps already held as record {number}: {title}. F8 compares.")
        title = (title if len(title) <= 60 else title[:59] + "…") + (f" ({known})" if known else "")
        return Remark("warning", notice.format(number=other.number, title=title))

    def action_card(self) -> None:
        self._card_wanted = not (self.size.width >= WIDE if self._card_wanted is None else self._card_wanted)
        if self._card_wanted and self.inspection is None:
            self.say(_("The card appears as you type."))

    def aside(self, width: int, room: int) -> list[Drawn]:
        notes = super().aside(width, room // 2)
        wanted = room >= _CARD_ROOM if self._card_wanted is None else self._card_wanted
        if not wanted or self.inspection is None or not summary.title(self.inspection.record):
            return notes
        card = self._card_lines(self.inspection.record, width)
        if self._card_wanted is None and room - len(notes) < min(len(card) + 1, _CARD_ROOM):
            return notes
        if self._card_wanted is None:
            card = card[: room - len(notes) - 1]
        return [*notes, (), *card] if notes else card

    def _card_lines(self, record: Record, width: int) -> list[Drawn]:
        from workstation.record.citation import card_text

        if self._card is None or self._card[:2] != (record, width):
            lines = card_text(record, min(width, 78)).splitlines()
            self._card = record, width, [((printable(line), "muted"),) for line in lines]
        return self._card[2]
