"""A form drawn from any worksheet."""

from textual.app import ComposeResult

from screens.form.editor import Remark, Search
from screens.form.fields import Fields, row_of
from screens.form.keying import KeyingPage
from workstation.keying import typed
from workstation.language import _
from workstation.profile.worksheet import Values, Worksheet, WorksheetField
from workstation.settings.profile import load_profile


class FormPage[R](KeyingPage[R]):
    """Subclasses write `submit`. Without `values` the form starts from the worksheet's defaults."""

    form: Fields

    def __init__(
        self, worksheet: Worksheet | None, values: Values | None = None, *, heading: str = ""
    ) -> None:
        """A subclass that passes no worksheet writes `open`, and loads one there."""
        super().__init__()
        self._opening = worksheet, values
        self._heading = heading
        self._clean: Values = {}
        self._fault: tuple[Remark, ...] = ()
        self._before: Values | None = None

    def compose_body(self) -> ComposeResult:
        self.profile = load_profile(self.catalogue)
        self.open()
        yield from super().compose_body()

    def open(self) -> None:
        worksheet, values = self._opening
        self.load(values, worksheet)

    def on_mount(self) -> None:
        self.name_the_form()

    def name_the_form(self) -> None:
        """Write the title line."""
        self.set_heading(self._heading or str(self.worksheet.title))

    @property
    def worksheet(self) -> Worksheet:
        return self.form.worksheet

    @property
    def values(self) -> Values:
        return self.form.values

    def load(self, values: Values | None = None, worksheet: Worksheet | None = None) -> None:
        """Start afresh, with nothing unsaved and nothing to undo."""
        worksheet = worksheet or self.worksheet
        self._before = values
        if values is None:
            values = typed.starting_values(self.profile, worksheet)
        self.editor = self.form = Fields(self.catalogue, self.profile, worksheet, values, self.choices_for)
        self._clean = self.values

    def fault(self, name: str, message: str, occurrence: int = 0) -> None:
        """Put the cursor on a field, with what is wrong under it."""
        at = row_of(self.form.rows, name, occurrence)
        if at is None:
            self.say(message, "error")
        else:
            self._fault = (Remark("error", message),)
            self.form.amend(at, remarks=self._fault)
            self.form.place(at)
            self.say(_("Not saved. What you typed is all here."), "error")
        self.redraw()

    def choices_for(self, field: WorksheetField) -> Search | None:
        """A list of the subclass's own for this field, for F2 and for completion."""
        return None

    async def submit(self, values: Values) -> None:
        raise NotImplementedError

    async def passes_its_rules(self) -> bool:
        """Check every field, and put the cursor on the first that cannot stand."""
        form = self.form
        for at, row in enumerate(form.rows):
            # The last fault may have been put right in another field.
            if row.remarks and row.remarks is self._fault:
                form.amend(at, remarks=())
        accepted = await self.leave_row()
        if (objecting := await form.settle_others()) and accepted:
            form.place(objecting[0])
            accepted = False
        for problem in typed.problems(self.profile, self.worksheet, self.values, self._before):
            if problem.action == "reject":
                self.fault(problem.field, problem.message, problem.occurrence)
                return False
        if not accepted:
            self.say(_("Not saved yet: look at this field first."), "warning")
        return accepted

    async def action_save(self) -> None:
        if await self.passes_its_rules():
            await self.submit(self.values)

    def has_unsaved_work(self) -> bool:
        return self.values != self._clean

    def action_back(self) -> None:
        if self.has_unsaved_work():
            self.confirm(_("What you typed is not saved. Leave and lose it?"), self.leave)
        else:
            self.leave()

    def leave(self) -> None:
        self.dismiss()
