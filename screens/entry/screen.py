"""The entry screen: one record after another, and what can be done with the one on the desk."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from textual.binding import Binding, BindingType
from textual.screen import Screen

from screens.entry.desk import INVENTORY
from screens.entry.saving import SavingDesk
from screens.entry.worksheet import HOST
from screens.form.editor import Choice
from screens.form.ordered import Question
from workstation.errors import AsientoError
from workstation.keying import records as keyed
from workstation.keying.typed import starting_values
from workstation.language import N_, _
from workstation.profile.worksheet import Values, filled
from workstation.record import summary
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.stored import Stored

if TYPE_CHECKING:
    from workstation.intake.saving import Outcome

_RECORD_KEYS = [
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


class EntryScreen(SavingDesk):
    """`record` fills a new one beforehand; `commit` stands in for `intake.saving.save`, once.

    Answers the last record that was saved, if any.
    """

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f9,ctrl+o", "menu", N_("Menu")),
        Binding("f3,ctrl+r", "repeat", N_("Repeat this field from the last record"), show=False),
        Binding("f6,ctrl+k", "keep", N_("Keep this field for the next records"), show=False),
        *_RECORD_KEYS,
    ]

    def __init__(
        self,
        worksheet: str = "book",
        *,
        editing: Stored | None = None,
        record: Record | None = None,
        commit: "Callable[..., Outcome] | None" = None,
    ) -> None:
        super().__init__(editing)
        self.commit = commit
        self._asked = worksheet, record
        self._in_batch = editing is None
        self._batch_worksheet = worksheet
        self._last: Stored | None = None
        self._kept: set[str] = set()
        self._sticky: Values = {}

    def open(self) -> None:
        worksheet, record = self._asked
        self.start_drafting(offer=record is None)
        if self.editing:
            self.edit(self.editing)
            if record is not None:
                self.form.show(record)
        elif record is not None:
            self._begin_like(record, worksheet)
        else:
            self._begin_blank()

    def name_the_form(self) -> None:
        parts = [_("Tagged MARC") if self.in_tags else str(self.worksheet.title)]
        if self.editing:
            parts.append(_("record {number}").format(number=self.editing.number))
        else:
            parts.append(_("new record"))
            if self._last:
                parts.append(_("last saved: record {number}").format(number=self._last.number))
        self.set_heading(" · ".join(parts))

    def _begin_blank(self) -> None:
        worksheet = self.profile.worksheet(self._batch_worksheet)
        sticky = {name: texts for name, texts in self._sticky.items() if worksheet.has(name)}
        self.editing = None
        self.begin(worksheet, starting_values(self.profile, worksheet) | sticky)
        self.form.kept = self._kept
        for at, row in enumerate(self.form.rows):
            self.form.amend(at, proposed=bool(row.text))
        self.propose_inventory()
        self.form.place(0)
        self._clean = self.values

    def _begin_like(self, record: Record, worksheet: str) -> None:
        self.editing = None
        self.begin_with(record, keyed.worksheet_for(self.profile, record, worksheet))
        self._batch_worksheet = self.worksheet.name
        self.form.kept = self._kept
        if self.commit is None:
            self.propose_inventory()
        self._clean = self.values
        self.tell_unshown()

    def saved(self, stored: Stored, message: str) -> None:
        self._last = stored
        self.asiento.farewell = message
        if self.commit is not None:
            self.app.notify(message)
            self.leave()
            return
        in_tags, at = self.in_tags, self.editor.at
        if not self._in_batch:
            worksheet = self.worksheet
            self.editing = stored
            self.begin_with(stored.record, worksheet)
        else:
            if self.editing is None:
                values = keyed.values_of(self.worksheet, self.editor.recipe()()) if in_tags else self.values
                self._sticky = {name: filled(values, name) for name in self._with_link(self._kept)}
            self._begin_blank()
        if in_tags:
            self.to_tags(self.form.recipe()())
        if not self._in_batch:
            self.editor.place(at)
        self.name_the_form()
        self.say(message)

    def _with_link(self, names: set[str]) -> set[str]:
        return names | {"host_record"} if HOST in names and self.worksheet.has("host_record") else names

    def _field_to_carry(self) -> str:
        if self.in_tags:
            raise AsientoError(_("This works on the worksheet. F4 goes back to it."))
        if self.form.row.name == INVENTORY:
            raise AsientoError(_("An inventory number belongs to one copy."))
        return self.form.row.name

    def action_repeat(self) -> None:
        name = self._field_to_carry()
        last = self._last or lookup.find(self.catalogue, lookup.last_number(self.catalogue))
        values = keyed.values_of(self.worksheet, last.record) if last else {}
        if not filled(values, name):
            raise AsientoError(_("The last record has nothing in this field."))
        self.form.remember()
        for carried in self._with_link({name}):
            self.form.put(carried, filled(values, carried))

    def action_keep(self) -> None:
        name, label = self._field_to_carry(), self.form.row.label
        self._kept ^= {name}
        if name in self._kept:
            self.say(
                _("{field} (=) will be kept for the next records. F6 again lets it go.").format(field=label)
            )
        else:
            self.say(_("{field} will not be kept.").format(field=label))

    def action_back(self) -> None:
        if not self.close_positions():
            super().action_back()

    def leave(self) -> None:
        self.drafter.write(None)
        self.drafter.paused = True
        self.dismiss(self._last)

    def action_menu(self) -> None:
        from screens.form.pick import Menu

        choices = [Choice(key.key, _(key.description), key=key.key[-1]) for key in _RECORD_KEYS]
        choices += [
            Choice(binding.key, _(binding.description), label, " ")
            for label, binding, _node in self.keys(hidden_too=True)
            if binding.key in ("f3", "f6", "f7", "f8")
        ]
        self.ask(Menu(_("Record"), choices), lambda choice: self.action_press(choice.value))

    def _stored(self) -> Stored:
        """The record on the desk, or on a blank form the one just saved."""
        if self.has_unsaved_work():
            raise AsientoError(_("Save this record first."))
        if stored := self.editing or self._last:
            return lookup.get(self.catalogue, stored.number)
        raise AsientoError(_("No record has been saved here yet."))

    async def action_last(self) -> None:
        if self._last is None:
            raise AsientoError(_("No record has been saved here yet."))
        stored = lookup.get(self.catalogue, self._last.number)
        await self._clear_desk()
        self.edit(stored)
        self.name_the_form()

    async def _clear_desk(self) -> None:
        if self.has_unsaved_work():
            self.app.notify(_("What you were typing is kept as a draft. Ctrl+O lists the drafts."))
        await self.set_aside()
        self.commit = None

    async def action_new(self) -> None:
        await self._clear_desk()
        if not self._in_batch:
            self._batch_worksheet, self._in_batch = self.worksheet.name, True
        self._begin_blank()
        self.name_the_form()

    def action_clone(self) -> None:
        stored = self._stored()
        self._in_batch = True
        self._begin_like(keyed.cloned(stored.record), stored.worksheet)
        self.name_the_form()
        self.say(_("A new record like record {number}. Change what differs.").format(number=stored.number))

    def action_drafts(self) -> None:
        if self.commit is not None:
            raise AsientoError(_("Save this record first."))
        self.list_drafts()

    def action_history(self) -> None:
        from screens.history.record import RecordHistoryScreen

        # History is worth reading with changes unsaved; a restore then meets them as any other save would.
        self._visit(RecordHistoryScreen((self.editing or self._stored()).number))

    def action_copies(self) -> None:
        from screens.acquisitions.copies import CopiesScreen

        self._visit(CopiesScreen(self._stored().number))

    def _visit(self, screen: Screen[Any]) -> None:
        def back(_answer: object) -> None:
            current = lookup.find(self.catalogue, self.editing.number) if self.editing else None
            if current and current != self.editing and not self.has_unsaved_work():
                self._last = current
                self.edit(current)
                self.name_the_form()
                self.redraw()

        self.app.push_screen(screen, back)

    async def action_fetch(self) -> None:
        from screens.exchange.sru import CopyCataloguingScreen

        await self.editor.leave()
        ours = await self.record()

        def fetched(record: Record) -> None:
            if self.in_tags:
                self.to_form()
            self.form.show(record)
            self.say(_("The record was copied, and your copies kept. Ctrl+Z undoes it; Ctrl+S saves."))

        self.ask(CopyCataloguingScreen(ours), fetched)

    async def action_worksheet(self) -> None:
        from screens.form.pick import Pick, among

        await self.editor.leave()
        choices = [Choice(sheet.name, str(sheet.title)) for sheet in self.profile.worksheets_of()]
        self.ask(
            Pick(_("Change the worksheet"), among(choices)), lambda choice: self._change_to(choice.value)
        )

    def _change_to(self, name: str) -> None:
        if self.in_tags:
            self.to_form()
        self.change_worksheet(self.profile.worksheet(name))
        if self.editing is None:
            self._batch_worksheet = name
        self.name_the_form()

    def action_delete(self) -> None:
        stored = self.editing or self._stored()
        question = _("Delete record {number}, “{title}”, with its copies? History can restore it.")
        question = question.format(number=stored.number, title=summary.title(stored.record))
        self.ask(Question(question), lambda _yes: self._delete(stored))

    async def _delete(self, stored: Stored) -> None:
        from workstation.intake.saving import delete

        await self.drafter.in_turn(lambda: delete(self.catalogue, stored))
        message = _("Record {number} was deleted. History can restore it.").format(number=stored.number)
        self._last, self.asiento.farewell = None, message
        if self._in_batch:
            self._begin_blank()
            self.name_the_form()
            self.say(message)
        else:
            self.app.notify(message)
            self.leave()
