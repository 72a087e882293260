"""The entry screen. It turns keys into moves of its parts: desk, batch, drafter and inspector."""

from typing import TYPE_CHECKING, Any, ClassVar

from textual.binding import Binding, BindingType
from textual.events import Key, Paste
from textual.screen import Screen

from screens.entry.batch import Batch
from screens.entry.desk import Commit, Desk
from screens.entry.drafting import Drafter
from screens.entry.inspection import Inspector
from screens.form.editor import Choice, Editor, Remark
from screens.form.keying import WIDE
from screens.form.page import FormPage
from screens.form.sheet import Drawn
from screens.page import Rights
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.intake import drafts
from workstation.intake.drafts import Draft
from workstation.language import N_, _
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.stored import Stored
lazy from workstation.keying import records as keyed

if TYPE_CHECKING:
    from screens.entry.saving import Saving

_DRAFT_INTERVAL = 0.25
"""The most seconds of typing that a killed terminal can lose."""
_RECORD_KEYS = [
    Binding("alt+g", "go_to", N_("Go to a field by its name"), show=False),
    Binding("alt+l", "last", N_("Reopen the last record saved"), show=False),
    Binding("alt+k", "clone", N_("Clone: a new record like this one"), show=False),
    Binding("alt+z", "fetch", N_("Copy a record from another library"), show=False),
    Binding("alt+c", "copies", N_("Copies of this record"), show=False),
    Binding("alt+h", "history", N_("History of this record"), show=False),
    Binding("alt+w", "worksheet", N_("Change the worksheet"), show=False),
    Binding("alt+n", "new", N_("Start a new record, keeping this one as a draft"), show=False),
    Binding("alt+r", "drafts", N_("Drafts"), show=False),
    Binding("alt+x", "delete", N_("Delete this record"), show=False),
]


class EntryScreen(FormPage[Stored]):
    """`record` fills a new one beforehand; `commit` stands in for saving it. Answers the last one saved.

    With `again`, `record` also fills each one that follows, as for the articles of one issue.
    """

    RIGHTS: ClassVar[Rights] = {"delete": Right.DELETE}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f4,ctrl+t", "switch", N_("MARC")),
        Binding("f9,ctrl+o", "menu", N_("Menu")),
        Binding("f3,ctrl+r", "repeat", N_("Repeat this field from the last record"), show=False),
        Binding("f6,ctrl+k", "keep", N_("Keep this field for the next records"), show=False),
        Binding("f7,ctrl+b", "card", N_("Show or hide the card"), show=False),
        Binding("f8,ctrl+e", "compare", N_("Compare with the likely duplicate"), show=False),
        *_RECORD_KEYS,
    ]

    def __init__(
        self,
        worksheet: str = "book",
        *,
        editing: Stored | None = None,
        record: Record | None = None,
        commit: Commit | None = None,
        again: bool = False,
    ) -> None:
        super().__init__(None)
        self._asked = worksheet, editing, record, commit
        self._model = record if again else None
        self._inspector = Inspector(self)
        self._draft_due = False

    def open(self) -> None:
        worksheet, editing, record, commit = self._asked
        self._batch = batch = Batch(self.catalogue, self.profile, "" if editing else worksheet)
        batch.model = self._model
        self._drafter = Drafter(self.catalogue)
        self._draft_offered = None if record else drafts.to_offer(self.catalogue, editing)
        if editing:
            self.put(batch.editing(editing))
        else:
            self.put(batch.like(record, worksheet, commit) if record else batch.blank(commit))

    def put(self, desk: Desk, message: str = "") -> None:
        self.desk, self.form = desk, desk.form
        self._inspector.record = self._inspector.notice = None
        self.say(message or desk.unshown())

    @property
    def editor(self) -> Editor:  # type: ignore[override]
        return self.desk.editor

    def on_unmount(self) -> None:
        self._drafter.close()

    def name_the_form(self) -> None:
        editing, last = self.desk.editing, self._batch.last
        parts = [_("Tagged MARC") if self.desk.in_tags else str(self.worksheet.title)]
        parts.append(_("record {number}").format(number=editing.number) if editing else _("new record"))
        if last and not editing:
            parts.append(_("last saved: record {number}").format(number=last.number))
        if self._heading != (heading := " · ".join(parts)):
            self._heading = heading
            self.set_heading(heading)

    def has_unsaved_work(self) -> bool:
        return self.desk.unsaved

    def changed(self) -> None:
        self.name_the_form()
        self._inspector.soon(self.desk)
        if not self._draft_due:
            self._draft_due = True
            self.set_timer(_DRAFT_INTERVAL, self._write_draft)

    def _write_draft(self) -> None:
        self._draft_due = False
        if not self._drafter.paused:
            self.background(self._drafter.write(self.desk).exception, self._not_kept)

    def _not_kept(self, error: BaseException | None) -> None:
        if error:
            self.say(_("The draft could not be kept. {reason}").format(reason=error), "warning")
            self.redraw()

    def keep_work(self) -> None:
        self._drafter.paused = True
        self._drafter.set_aside(self.desk).result()

    def leave(self) -> None:
        self._drafter.paused = True
        self._drafter.write(None)
        self.dismiss(self._batch.last)

    def standing_notice(self) -> Remark | None:
        if (draft := self._draft_offered) is None:
            return self._inspector.notice
        notice = _("An unsaved draft was kept: “{title}”, {when}. Enter brings it back; Del discards it.")
        return Remark("warning", notice.format(title=draft.title, when=draft.when))

    def aside(self, width: int, room: int) -> list[Drawn]:
        return self._inspector.with_card(super().aside(width, room // 2), width, room)

    async def typed(self, event: Key | Paste) -> bool:
        # It is an offer and not a question, so a title typed ahead cannot answer it by accident.
        draft, self._draft_offered = self._draft_offered, None
        key = event.key if isinstance(event, Key) else ""
        if draft and key == "enter":
            await self._take_up(draft)
        elif draft and key == "delete":
            self.confirm(
                _("Discard the draft “{title}”?").format(title=draft.title), lambda: self._discard(draft)
            )
        else:
            if draft:
                self.say(_("The draft is still kept. Ctrl+O lists the drafts."))
            return await super().typed(event)
        return True

    async def _discard(self, draft: Draft) -> None:
        await self._drafter.in_turn(lambda: drafts.discard_abandoned(self.catalogue, draft.name))
        self.say(_("The draft was discarded."))

    async def _take_up(self, offered: Draft) -> None:
        draft = await self._drafter.take_up(offered, self.desk)
        known = {worksheet.name: worksheet for worksheet in self.profile.worksheets_of()}
        worksheet, editing = known.get(draft.worksheet, self.worksheet), drafts.opened(self.catalogue, draft)
        desk = self._batch.editing(editing, worksheet.name) if editing else Desk(self._batch.form(worksheet))
        self.put(desk, _("The draft is back. Ctrl+S saves it."))
        await desk.resume(draft)

    def action_drafts(self) -> None:
        from screens.form.pick import Pick, among

        if self.desk.commit:
            raise AsientoError(_("Save this record first."))
        if choices := [Choice(draft, draft.title, draft.when) for draft in drafts.abandoned(self.catalogue)]:
            self.ask(Pick(_("Drafts"), among(choices)), lambda choice: self._take_up(choice.value))
        else:
            self.say(_("There are no drafts."))

    async def _saving(self) -> Saving:
        from screens.entry.saving import Saving

        await self.editor.leave()
        record = await self.desk.record()
        return Saving(self, self.desk, record, self._drafter, self._batch, self.put, self._saved)

    async def action_save(self) -> None:
        self._before = self.desk.before
        if self.desk.in_tags or await self.passes_its_rules():
            await (await self._saving()).save()
        # What a save finds is the last word until the next key.
        self.redraw()
        self._inspector.stop()

    async def action_compare(self) -> None:
        await (await self._saving()).compare()

    def _saved(self, stored: Stored | None, message: str) -> None:
        """Go on from a record that is now in the catalogue, or with None from one that was deleted."""
        self._batch.last, self.asiento.farewell = stored, message
        if self.desk.commit or not (stored or self._batch.worksheet):
            self.app.notify(message)
            self.leave()
        else:
            self.put(self._batch.after(self.desk, stored) if stored else self._batch.blank(), message)

    async def action_switch(self) -> None:
        await self.editor.leave()
        if self.desk.in_tags:
            self.desk.to_form()
            self.say(self.desk.unshown())
        else:
            await self.form.settle_others()
            self.desk.to_tags(await self.desk.record())

    def action_lookup(self) -> None:
        if self.desk.open_positions():
            self.say(_("Esc goes back to the tags."))
        else:
            super().action_lookup()

    def action_back(self) -> None:
        if self.desk.close_positions():
            self.say("")
        else:
            super().action_back()

    def at_the_end(self) -> None:
        if not self.desk.in_tags:
            super().at_the_end()
        elif self.desk.close_positions():
            self.say("")
        else:
            self.editor.add()

    def action_card(self) -> None:
        shown = self._inspector.card_wanted
        self._inspector.card_wanted = not (self.size.width >= WIDE if shown is None else shown)
        if self._inspector.card_wanted and self._inspector.record is None:
            self.say(_("The card appears as you type."))

    async def action_go_to(self) -> None:
        from screens.form.pick import Pick, among

        def go(choice: Choice) -> None:
            self.desk.to_form()
            self.form.go(self.form.places(choice.value)[0])

        await self.action_move(0)
        choices = [Choice(field.name, str(field.label)) for field in self.worksheet.visible]
        self.ask(Pick(_("Go to a field by its name"), among(choices)), go)

    def action_repeat(self) -> None:
        self._batch.repeat(self.desk)

    def action_keep(self) -> None:
        self.say(self._batch.keep(self.desk))

    def action_menu(self) -> None:
        from screens.form.pick import Menu

        choices = [
            Choice(key.key, _(key.description), key=key.key[-1])
            for key in _RECORD_KEYS
            if self.offers(key.action)
        ]
        choices += [
            Choice(binding.key, _(binding.description), label, " ")
            for label, binding, _node in self.keys(hidden_too=True)
            if binding.key in ("f3", "f6", "f7", "f8")
        ]
        self.ask(Menu(_("Record"), choices), lambda choice: self.action_press(choice.value))

    def _last(self) -> Stored:
        if self._batch.last is None:
            raise AsientoError(_("No record has been saved here yet."))
        return lookup.get(self.catalogue, self._batch.last.number)

    def _stored(self) -> Stored:
        """The record on the desk, or on a blank form the one just saved."""
        if self.desk.unsaved:
            raise AsientoError(_("Save this record first."))
        return lookup.get(self.catalogue, self.desk.editing.number) if self.desk.editing else self._last()

    async def _turn_to(self, desk: Desk) -> None:
        if self.desk.unsaved:
            self.app.notify(_("What you were typing is kept as a draft. Ctrl+O lists the drafts."))
        await self._drafter.in_turn(self._drafter.set_aside(self.desk).result)
        self.put(desk)

    async def action_last(self) -> None:
        await self._turn_to(self._batch.editing(self._last()))

    async def action_new(self) -> None:
        self._batch.worksheet = self._batch.worksheet or self.worksheet.name
        await self._turn_to(self._batch.blank())

    def action_clone(self) -> None:
        stored = self._stored()
        message = _("A new record like record {number}. Change what differs.").format(number=stored.number)
        self.put(self._batch.like(keyed.cloned(stored.record), stored.worksheet), message)

    def action_history(self) -> None:
        from screens.history.record import RecordHistoryScreen

        # History is worth reading with changes unsaved; a restore then meets them as any other save would.
        self._visit(RecordHistoryScreen((self.desk.editing or self._stored()).number))

    def action_copies(self) -> None:
        from screens.acquisitions.copies import CopiesScreen

        self._visit(CopiesScreen(self._stored().number))

    def _visit(self, screen: Screen[Any]) -> None:
        def back(_answer: object) -> None:
            editing = self.desk.editing
            current = lookup.find(self.catalogue, editing.number) if editing else None
            if current and current != editing and not self.desk.unsaved:
                self._batch.last = current
                self.put(self._batch.editing(current))
                self.redraw()

        self.app.push_screen(screen, back)

    async def action_fetch(self) -> None:
        from screens.remote.offers import copy_record

        def fetched(record: Record, server: str) -> None:
            self.desk.to_form()
            self.desk.form.show(record)
            self.desk.copied = record
            self.say(_("Copied from {server}. Ctrl+S saves it; Ctrl+Z undoes it.").format(server=server))

        await self.editor.leave()
        copy_record(self, await self.desk.record(), fetched)

    async def action_worksheet(self) -> None:
        from screens.form.pick import Pick, among

        def change(choice: Choice) -> None:
            self.say(self.desk.change_worksheet(choice.value))
            if self.desk.editing is None:
                self._batch.worksheet = choice.value.name

        await self.editor.leave()
        choices = [Choice(sheet, str(sheet.title)) for sheet in self.profile.worksheets_of()]
        self.ask(Pick(_("Change the worksheet"), among(choices)), change)

    def action_delete(self) -> None:
        from workstation.intake.saving import delete, deletion_question

        async def sure() -> None:
            await self._drafter.in_turn(lambda: delete(self.catalogue, stored))
            message = _("Record {number} was deleted. History can restore it.")
            self._saved(None, message.format(number=stored.number))

        stored = self.desk.editing or self._stored()
        self.confirm(deletion_question(self.catalogue, stored), sure)
