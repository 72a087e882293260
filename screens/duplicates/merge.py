"""Merging two records field by field."""

import asyncio
from collections.abc import Sequence
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.content import Content

from screens.lists.page import ListPage
from screens.lists.rows import Table
from screens.widgets.comparison import field_content, reading_order
from workstation.intake import merging, queue
from workstation.intake.queue import Held
from workstation.language import N_, _
from workstation.listings.model import Column
from workstation.matching.merge_plan import Side, propose
from workstation.profile.definitions import tag_name
from workstation.record.marc import Field
from workstation.store.stored import Stored


class MergeScreen(ListPage[int]):
    """It lists places of the plan's rows. Answers with the change, or None if nothing was merged."""

    HEADING = N_("Merge")
    MANUAL = "duplicates"
    PANE = 2
    WRAPS = True
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Merge")),
        Binding("left", "choose('left')", N_("Choose"), key_display="← →"),
        Binding("right", "choose('right')"),
        Binding("space,enter", "next_choice", N_("Both or neither")),
        Binding("v", "preview", N_("Result")),
        Binding("x", "swap", N_("Keep the other number")),
    ]

    def __init__(self, survivor: Stored, other: Stored | Held) -> None:
        super().__init__()
        self._survivor, self._other = survivor, other
        self._propose()

    def _propose(self) -> None:
        arriving = isinstance(self._other, Held)
        self._plan = self._proposed = propose(self._survivor.record, self._other.record, arriving=arriving)

    def reload(self, row: int | None = None) -> None:
        plan = self._plan
        shown = [p for p in reading_order(plan.rows) if not plan.rows[p].same or p in plan.copy_rows]
        self.fill(shown or [p for p, fields in enumerate(plan.rows) if fields.tag == "245"])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return (
            isinstance(self._other, Stored) if action == "swap" else super().check_action(action, parameters)
        )

    def has_unsaved_work(self) -> bool:
        return self._plan != self._proposed

    def table(self, items: Sequence[int]) -> Table:
        other = _("Held record")
        if isinstance(self._other, Stored):
            other = _("Record {number} goes").format(number=self._other.number)
        stays = _("Record {number} stays").format(number=self._survivor.number)
        return [Column(""), Column(stays), Column(other)], [self.cells(place) for place in items]

    def cells(self, item: int) -> tuple[str, Content, Content]:
        row, side = self._plan.rows[item], self._plan.sides[item]

        def half(field: Field | None, other: Field | None, own: Side) -> Content:
            text = field_content(field, other)
            if field is None:
                return text
            if side in (own, "both"):
                return Content.assemble(("● ", "bold $success"), text)
            return Content.assemble("○ ", text.plain).stylize("dim")

        return row.tag, half(row.left, row.right, "left"), half(row.right, row.left, "right")

    def detail(self, item: int) -> str:
        legend = _("● kept  ○ left out  Equal fields are kept and not listed. V shows the result.")
        if item in self._plan.copy_rows:
            legend = _("Copies always follow the record that stays.")
        tag = self._plan.rows[item].tag
        return f"{tag} {tag_name(tag)}\n{legend}"

    def _choose(self, side: Side) -> None:
        self._plan = self._plan.choosing(self.current, side)
        self.reload()

    def action_choose(self, side: Side) -> None:
        """Choosing the side that has nothing leaves the field out."""
        left, right = self._plan.rows[self.current]
        self._choose(side if (left if side == "left" else right) else "neither")

    def action_next_choice(self) -> None:
        options, now = self._plan.options(self.current), self._plan.sides[self.current]
        # The arrows choose a side, so from either side this goes straight to what they cannot reach.
        after = 1 if now == "left" and len(options) > 2 else options.index(now)
        self._choose(options[(after + 1) % len(options)])

    def action_swap(self) -> None:
        if isinstance(self._other, Stored):
            self._survivor, self._other = self._other, self._survivor
            self._propose()
            self.reload()

    def action_preview(self) -> None:
        self.inform(str(self._plan.record()))

    def action_back(self) -> None:
        if self.has_unsaved_work():
            self.confirm(_("Leave without merging?"), self.dismiss)
        else:
            self.dismiss()

    async def action_save(self) -> None:
        if warning := merging.warning(self._survivor.record, self._other.record):
            self.confirm(f"{warning} {_('Merge them all the same?')}", self._merge)
        else:
            await self._merge()

    async def _merge(self) -> None:
        change = await asyncio.to_thread(self._commit)
        self.app.notify(_("Merged into record {number}.").format(number=self._survivor.number))
        self.dismiss(change)

    def _commit(self) -> int:
        if isinstance(self._other, Held):
            return queue.merge_held(self.catalogue, self._other.id, self._survivor, self._plan.record())
        return merging.merge(self.catalogue, self._survivor, self._other, self._plan.record())
