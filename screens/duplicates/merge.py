"""Merging two records field by field."""

import asyncio
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import OptionList, Static

from screens.dialogs import Confirm, Inform
from screens.duplicates.ruling import RulingPage
from screens.page import STYLES
from screens.widgets.comparison import ColumnTitles, columns, field_content, reading_order
from screens.widgets.plain import plain
from workstation.intake import merging, queue
from workstation.language import N_, _
from workstation.matching.merge_plan import MergePlan, Side, propose
from workstation.profile.definitions import tag_name
from workstation.record.marc import Field
from workstation.record.text import printable
from workstation.store.held import Held
from workstation.store.stored import Stored

_MARGIN = 4


class MergeScreen(RulingPage[int | None]):
    """Answers with the change, or None if nothing was merged."""

    HEADING = N_("Merge")
    MANUAL = "duplicates"
    AUTO_FOCUS = "OptionList"
    CSS_PATH = STYLES / "duplicates.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Merge")),
        Binding("left", "choose('left')", N_("Choose"), key_display="← →", priority=True),
        Binding("right", "choose('right')", priority=True),
        Binding("space,enter", "next_choice", N_("Both or neither"), priority=True),
        Binding("v", "preview", N_("Result")),
        Binding("x", "swap", N_("Keep the other number")),
    ]

    def __init__(self, survivor: Stored, other: Stored | Held) -> None:
        super().__init__()
        self._survivor, self._other = survivor, other
        self._list = OptionList(compact=True)
        self._titles = ColumnTitles("", "", _MARGIN)
        self._note = Static(classes="note")
        self._propose()

    def _propose(self) -> None:
        plan = propose(self._survivor.record, self._other.record, arriving=isinstance(self._other, Held))
        self._plan = self._proposed = plan
        shown = [p for p in reading_order(plan.rows) if not plan.rows[p].same or p in plan.copy_rows]
        self._places = shown or [p for p, row in enumerate(plan.rows) if row.tag == "245"]

    def compose_body(self) -> ComposeResult:
        yield self._titles
        yield self._list
        yield self._note

    def on_resize(self) -> None:
        self._draw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "swap" or isinstance(self._other, Stored)

    def has_unsaved_work(self) -> bool:
        return self._plan != self._proposed

    def _draw(self) -> None:
        other = _("Held record")
        if isinstance(self._other, Stored):
            other = _("Record {number} goes").format(number=self._other.number)
        self._titles.show(_("Record {number} stays").format(number=self._survivor.number), other)
        line = self._list.highlighted or 0
        self._list.set_options([self._prompt(place) for place in self._places])
        self._list.highlighted = min(line, len(self._places) - 1)

    def _prompt(self, place: int) -> Content:
        row, side = self._plan.rows[place], self._plan.sides[place]

        def half(field: Field | None, other: Field | None, own: Side) -> Content:
            text = field_content(field, other)
            if field is None:
                return text
            if side in (own, "both"):
                return Content.assemble(("● ", "bold $success"), text)
            return Content.assemble("○ ", text.plain).stylize("dim")

        left, right = half(row.left, row.right, "left"), half(row.right, row.left, "right")
        return columns(Content(printable(row.tag)), left, right, self.size.width - 1, _MARGIN)

    @property
    def _place(self) -> int:
        return self._places[self._list.highlighted or 0]

    def on_option_list_option_highlighted(self) -> None:
        legend = _("● kept  ○ left out  Equal fields are kept and not listed. V shows the result.")
        if self._place in self._plan.copy_rows:
            legend = _("Copies always follow the record that stays.")
        tag = self._plan.rows[self._place].tag
        self._note.update(plain(f"{tag} {tag_name(tag)}\n{legend}"))

    def _adopt(self, plan: MergePlan) -> None:
        self._plan = plan
        self._list.replace_option_prompt_at_index(self._list.highlighted or 0, self._prompt(self._place))

    def action_choose(self, side: Side) -> None:
        """Choosing the side that has nothing leaves the field out."""
        left, right = self._plan.rows[self._place]
        self._adopt(
            self._plan.choosing(self._place, side if (left if side == "left" else right) else "neither")
        )

    def action_next_choice(self) -> None:
        options, now = self._plan.options(self._place), self._plan.sides[self._place]
        # The arrows choose a side, so from either side this goes straight to what they cannot reach.
        after = 1 if now == "left" and len(options) > 2 else options.index(now)
        self._adopt(self._plan.choosing(self._place, options[(after + 1) % len(options)]))

    def action_swap(self) -> None:
        if isinstance(self._other, Stored):
            self._survivor, self._other = self._other, self._survivor
            self._propose()
            self._draw()

    def action_preview(self) -> None:
        self.app.push_screen(Inform(str(self._plan.record())))

    def action_back(self) -> None:
        if self.has_unsaved_work():
            self.ask(Confirm(_("Leave without merging?")), lambda _yes: self._leave())
        else:
            self._leave()

    def _leave(self) -> None:
        self.dismiss(None)

    async def action_save(self) -> None:
        change = await asyncio.to_thread(self._commit)
        self.app.notify(_("Merged into record {number}.").format(number=self._survivor.number))
        self.dismiss(change)

    def _commit(self) -> int:
        if isinstance(self._other, Held):
            return queue.merge_held(self.catalogue, self._other.id, self._survivor, self._plan.record())
        return merging.merge(self.catalogue, self._survivor, self._other, self._plan.record())
