"""The authority file as a list that is searched as one types, and as a tree."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Input, Static, Tree
from textual.widgets.tree import TreeNode

from screens.authority import actions
from screens.authority.listing import ListPage, PanedPage
from screens.dialogs import Choose, Confirm
from screens.widgets.plain import plain
from workstation.authority import display
from workstation.authority.display import Line
from workstation.authority.references import linked, neighbours
from workstation.intake.headings import Done, delete_heading
from workstation.language import N_, _
from workstation.record.authority import KINDS, Authority
from workstation.store.authority import authorities

_READ_AT_ONCE = 400


class BrowseScreen(ListPage[Line]):
    HEADING = N_("Headings")
    EMPTY = N_("No heading here. Ctrl+N adds one.")
    AUTO_FOCUS = "Input"
    NEED_A_LINE = ("edit", "merge", "delete")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "edit", N_("Edit"), priority=True),
        Binding("ctrl+n", "add", N_("New")),
        Binding("ctrl+o", "merge", N_("Merge")),
        Binding("f2,ctrl+l", "file", N_("File")),
        Binding("ctrl+d", "delete", N_("Delete"), priority=True, show=False),
        Binding("up", "step(-1)"),
        Binding("down", "step(1)"),
        Binding("pageup", "step(-12)", priority=True),
        Binding("pagedown", "step(12)", priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.options.can_focus = False
        self._typed = Input(
            compact=True, placeholder=_("The first letters, or any words"), select_on_focus=False
        )
        self._kind = ""
        self._limit = _READ_AT_ONCE
        self._listed: str | None = None

    def compose_body(self) -> ComposeResult:
        with Horizontal(id="finding"):
            yield Static(plain(_("Search")))
            yield self._typed
        yield from self.compose_panes(self.options)

    def on_input_changed(self) -> None:
        self._limit = _READ_AT_ONCE
        self.reload()

    def _lines(self, typed: str) -> list[Line]:
        return list(display.browsed(self.catalogue, typed, self._kind, self._limit))

    def _show(self, typed: str, lines: list[Line]) -> None:
        self.fill(lines, None if typed == self._listed else 0)
        self._listed = typed

    def reload(self) -> None:
        typed = self._typed.value
        self.background(lambda: self._lines(typed), lambda lines: self._show(typed, lines), group="lines")

    def line(self, item: Line) -> Text:
        return plain(str(item), "italic" if item.use else "")

    def about(self, item: Line) -> Text:
        return actions.described(self.catalogue, authorities.get(self.catalogue, item.form.authority))

    def action_step(self, lines: int) -> None:
        if self.items:
            row = max(0, min((self.options.highlighted or 0) + lines, self.options.option_count - 1))
            self.options.highlighted = row
            if len(self.items) == self._limit and row > self._limit - 30:
                self._limit *= 2
                self.reload()

    def _authority(self) -> Authority:
        # A fast typist's Enter comes before the list has caught up.
        if (typed := self._typed.value) != self._listed:
            self._show(typed, self._lines(typed))
        return authorities.get(self.catalogue, self.current.form.authority if self.items else 0)

    def opened(self, item: Line) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        actions.edit(self, self._authority())

    def action_add(self) -> None:
        actions.add(self, self._kind, "" if self.items else self._typed.value)

    def action_merge(self) -> None:
        actions.merge(self, [self._authority()])

    def action_file(self) -> None:
        def chosen(kind: str | None) -> None:
            if kind is not None:
                self._kind, self._listed = kind, None
                self.set_heading(_(KINDS.get(kind, self.HEADING)))
                self.reload()

        self.app.push_screen(Choose(_("Show which file?"), actions.file_choices()), chosen)

    def action_delete(self) -> None:
        authority = self._authority()

        def answered(sure: bool | None) -> None:
            if sure:
                self.background(lambda: delete_heading(self.catalogue, authority), deleted)

        def deleted(done: Done) -> None:
            self.changed(done, _("Deleted."))

        question = _("Take “{heading}” out of the authority file? The records that use it do not change.")
        self.app.push_screen(Confirm(question.format(heading=authority.text)), answered)


class TreeScreen(PanedPage):
    HEADING = N_("Tree of headings")
    AUTO_FOCUS = "Tree"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("right", "unfold", N_("Open"), priority=True),
        Binding("left", "fold", N_("Close"), priority=True),
        Binding("enter", "edit", N_("Edit"), priority=True),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._tree: Tree[Authority] = Tree("")
        self._tree.show_root = False
        self._tree.guide_depth = 3
        self._open: set[int] = set()

    def compose_body(self) -> ComposeResult:
        yield from self.compose_panes(self._tree)

    def on_mount(self) -> None:
        self.reload()

    def reload(self) -> None:
        self._tree.clear()
        self._grow(self._tree.root)

    def _grow(self, node: TreeNode[Authority]) -> None:
        catalogue, parent = self.catalogue, node.data

        def below() -> list[tuple[Authority, bool]]:
            if parent:
                found = neighbours(catalogue, parent, "narrower")
            else:
                found = list(
                    authorities.several(catalogue, [f.authority for f in display.tops(catalogue, KINDS)])
                )
            return [(authority, bool(linked(catalogue, authority, "narrower"))) for authority in found]

        def grown(found: list[tuple[Authority, bool]]) -> None:
            node.remove_children()
            for authority, has_narrower in found:
                child = node.add(plain(authority.text), authority, allow_expand=has_narrower)
                # What was open before a change opens again, once: a loop in the file would never end.
                if authority.id in reopening:
                    child.expand()
            if parent is None:
                self._tree.cursor_line = max(self._tree.cursor_line, 0)
                self.on_tree_node_highlighted()

        above: TreeNode[Authority] | None = node
        reopening = set(self._open)
        while above and above.data:
            reopening.discard(above.data.id)
            above = above.parent
        self.background(below, grown)

    def on_tree_node_expanded(self, event: Tree.NodeExpanded[Authority]) -> None:
        if event.node.data:
            self._open.add(event.node.data.id)
            self._grow(event.node)

    def on_tree_node_collapsed(self, event: Tree.NodeCollapsed[Authority]) -> None:
        if event.node.data:
            self._open.discard(event.node.data.id)

    @property
    def _current(self) -> Authority | None:
        node = self._tree.get_node_at_line(max(self._tree.cursor_line, 0))
        return node.data if node else None

    def on_tree_node_highlighted(self) -> None:
        authority = self._current
        empty = _("No heading has a broader or narrower one yet.")
        self.describe(lambda: actions.described(self.catalogue, authority) if authority else plain(empty))

    def action_unfold(self) -> None:
        if (node := self._tree.cursor_node) and node.allow_expand:
            node.expand()

    def action_fold(self) -> None:
        if (node := self._tree.cursor_node) and node.is_expanded:
            node.collapse()
        elif node and node.parent and node.parent.data:
            self._tree.move_cursor(node.parent)

    def action_edit(self) -> None:
        if authority := self._current:
            actions.edit(self, authorities.get(self.catalogue, authority.id))
