"""Ctrl+S, and the three things that can stop it: an error, a likely duplicate, somebody else's save."""

import asyncio
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from screens.entry.batch import Batch
from screens.entry.decision import Decision
from screens.entry.desk import Commit, Desk
from screens.entry.drafting import Drafter
from screens.entry.recording import placed
from screens.form.editor import Choice
from screens.form.keying import KeyingPage
from screens.widgets.comparison import Comparison
from workstation.checks.finding import Finding
from workstation.intake import entry
from workstation.intake.duplicates import Match
from workstation.intake.reconciling import reconciled
from workstation.intake.saving import ConflictError, Outcome, RestoredError
from workstation.language import _, ngettext
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.stored import Stored


@dataclass(frozen=True)
class Saving:
    """One attempt. It ends in `saved`, in `put` with another desk, or with the reason on the page."""

    page: KeyingPage[Any]
    desk: Desk
    record: Record
    drafter: Drafter
    batch: Batch
    put: Callable[[Desk, str], None]
    saved: Callable[[Stored, str], None]

    async def save(self) -> None:
        try:
            outcome = await self._commit(self.record, self.desk.commit, self.desk.terms)
        except ConflictError as conflict:
            self._show_conflict(conflict)
            return
        if outcome.saved:
            findings = [self.desk.editor.worded(finding) for finding in outcome.review.findings]
            report = _report(outcome.saved, self.desk.editing, findings)
            if slips := () if self.desk.in_tags else self.desk.form.assistant.unmended:
                report += " " + _("Not mended: {fields}. Alt+L reopens it.").format(fields=", ".join(slips))
            self.saved(outcome.saved, report)
        elif outcome.review.errors:
            await self._show_errors(outcome.review.errors[0], outcome.review.findings)
        else:
            self._show_duplicate(outcome.review.matches, saving=True)

    async def compare(self) -> None:
        found = await asyncio.to_thread(entry.inspect, self.page.catalogue, self.record, **self.desk.terms)
        if found.matches:
            self._show_duplicate(found.matches, saving=False)
        else:
            self.page.say(_("No record in the catalogue looks like this one."))

    async def _commit(self, record: Record, commit: Commit | None, terms: dict[str, Any]) -> Outcome:
        self.page.say(_("Saving…"))
        self.page.redraw()
        self.drafter.write(self.desk)
        work = partial(entry.save_draft, self.page.catalogue, self.drafter.name, record, commit, **terms)
        outcome = await self.drafter.in_turn(work)
        self.page.say("")
        return outcome

    async def _show_errors(self, first: Finding, findings: Sequence[Finding]) -> None:
        """Put the cursor on the first fault, in the tagged editor if only that can show it."""
        desk, record = self.desk, self.record
        if desk.editor.locator()(record, first) is None:
            desk.close_positions()
            if not desk.in_tags and (first.place is not None or first.tag == "LDR"):
                desk.to_tags(record)
        locate = desk.editor.locator()
        desk.editor.mark(await asyncio.to_thread(placed, locate, record, findings), finished=True)
        if (at := locate(record, first)) is None:
            self.page.say(f"{_('Not saved.')} {desk.editor.worded(first).message}", "error")
        else:
            desk.editor.point_at(at, first)
            self.page.say(_("Not saved. What you typed is all here."), "error")

    def _show_duplicate(self, matches: Sequence[Match], *, saving: bool) -> None:
        desk, number = self.desk, matches[0].number
        why = [_("Not saved.")] if saving else []
        why.append(_("This looks like a duplicate of record {number}.").format(number=number))
        if reasons := "; ".join(map(str, matches[0].reasons)):
            why.append(f"{reasons[:1].upper()}{reasons[1:]}.")
        if matches[1:]:
            why.append(_("Others like it: {count}.").format(count=len(matches) - 1))

        async def distinct() -> None:
            desk.distinct_from.add(number)
            self.page.changed()
            if saving:
                await self.page.run_key("ctrl+s")

        choices = [
            Choice(partial(self._add_copies, number), _("Same work: add my copy to record {number}")),
            Choice(partial(self._open, number), _("Same work: drop what I typed and open record {number}")),
            Choice(distinct, _("A different work: save it") if saving else _("A different work: go on")),
        ][0 if desk.editing is None and desk.commit is None and copies(self.record) else 1 :]
        choices = [choice._replace(label=choice.label.format(number=number)) for choice in choices]
        other, title = lookup.get(self.page.catalogue, number), _("Record {number}").format(number=number)
        self._ask(
            _("Likely duplicate"), why, Comparison(self.record, other.record, _("Yours"), title), choices
        )
        if saving:
            self.page.say(_("Not saved: it looks like record {number}.").format(number=number))

    def _ask(self, heading: str, why: list[str], comparison: Comparison, choices: list[Choice]) -> None:
        self.page.ask(Decision(heading, " ".join(why), comparison, choices), lambda choice: choice.value())

    async def _add_copies(self, number: int) -> None:
        other = lookup.get(self.page.catalogue, number)
        terms = {"editing": other, "proposed_inventory": self.desk.form.proposed_inventory}
        outcome = await self._commit(entry.with_copies_of(self.record, other), None, terms)
        if outcome.saved is None:
            reason = outcome.review.errors[0].message if outcome.review.errors else ""
            self.page.say(f"{_('Not saved.')} {reason}", "error")
            return
        added = Counter(copies(outcome.saved.record)) - Counter(copies(other.record))
        message = _("Added to record {number}. Inventory: {numbers}.")
        numbers = ", ".join(copy.inventory or "—" for copy in added)
        self.saved(outcome.saved, message.format(number=number, numbers=numbers))

    def _open(self, number: int) -> None:
        desk = self.batch.editing(lookup.get(self.page.catalogue, number))
        self.drafter.write(None)
        self.put(desk, "")

    def _show_conflict(self, conflict: ConflictError) -> None:
        def go_on(desk: Desk, record: Record) -> None:
            desk.form.show(record)
            self.put(desk, _("Not saved yet. Look it over, then Ctrl+S."))

        assert self.desk.editing
        ours, theirs, why = self.record, conflict.theirs, [_("Not saved.")]
        anew = Desk(self.batch.form(self.desk.form.worksheet))
        choices = [Choice(partial(go_on, anew, ours), _("Go on with mine as a new record"))]
        if isinstance(conflict, RestoredError):
            why.append(str(conflict))
            if not theirs.deleted:
                instead = _("Go on with mine in place of record {number}").format(number=theirs.number)
                choices.append(Choice(partial(go_on, self.batch.editing(theirs), ours), instead))
        elif theirs.deleted:
            deleted = _("{operator} deleted record {number} after you opened it.")
            why.append(deleted.format(operator=theirs.operator, number=theirs.number))
        else:
            merged = reconciled(self.desk.editing.record, ours, theirs.record)
            why.append(str(conflict))
            if merged.contested:
                why.append(_("You both changed {tags}.").format(tags=", ".join(merged.contested)))
            merge = partial(go_on, self.batch.editing(theirs), merged.record)
            choices = [
                Choice(merge, _("Put my changes on their version, to look over before saving")),
                Choice(partial(self._open, theirs.number), _("Drop my changes and open their version")),
            ]
        title = f"{theirs.operator} · {theirs.at[:16].replace('T', ' ')}"
        comparison = Comparison(ours, theirs.record, _("Yours"), title, only_differences=not theirs.deleted)
        self._ask(_("Changed by somebody else"), why, comparison, choices)


def _report(stored: Stored, opened: Stored | None, findings: Sequence[Finding]) -> str:
    if opened and stored.version == opened.version:
        return _("Record {number} had no changes to save.").format(number=stored.number)
    parts = [_("Saved as record {number}.").format(number=stored.number)]
    if not opened and (numbers := [c.inventory for c in copies(stored.record) if c.inventory]):
        parts.append(_("Inventory: {numbers}.").format(numbers=", ".join(numbers)))
    if warnings := [finding for finding in findings if finding.severity == "warning"]:
        count = ngettext("{count} warning:", "{count} warnings, the first:", len(warnings))
        parts += [count.format(count=len(warnings)), str(warnings[0].message)]
    return " ".join(parts)
