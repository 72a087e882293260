"""One record on the desk: where it came from, and the worksheet or the tags in which it is being keyed."""

import asyncio
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from screens.entry.recording import RecordEditor
from screens.entry.worksheet import INVENTORY, RecordFields
from workstation.intake.drafts import Draft, reference
from workstation.keying.roles import with_roles_beside
from workstation.keying.typed import starting_values
from workstation.language import _, ngettext
from workstation.profile.worksheet import Values, Worksheet
from workstation.record.marc import Record
from workstation.store.stored import Stored
lazy from workstation.keying import records as keyed

if TYPE_CHECKING:
    from workstation.intake.saving import Outcome

Commit = Callable[..., "Outcome"]


class Desk:
    """Each record gets a new one, so nothing of the last is left on it. `commit` stands in for saving."""

    def __init__(
        self, form: RecordFields, editing: Stored | None = None, commit: Commit | None = None
    ) -> None:
        self.form, self.editing, self.commit = form, editing, commit
        self.editor: RecordEditor = form
        self.distinct_from: set[int] = set()
        self.copied: Record | None = None
        """Another library's record, as it was taken."""
        self.opened, self._clean = form.behind.original, form.values
        self._before_switch: Record | None = None

    @property
    def in_tags(self) -> bool:
        return self.editor is not self.form

    @property
    def unsaved(self) -> bool:
        if self.in_tags and self.editor.recipe()() != self._before_switch:
            return True
        return self.form.values != self._clean or self.form.behind.original != self.opened

    @property
    def before(self) -> Values | None:
        record = self.copied or (self.editing and self.editing.record)
        return keyed.values_of(self.form.worksheet, record) if record else None

    @property
    def terms(self) -> dict[str, Any]:
        """What intake is told besides the record."""
        return {
            "editing": self.editing,
            "worksheet": self.form.worksheet.name,
            "came_as": self.copied,
            "distinct_from": tuple(self.distinct_from),
            "proposed_inventory": self.form.proposed_inventory,
        }

    async def record(self) -> Record:
        return await asyncio.to_thread(self.editor.recipe())

    def draft(self, name: str = "") -> Draft:
        form = self.form
        original = self.editor.recipe()() if self.in_tags else form.behind.original
        values = keyed.values_of(form.worksheet, original) if self.in_tags and original else form.values
        editing = reference(self.editing) if self.editing else None
        return Draft(
            name, form.worksheet.name, values, original, self.in_tags, editing, form.proposed_inventory
        )

    async def resume(self, draft: Draft) -> None:
        form, before = self.form, self.before or {}
        form.fill(form.worksheet, with_roles_beside(draft.values), draft.original)
        for at, row in enumerate(form.rows):
            # The last field may have been cut short, and the rules may have changed since.
            proposed = row.proposed or (row.name, row.text) == (INVENTORY, draft.proposed_inventory)
            known = not row.text or row.text in before.get(row.name, ())
            form.amend(at, proposed=proposed, settled=proposed or known)
        await form.settle_others()
        if draft.tagged and draft.original:
            self.to_tags(draft.original)

    def change_worksheet(self, worksheet: Worksheet) -> str:
        """A record that was read is only viewed otherwise; one being keyed becomes another type."""
        self.to_form()
        form, values, untouched, lost = self.form, self.form.values, not self.unsaved, ""
        form.remember()
        if form.behind.original is not None:
            record = form.recipe()()
            form.fill(worksheet, keyed.values_of(worksheet, record), record)
        else:
            shown = form.worksheet.visible
            lost = ", ".join(str(f.label) for f in shown if values[f.name] and not worksheet.has(f.name))
            typed = {name: texts for name, texts in values.items() if texts and name != "carrier"}
            form.fill(worksheet, starting_values(form.profile, worksheet) | typed)
            form.follow()
        if untouched:
            self._clean = form.values
        left_out = _("Left out: {fields}. Ctrl+Z brings them back.")
        return left_out.format(fields=lost) if lost else self.unshown()

    def unshown(self) -> str:
        original = self.form.behind.original
        count = len(keyed.unshown(self.form.worksheet, original)) if original else 0
        text = ngettext(
            "{count} more field is kept as it is. F4 shows it.",
            "{count} more fields are kept as they are. F4 shows them.",
            count,
        )
        return text.format(count=count) if count else ""

    def to_tags(self, record: Record) -> None:
        from screens.entry.tagged import Tagged

        self._before_switch, self.editor = record, Tagged(record, self.form.field.marc[:3])

    def to_form(self) -> None:
        if self.in_tags and (record := self.editor.recipe()()) != self._before_switch:
            self.form.show(record)
        self.editor = self.form

    def open_positions(self) -> bool:
        """Show the current field by its named positions, if it is a coded one."""
        from screens.entry.positions import Positions
        from screens.entry.tagged import Tagged

        if isinstance(self.editor, Tagged) and self.editor.has_positions():
            self.editor = Positions(self.editor)
            return True
        return False

    def close_positions(self) -> bool:
        from screens.entry.positions import Positions

        if isinstance(self.editor, Positions):
            self.editor = self.editor.write_back()
            return True
        return False
