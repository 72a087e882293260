"""The authority file as a list that is searched as one types, and as a tree."""

from functools import partial
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType

from screens.authority.page import AuthorityList, described, file_choices
from screens.dialogs import Choose
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.lists.rows import Cell
from screens.page import Rights
from screens.widgets.plain import plain
from workstation.access.rights import Right
from workstation.authority import display
from workstation.authority.display import Branch, Line
from workstation.intake.headings import delete_heading
from workstation.language import N_, _
from workstation.record.authority import KINDS, Authority

_READ_AHEAD = 400


class BrowseScreen(AuthorityList[Line]):
    HEADING = N_("Headings")
    EMPTY = N_("No heading here. Ctrl+N adds one.")
    NEED_A_ROW = ("edit", "merge", "delete")
    RIGHTS: ClassVar[Rights] = {
        **dict.fromkeys(("edit", "add", "merge"), Right.AUTHORITIES),
        "delete": Right.DELETE,
    }
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", N_("Edit"), priority=True),
        Binding("ctrl+n", "add", N_("New")),
        Binding("ctrl+o", "merge", N_("Merge")),
        Binding("f2,ctrl+l", "file", N_("File")),
        Binding("ctrl+d", "delete", N_("Delete"), priority=True, show=False),
    ]

    boxes: Boxes
    _kind = ""

    def make_boxes(self) -> Boxes:
        return Boxes(Box("sought", _("Search"), placeholder=_("The first letters, or any words")))

    def fetch(self) -> list[Line]:
        return list(display.browsed(self.catalogue, self.boxes["sought"], self._kind, self._limit))

    def reload(self, row: int | None = None) -> None:
        self._limit = (self.rows.cursor if row is None else row) + _READ_AHEAD
        super().reload(row)

    def action_move(self, key: str) -> None:
        super().action_move(key)
        if len(self.items) == self._limit and self.rows.cursor > self._limit - _READ_AHEAD // 4:
            self.reload()

    def cells(self, item: Line) -> list[Cell]:
        return [plain(str(item), "italic" if item.use else "")]

    def detail(self, item: Line) -> Text:
        return described(self.catalogue, display.get(self.catalogue, item.form.authority))

    @property
    def _authority(self) -> Authority:
        return display.get(self.catalogue, self.current.form.authority)

    def action_edit(self) -> None:
        self.edit(self._authority)

    def action_add(self) -> None:
        self.add(self._kind, "" if self.items else self.boxes["sought"])

    def action_merge(self) -> None:
        self.merge([self._authority])

    def action_file(self) -> None:
        def chosen(kind: str) -> None:
            self._kind = kind
            self.set_heading(_(KINDS.get(kind, self.HEADING)))
            self.reload(row=0)

        self.ask(Choose(_("Show which file?"), file_choices()), chosen)

    def action_delete(self) -> None:
        delete = partial(delete_heading, self.catalogue, self._authority)
        question = _("Take “{heading}” out of the authority file? The records that use it do not change.")
        self.confirm(
            question.format(heading=self._authority.text),
            lambda: self.change(delete, lambda done: self.changed(done, _("Deleted."))),
        )


class TreeScreen(AuthorityList[Branch]):
    HEADING = N_("Tree of headings")
    EMPTY = N_("No heading has a broader or narrower one yet.")
    SLOW = True
    NEED_A_ROW = ("unfold", "fold", "edit")
    RIGHTS: ClassVar[Rights] = {"edit": Right.AUTHORITIES}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right,space", "unfold", N_("Open"), key_display="→"),
        Binding("left", "fold", N_("Close")),
        Binding("enter", "edit", N_("Edit")),
    ]

    _unfolded: frozenset[tuple[int, ...]] = frozenset()

    def fetch(self) -> list[Branch]:
        return list(display.branches(self.catalogue, self._unfolded))

    def cells(self, item: Branch) -> list[Cell]:
        sign = "▼" if item.path in self._unfolded else "▶" if item.has_narrower else "─"
        return [f"{'  ' * (len(item.path) - 1)}{sign} {item.authority.text}"]

    def detail(self, item: Branch) -> Text:
        return described(self.catalogue, item.authority)

    def action_unfold(self) -> None:
        path, items, after = self.current.path, self.items, self.rows.cursor + 1
        if self.current.has_narrower and path not in self._unfolded:
            self._unfolded |= {path}
            self.background(
                lambda: list(display.branches(self.catalogue, self._unfolded, path)),
                lambda below: self.fill([*items[:after], *below, *items[after:]]),
                keys_wait=True,
            )

    def action_fold(self) -> None:
        path = self.current.path
        if path in self._unfolded:
            self._unfolded -= {path}
            self.fill([item for item in self.items if item.path[:-1][: len(path)] != path])
        elif len(path) > 1:
            self.go_to([item.path for item in self.items].index(path[:-1]))

    def action_edit(self) -> None:
        self.edit(display.get(self.catalogue, self.current.authority.id))
