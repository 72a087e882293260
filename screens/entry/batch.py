"""Records keyed one after another, and what each hands on to the next."""

from screens.entry.desk import Commit, Desk
from screens.entry.worksheet import HOST, INVENTORY, RecordFields
from workstation.errors import AsientoError
from workstation.keying.typed import starting_values
from workstation.language import _
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet, filled
from workstation.record.marc import Record
from workstation.search import lookup
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored
lazy from workstation.keying import records as keyed


class Batch:
    """It lays out each desk. `worksheet` is that of the next record; with none, a saved one stays open."""

    def __init__(self, catalogue: Catalogue, profile: Profile, worksheet: str) -> None:
        self._catalogue, self._profile, self.worksheet = catalogue, profile, worksheet
        self.last: Stored | None = None
        self.model: Record | None = None
        """What each new record begins as, while its worksheet is the one in use."""
        self._kept: set[str] = set()
        self._carried: Values = {}

    def form(self, worksheet: Worksheet, record: Record | None = None) -> RecordFields:
        values = keyed.values_of(worksheet, record) if record else starting_values(self._profile, worksheet)
        return RecordFields(self._catalogue, self._profile, worksheet, values, record)

    def blank(self, commit: Commit | None = None) -> Desk:
        if self.model and (sheet := keyed.worksheet_for(self._profile, self.model)).name == self.worksheet:
            return self.like(
                keyed.make_record(self._profile, sheet, self._carried, self.model), self.worksheet
            )
        form = self.form(self._profile.worksheet(self.worksheet))
        form.fill(form.worksheet, form.values | self._carried)
        form.rows = [row._replace(proposed=bool(row.text)) for row in form.rows]
        return self._new(form, commit)

    def like(self, record: Record, worksheet: str, commit: Commit | None = None) -> Desk:
        form = self.form(keyed.worksheet_for(self._profile, record, worksheet), record)
        form.assistant.adopt("responsibility")
        return self._new(form, commit)

    def _new(self, form: RecordFields, commit: Commit | None) -> Desk:
        self.worksheet, form.kept = form.worksheet.name, self._kept
        if commit is None and form.worksheet.has(INVENTORY) and not form.values[INVENTORY]:
            form.put(INVENTORY, [lookup.next_inventory(self._catalogue)], proposed=True)
        if self._carried or form.behind.original:
            form.follow(*(() if form.behind.original else self._carried))
        form.place(0)
        return Desk(form, commit=commit)

    def editing(self, stored: Stored, worksheet: str = "") -> Desk:
        sheet = keyed.worksheet_for(self._profile, stored.record, worksheet or stored.worksheet)
        form = self.form(sheet, stored.record)
        if stored.worksheet:
            form.point_out_slips()
        return Desk(form, stored)

    def after(self, desk: Desk, stored: Stored) -> Desk:
        """The desk that follows one whose record is now saved."""
        if self.worksheet and desk.editing is None:
            values = desk.draft().values
            self._carried = {name: filled(values, name) for name in _with_link(desk, self._kept)}
        following = self.blank() if self.worksheet else self.editing(stored, desk.form.worksheet.name)
        if desk.in_tags:
            following.to_tags(following.form.recipe()())
        if not self.worksheet:
            following.editor.place(desk.editor.at)
        return following

    def repeat(self, desk: Desk) -> None:
        name = _field_to_carry(desk)
        last = self.last or lookup.find(self._catalogue, lookup.last_number(self._catalogue))
        values = keyed.values_of(desk.form.worksheet, last.record) if last else {}
        if not filled(values, name):
            raise AsientoError(_("The last record has nothing in this field."))
        desk.form.remember()
        for carried in _with_link(desk, {name}):
            desk.form.put(carried, filled(values, carried))
        desk.form.assistant.ruled_on(name)
        desk.form.follow(name)

    def keep(self, desk: Desk) -> str:
        self._kept ^= {_field_to_carry(desk)}
        kept = _("{field} (=) will be kept for the next records. F6 again lets it go.")
        said = kept if desk.form.row.name in self._kept else _("{field} will not be kept.")
        return said.format(field=desk.form.row.label)


def _with_link(desk: Desk, names: set[str]) -> set[str]:
    return names | {"host_record"} if HOST in names and desk.form.worksheet.has("host_record") else names


def _field_to_carry(desk: Desk) -> str:
    if desk.in_tags:
        raise AsientoError(_("This works on the worksheet. F4 goes back to it."))
    if desk.form.row.name == INVENTORY:
        raise AsientoError(_("An inventory number belongs to one copy."))
    return desk.form.row.name
