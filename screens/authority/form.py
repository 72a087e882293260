"""Keying an authority record."""

import asyncio
from collections.abc import Callable
from functools import partial

from screens.authority.preview import MovePreview
from screens.form.editor import Choice, Search
from screens.form.page import FormPage
from workstation.authority import display, worksheets
from workstation.authority.display import Line
from workstation.authority.editing import InconsistentError
from workstation.authority.worksheets import Keyed
from workstation.intake.headings import Done, rehearse_heading, save_heading
from workstation.language import _
from workstation.profile.worksheet import Values, WorksheetField
from workstation.record.authority import KINDS, Authority, thesaurus_name
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue

_OFFERED = 50


def heading_choices(
    catalogue: Catalogue, kind: str, value: Callable[[Line], object], typed: str
) -> list[Choice]:
    return [
        Choice(value(line), str(line), f"{_(KINDS[line.form.kind])} · {thesaurus_name(line.form.thesaurus)}")
        for line in display.browsed(catalogue, typed, kind, _OFFERED)
    ]


class AuthorityForm(FormPage[Done | None]):
    """`opened` may be a heading that records use and the file lacks: saving establishes it."""

    MANUAL = "authorities"

    def __init__(
        self, catalogue: Catalogue, kind: str, opened: Authority | None = None, text: str = ""
    ) -> None:
        worksheet = load_profile(catalogue).worksheet(worksheets.worksheet_name(kind))
        values = worksheets.values_of(catalogue, opened) if opened else {"heading": [text]}
        if not (opened and opened.id):
            values["status"] = ["established"]
        super().__init__(worksheet, values, heading=f"{_('Authorities')} · {worksheet.title}")
        self._kind, self._opened = kind, opened

    def choices_for(self, field: WorksheetField) -> Search | None:
        kind = {"authorities": "", "subdivisions": "subdivision"}.get(field.choices)
        return (
            None
            if kind is None
            else partial(heading_choices, self.catalogue, kind, lambda line: line.use or line.form.text)
        )

    async def submit(self, values: Values) -> None:
        if self._opened:
            keyed = await asyncio.to_thread(worksheets.edited, self.catalogue, self._opened, values)
        else:
            keyed = Keyed(worksheets.authority_of(self._kind, values), [])
        await self._save(keyed, distinct=False)

    async def _save(self, keyed: Keyed, distinct: bool) -> None:
        new, opened, catalogue = keyed.authority, self._opened, self.catalogue
        save = partial(save_heading, catalogue, new, opened, unlinked=keyed.unlinked, distinct=distinct)
        try:
            if opened is None or opened.heading.field == new.heading.field:
                self.dismiss(await asyncio.to_thread(save))
                return
            await asyncio.to_thread(rehearse_heading, catalogue, new, opened, keyed.unlinked, distinct)
        except InconsistentError as error:
            self._refused(error, keyed)
            return
        what = _("Rename {old} → {new}").format(old=opened.text, new=new.text)
        self.ask(MovePreview(what, [opened], new, save), self.leave_with)

    def _refused(self, error: InconsistentError, keyed: Keyed) -> None:
        if error.fault.code == "nearly-twice":
            self.confirm(
                f"{error} {_('Is this a different word?')}", lambda: self._save(keyed, distinct=True)
            )
        elif form := error.fault.form:
            texts = self.values.get(form.relation, [])
            self.fault(form.relation, str(error), texts.index(form.text) if form.text in texts else 0)
        else:
            self.fault("heading", str(error))
