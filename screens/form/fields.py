"""The rows of a worksheet: one for each occurrence of each field."""

import asyncio
from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import NamedTuple

from screens.form.editor import Choice, Editor, Lookup, Remark, Row, Search
from screens.form.line import pasted_lines
from workstation.checks.finding import Severity
from workstation.keying import typed
from workstation.language import _, format_count
from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, Worksheet, WorksheetField, filled
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue

_ROLES = ("author", "subject", "series", "publisher", "place", "journal")
_OFFERED = 6
_LISTED = 200
_SEVERITIES: dict[str, Severity] = {
    "accept": "note", "warn": "warning", "confirm": "warning", "reject": "error",
}  # fmt: skip


class Behind(NamedTuple):
    worksheet: Worksheet
    hidden: Values
    original: Record | None = None
    """The record that the values were read from, which keeps what the worksheet does not show."""


def row_of(rows: Sequence[Row], name: str, occurrence: int = 0) -> int | None:
    """Blank rows are not occurrences, but a field that is missing is found at its blank row."""
    places = [at for at, row in enumerate(rows) if row.name == name]
    places = [at for at in places if rows[at].text.strip()] or places[:1]
    return places[min(occurrence, len(places) - 1)] if places else None


class Fields(Editor):
    behind: Behind

    def __init__(
        self,
        catalogue: Catalogue,
        profile: Profile,
        worksheet: Worksheet,
        values: Values,
        own_choices: Callable[[WorksheetField], Search | None],
    ) -> None:
        self.catalogue, self.profile = catalogue, profile
        self.kept: Collection[str] = ()
        """The fields marked as staying for the next record."""
        self._own_choices = own_choices
        self._proposing = self._chosen = ""
        super().__init__(*self._laid_out(worksheet, values, None))

    @property
    def worksheet(self) -> Worksheet:
        return self.behind.worksheet

    @property
    def field(self) -> WorksheetField:
        return self.worksheet.field(self.row.name)

    @property
    def values(self) -> Values:
        values: Values = {field.name: [] for field in self.worksheet.visible}
        for row in self.rows:
            if row.text.strip():
                values[row.name].append(row.text)
        return values | self.behind.hidden

    def places(self, name: str) -> list[int]:
        return [at for at, row in enumerate(self.rows) if row.name == name]

    def _laid_out(
        self, worksheet: Worksheet, values: Values, original: Record | None
    ) -> tuple[list[Row], Behind]:
        rows = [
            row for field in worksheet.visible for row in self._rows_of(field, values.get(field.name, []))
        ]
        hidden = {field.name: filled(values, field.name) for field in worksheet.fields if field.hidden}
        return rows, Behind(worksheet, hidden, original)

    def _rows_of(self, field: WorksheetField, texts: Sequence[str]) -> list[Row]:
        return [
            Row(
                field.name,
                str(field.label),
                text,
                typed.settle(self.profile, field, text).shown if text and field.lookup else "",
                # A code is keyed anew, never added to.
                proposed=bool(field.lookup and text),
            )
            for text in [text for text in texts if text.strip()] or [""]
        ]

    def fill(self, worksheet: Worksheet, values: Values, original: Record | None = None) -> None:
        """Replace everything, staying in the same field."""
        name = self.row.name
        occurrence = self.places(name).index(self.at)
        proposed = {(row.name, row.text) for row in self.rows if row.proposed}
        rows, self.behind = self._laid_out(worksheet, values, original)
        self.rows = [row._replace(proposed=True) if (row.name, row.text) in proposed else row for row in rows]
        self.changes += 1
        self.place(row_of(self.rows, name, occurrence) or 0)

    def put(self, name: str, texts: Sequence[str], proposed: bool = False) -> None:
        """Replace the occurrences of one field."""
        field = self.worksheet.field(name)
        self.changes += 1
        if field.hidden:
            self.behind = self.behind._replace(hidden=self.behind.hidden | {name: list(texts)})
            return
        places = self.places(name)
        rows = [row._replace(proposed=row.proposed or proposed) for row in self._rows_of(field, texts)]
        self.rows[places[0] : places[-1] + 1] = rows
        if self.at in places:
            self.place(places[0] + len(rows) - 1)
        elif self.at > places[-1]:
            self.at += len(rows) - len(places)

    def labels(self) -> list[str]:
        required = {field.name for field in self.worksheet.fields if field.required}
        labels, previous, occurrence = [], "", 0
        for row in self.rows:
            occurrence = occurrence + 1 if row.name == previous else 1
            marks = ("*" if row.name in required else "") + ("=" if row.name in self.kept else "")
            labels.append(row.label + marks if occurrence == 1 else f"  {occurrence}")
            previous = row.name
        return labels

    def hint(self) -> str:
        return str(self.field.hint)

    def idle_actions(self) -> tuple[str, ...]:
        field = self.field
        listed = field.lookup or field.heading or field.choices or field.complete
        return (() if listed else ("lookup",)) + (() if field.repeatable else ("add",))

    def help(self, level: int) -> str:
        from workstation.profile.help import field_help

        return field_help(self.profile, self.field, level)

    def refusal(self, text: str) -> str:
        return typed.refusal(self.profile, self.field, text)

    def is_spare(self) -> bool:
        return len(self.places(self.row.name)) > 1

    async def settle(self, at: int) -> bool:
        row = self.rows[at]
        field = self.worksheet.field(row.name)
        accepted = True
        if row.text.strip():
            result = typed.settle(self.profile, field, row.text)
            remarks = (Remark(_SEVERITIES[result.action], result.message),) if result.message else ()
            accepted = result.action in ("accept", "warn")
            if result.action == "confirm" and field.lookup and row.text == self._chosen:
                accepted, remarks = True, ()
            elif result.action == "confirm":
                remarks = (Remark("warning", f"{result.message} {_('Enter again confirms it.')}"),)
            self.amend(at, text=result.value, shown=result.shown, remarks=remarks)
            if field.lookup:
                near = () if accepted else tuple(self._codes(field, row.text)[:_OFFERED])
                if not accepted and (meant := typed.mistaken_country(self.profile, field, row.text)):
                    near = tuple(self._codes(field, code)[0] for code in (meant, result.value))
                elif result.action != "reject":
                    near = ()
                self.amend(at, proposed=True, alternatives=near)
                self.place(self.at)
            if field.heading and accepted:
                accepted = await self._resolve(at, field.heading)
        self.notes = self.rows[at].notes
        return accepted

    async def _resolve(self, at: int, tag: str) -> bool:
        from screens.form.headings import resolved

        row = self.rows[at]
        text, aside = typed.parted(self.profile, self.worksheet.field(row.name), row.text)
        proposing, self._proposing = self._proposing == row.text, ""
        changes, accepted = await asyncio.to_thread(resolved, self.catalogue, text, aside, tag, proposing)
        if not changes.get("remarks"):
            changes.pop("remarks", None)
        self.amend(at, **changes)
        return accepted

    def take(self, choice: Choice) -> None:
        from screens.form.headings import Proposal

        super().take(choice._replace(value=str(choice.value)))
        self._chosen = str(choice.value)
        self._proposing = choice.value if isinstance(choice.value, Proposal) else ""

    def paste(self, pasted: str) -> None:
        """A list pasted into a field of names, codes or numbers gives one occurrence a line."""
        field, lines = self.field, pasted_lines(pasted)
        listed = field.heading or field.lookup or field.type != "text" or field.marc.startswith("copy")
        listed = listed or field.form == "items"
        if field.occurrences or not listed or len(lines) < 2:
            super().paste(pasted)
            return
        super().paste(lines[0])
        after = self.at + 1
        self.rows[after:after] = [
            Row(self.row.name, self.row.label, line, settled=False) for line in lines[1:]
        ]
        self.place(self.at + len(lines) - 1)

    def add(self) -> str:
        field = self.field
        if not field.repeatable:
            return _("{field} cannot be repeated.").format(field=field.label)
        if len(self.places(field.name)) == field.occurrences:
            return _("{field} takes at most {count}.").format(field=field.label, count=field.occurrences)
        if self.row.text.strip():
            self.remember()
            self.rows.insert(self.at + 1, Row(field.name, self.row.label))
            self.place(self.at + 1)
        return ""

    def remove(self) -> str:
        places = self.places(self.row.name)
        if len(places) == 1:
            return super().remove()
        self.remember()
        del self.rows[self.at]
        self.place(min(self.at, places[-2]))
        return ""

    def shift(self, step: int) -> str:
        if self.at + step not in self.places(self.row.name):
            return _("Only the occurrences of one field can change places.")
        self.swap(step)
        return ""

    def completions(self) -> Callable[[], Sequence[Choice]] | None:
        search, text = self._search(self.field, _OFFERED), self.row.text.strip()
        if search is None or len(text) < 2:
            return None
        return lambda: _worth_offering(search(text)[:_OFFERED], text)

    def lookup(self) -> Lookup | None:
        search = self._search(self.field, _LISTED)
        query = "" if self.row.settled and self.field.lookup else self.row.text
        return Lookup(self.row.label, search, query) if search else None

    def _search(self, field: WorksheetField, limit: int) -> Search | None:
        if own := self._own_choices(field):
            return own
        if field.lookup:
            return partial(self._codes, field)
        if field.heading:
            return partial(self._headings, field, limit)
        if field.complete in _ROLES:
            return partial(self._in_use, field.complete, limit)
        return None

    def _codes(self, field: WorksheetField, query: str) -> list[Choice]:
        found = typed.choices(self.profile, field, query)
        width = min(max((len(choice.value) for choice in found), default=0), 14)
        return [Choice(c.value, f"{c.value:{width}}  {c.name}", c.other_names) for c in found]

    def _headings(self, field: WorksheetField, limit: int, query: str) -> list[Choice]:
        from screens.form.headings import heading_choices

        found = heading_choices(self.catalogue, query, field.heading, limit)
        return found if query.strip() else self._in_use(field.complete, limit, "")

    def _in_use(self, role: str, limit: int, query: str) -> list[Choice]:
        from workstation.authority.validation import in_use

        found = in_use(self.catalogue, role, query, limit)
        return [Choice(text, text, format_count(uses)) for text, uses in found]


def _worth_offering(choices: Sequence[Choice], text: str) -> Sequence[Choice]:
    return () if [choice.label for choice in choices] == [text] else choices
