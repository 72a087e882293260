"""Ctrl+S: through intake, and whatever follows from its answer."""

import asyncio
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, ClassVar

from textual.binding import Binding, BindingType

from screens.entry.recording import placed
from screens.entry.recovery import DraftedDesk
from screens.form.editor import Choice
from workstation.checks.finding import Finding
from workstation.intake import drafts
from workstation.keying import records as keyed
from workstation.language import N_, _, ngettext
from workstation.profile.worksheet import Values
from workstation.record.copies import copies, copy_places
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.stored import Stored

if TYPE_CHECKING:
    from workstation.intake.duplicates import Match
    from workstation.intake.saving import Outcome


class SavingDesk(DraftedDesk):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f8,ctrl+x", "compare", N_("Compare with the likely duplicate"), show=False)
    ]

    commit: "Callable[..., Outcome] | None" = None

    def saved(self, stored: Stored, message: str) -> None:
        """Go on from a record that is now in the catalogue."""
        raise NotImplementedError

    def edit(self, stored: Stored) -> None:
        """Put a stored record on the desk, in place of whatever is there."""
        self.editing = stored
        self.begin_with(stored.record, keyed.worksheet_for(self.profile, stored.record, stored.worksheet))
        self.tell_unshown()

    async def action_save(self) -> None:
        if not self.in_tags:
            await super().action_save()
        else:
            await self.editor.leave()
            await self.submit(self.values)
        self.stop_inspecting()

    async def submit(self, values: Values) -> None:
        from workstation.intake.saving import ConflictError, save

        record = await self.record()
        commit = partial(
            self.commit or save,
            editing=self.editing,
            worksheet=self.worksheet.name,
            distinct_from=tuple(self.distinct_from),
        )
        try:
            outcome = await self._commit(commit, record)
        except ConflictError as conflict:
            self._show_conflict(record, conflict.theirs)
            return
        checked = outcome.review
        if outcome.saved:
            self.saved(outcome.saved, self._saved_message(outcome.saved, checked.findings))
        elif checked.errors:
            await self._show_errors(record, checked.findings)
        else:
            self._show_duplicate(record, checked.matches, saving=True)

    async def _commit(self, save: "Callable[..., Outcome]", record: Record) -> "Outcome":
        name, proposed = self.drafter.name, self.proposed

        def commit() -> "Outcome":
            # In one transaction, so that a draft is never offered back for a record that was saved.
            with self.catalogue.transaction():
                outcome = save(self.catalogue, record, proposed_inventory=proposed)
                if outcome.saved:
                    drafts.discard(self.catalogue, name)
                return outcome

        self.say(_("Saving…"))
        self.redraw()
        self.drafter.write(self.draft() if self.has_unsaved_work() else None)
        try:
            with self.drafter.pausing():
                return await self.drafter.in_turn(commit)
        finally:
            self.say("")

    def _saved_message(self, stored: Stored, findings: Sequence[Finding]) -> str:
        parts = [_("Saved as record {number}.").format(number=stored.number)]
        if self.editing and stored.version == self.editing.version:
            return _("Record {number} had no changes to save.").format(number=stored.number)
        if not self.editing and (numbers := [c.inventory for c in copies(stored.record) if c.inventory]):
            parts.append(_("Inventory: {numbers}.").format(numbers=", ".join(numbers)))
        if warnings := [finding for finding in findings if finding.severity == "warning"]:
            count = ngettext("{count} warning:", "{count} warnings, the first:", len(warnings))
            parts += [count.format(count=len(warnings)), str(warnings[0].message)]
        return " ".join(parts)

    async def _show_errors(self, record: Record, findings: Sequence[Finding]) -> None:
        """Put the cursor on the first fault, in the tagged editor if only that can show it."""
        first = next(finding for finding in findings if finding.severity == "error")
        if self.editor.locator()(record, first) is None:
            self.close_positions()
            if not self.in_tags and (first.place is not None or first.tag == "LDR"):
                self.to_tags(record)
        locate = self.editor.locator()
        self.editor.mark(await asyncio.to_thread(placed, locate, record, findings), finished=True)
        at = locate(record, first)
        if at is None:
            self.say(f"{_('Not saved.')} {first.message}", "error")
        else:
            self.editor.point_at(at, first)
            self.say(_("Not saved. What you typed is all here."), "error")

    async def action_compare(self) -> None:
        from workstation.intake.clearance import clearance

        await self.editor.leave()
        record = await self.record()
        found = await self.drafter.in_turn(
            partial(clearance, self.catalogue, record, editing=self.editing, distinct_from=self.distinct_from)
        )
        if found.matches:
            self._show_duplicate(record, found.matches, saving=False)
        else:
            self.say(_("No record in the catalogue looks like this one."))

    def _show_duplicate(self, record: Record, matches: "Sequence[Match]", *, saving: bool) -> None:
        from screens.entry.stops import duplicate_decision

        other = lookup.get(self.catalogue, matches[0].number)

        async def decided(choice: Choice) -> None:
            if choice.value == "copy":
                await self._add_copies(record, other)
            elif choice.value == "open":
                self._open_instead(other.number)
            else:
                self.distinct_from.add(other.number)
                self.changed()
                if saving:
                    await self.action_save()

        new = self.editing is None and self.commit is None
        self.ask(
            duplicate_decision(record, other, matches[0], more=len(matches) - 1, new=new, saving=saving),
            decided,
        )
        if saving:
            self.say(_("Not saved: it looks like record {number}.").format(number=other.number))

    async def _add_copies(self, record: Record, other: Stored) -> None:
        from workstation.intake.saving import save

        other = lookup.get(self.catalogue, other.number)
        enlarged = other.record.adding(*(record.fields[place] for place in copy_places(record)))
        outcome = await self._commit(partial(save, editing=other), enlarged)
        if outcome.saved is None:
            reason = outcome.review.errors[0].message if outcome.review.errors else ""
            self.say(f"{_('Not saved.')} {reason}", "error")
            return
        added = Counter(copies(outcome.saved.record)) - Counter(copies(other.record))
        message = _("Added to record {number}. Inventory: {numbers}.")
        numbers = ", ".join(copy.inventory or "—" for copy in added)
        self.saved(outcome.saved, message.format(number=other.number, numbers=numbers))

    def _open_instead(self, number: int) -> None:
        stored = lookup.get(self.catalogue, number)
        self.drafter.write(None)
        self.commit = None
        self.edit(stored)
        self.name_the_form()

    def _show_conflict(self, record: Record, theirs: Stored) -> None:
        from screens.entry.stops import conflict_decision
        from workstation.intake.reconciling import reconciled

        assert self.editing
        merged = reconciled(self.editing.record, record, record if theirs.deleted else theirs.record)

        def decided(choice: Choice) -> None:
            if choice.value == "open":
                self._open_instead(theirs.number)
                return
            if choice.value == "anew":
                self.editing = None
                self.begin(self.worksheet, None)
                self.form.show(record)
            else:
                self.edit(theirs)
                self.form.show(merged.record)
            self.name_the_form()
            self.say(_("Not saved yet. Look it over, then Ctrl+S."))

        self.ask(conflict_decision(record, theirs, merged), decided)
