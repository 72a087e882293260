"""The draft that is kept as one types, and the drafts that are offered back."""

import asyncio

from textual.events import Key, Paste

from screens.entry.desk import Desk
from screens.entry.drafting import Drafter
from screens.form.editor import Choice, Remark
from screens.form.ordered import Question
from workstation.errors import AsientoError
from workstation.intake import drafts
from workstation.intake.drafts import Draft
from workstation.keying import records as keyed
from workstation.language import _
from workstation.profile.worksheet import filled
from workstation.record import summary
from workstation.store import records

_DRAFT_INTERVAL = 0.25
"""The most seconds of typing that a killed terminal can lose."""


def _named(draft: Draft) -> str:
    typed = filled(draft.values, "title") or [summary.title(draft.original) if draft.original else ""]
    title = typed[0] or _("(no title)")
    return title if len(title) <= 50 else title[:49] + "…"


def _when(draft: Draft) -> str:
    return draft.at[:16].replace("T", " ")


class DraftedDesk(Desk):
    drafter: Drafter
    _draft_due = False
    _drafted = False
    _offered_draft: Draft | None = None

    def start_drafting(self, *, offer: bool) -> None:
        self.drafter = Drafter(self.catalogue)
        if offer:
            number = self.editing.number if self.editing else None
            left = drafts.abandoned(self.catalogue)
            own = (draft for draft in left if number is None or (draft.editing or [None])[0] == number)
            self._offered_draft = next(own, None)

    def on_unmount(self) -> None:
        self.drafter.close()

    def draft(self) -> Draft:
        values, original = self.values, self.form.behind.original
        if self.in_tags:
            original = self.editor.recipe()()
            values = keyed.values_of(self.worksheet, original)
        editing = (self.editing.number, self.editing.version) if self.editing else None
        name = self.drafter.name
        return Draft(name, self.worksheet.name, values, original, self.in_tags, editing, self.proposed)

    def changed(self) -> None:
        super().changed()
        if not self._draft_due:
            self._draft_due = True
            self.set_timer(_DRAFT_INTERVAL, self._write_draft)

    def _write_draft(self) -> None:
        self._draft_due = False
        unsaved = self.has_unsaved_work()
        if self.drafter.paused or not (unsaved or self._drafted):
            return
        self._drafted = unsaved
        written = asyncio.wrap_future(self.drafter.write(self.draft() if unsaved else None))

        async def report() -> None:
            try:
                await asyncio.shield(written)
            except AsientoError as error:
                self.say(_("The draft could not be kept. {reason}").format(reason=error), "warning")
                self.redraw()

        self.run_worker(report)  # type: ignore[arg-type]

    def keep_work(self) -> None:
        if self.has_unsaved_work():
            self.drafter.set_aside(self.draft())
        else:
            self.drafter.write(None)
        self.drafter.paused = True

    def standing_notice(self) -> Remark | None:
        if self._offered_draft is None:
            return super().standing_notice()
        notice = _("An unsaved draft was kept: “{title}”, {when}. Enter brings it back; Del discards it.")
        return Remark(
            "warning", notice.format(title=_named(self._offered_draft), when=_when(self._offered_draft))
        )

    async def typed(self, event: Key | Paste) -> bool:
        # It is an offer and not a question, so a title typed ahead cannot answer it by accident.
        draft, key = self._offered_draft, event.key if isinstance(event, Key) else ""
        if draft is None:
            return await super().typed(event)
        self._offered_draft = None
        if key == "enter":
            await self.take_up(draft)
        elif key == "delete":
            question = Question(_("Discard the draft “{title}”?").format(title=_named(draft)))
            self.ask(question, lambda _yes: self._discard(draft))
        else:
            self.say(_("The draft is still kept. Ctrl+O lists the drafts."))
            return await super().typed(event)
        return True

    async def _discard(self, draft: Draft) -> None:
        def discard() -> None:
            if drafts.claim(self.catalogue, draft.name):
                drafts.discard(self.catalogue, draft.name)

        await self.drafter.in_turn(discard)
        self.say(_("The draft was discarded."))

    async def take_up(self, offered: Draft) -> None:
        """Go on with an abandoned draft. What is on the desk is set aside as another."""
        draft = await self.drafter.in_turn(lambda: drafts.claim(self.catalogue, offered.name))
        if draft is None:
            raise AsientoError(_("Another terminal has taken up that draft."))
        await self.set_aside()
        self.drafter.name, self._drafted = draft.name, True
        self.editing = None
        if draft.editing:
            number, version = draft.editing
            self.editing = next(
                (v for v in records.history(self.catalogue, number) if v.version == version), None
            )
        known = {worksheet.name: worksheet for worksheet in self.profile.worksheets_of()}
        worksheet = known.get(draft.worksheet, self.worksheet)
        if self.editing:
            self.begin_with(self.editing.record, worksheet)
        else:
            self.begin(worksheet, None)
        self.form.fill(worksheet, draft.values, draft.original)
        self.proposed = draft.proposed_inventory
        for at, row in enumerate(self.form.rows):
            # The last field may have been cut short, and the rules may have changed since.
            known_text = row.text in (self._before or {}).get(row.name, ())
            proposed = row.proposed or (row.name, row.text) == ("inventory", self.proposed)
            self.form.amend(at, proposed=proposed, settled=proposed or known_text or not row.text)
        await self.form.settle_others()
        if draft.tagged and draft.original:
            self.to_tags(draft.original)
        self.name_the_form()
        self.say(_("The draft is back. Ctrl+S saves it."))

    async def set_aside(self) -> None:
        """Keep what is unsaved as a draft for later, before the desk is given to something else."""
        if self.has_unsaved_work():
            with self.drafter.pausing():
                await asyncio.to_thread(self.drafter.set_aside, self.draft())
        else:
            self.drafter.write(None)

    def list_drafts(self) -> None:
        from screens.form.pick import Pick, among

        choices = [Choice(draft, _named(draft), _when(draft)) for draft in drafts.abandoned(self.catalogue)]
        if choices:
            self.ask(Pick(_("Drafts"), among(choices)), lambda choice: self.take_up(choice.value))
        else:
            self.say(_("There are no drafts."))
