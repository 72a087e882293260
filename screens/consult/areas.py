"""Class areas beside their subjects. Answers the search for a subject within its area."""

from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.widgets import Static

from screens.consult.page import ConsultPage
from screens.dialogs import Ask
from screens.lists.inset import InsetList
from screens.page import Rights
from screens.widgets.plain import plain
from workstation.access.rights import Right
from workstation.language import N_, _, format_count
from workstation.search import areas
from workstation.search.areas import Area, AreaSubject
from workstation.store.query import Heading, Query, all_of

_MOST_SUBJECTS = 500


class AreasScreen(ConsultPage[Query]):
    HEADING = N_("Subjects by class area")
    RIGHTS: ClassVar[Rights] = {"revise": Right.SETTINGS, "remove": Right.SETTINGS}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("a", "revise(False)", N_("Add an area")),
        Binding("e", "revise(True)", N_("Edit")),
        Binding("delete", "remove", N_("Remove")),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._areas = InsetList("areas", entered=self._open_area, wraps=True)
        self._subjects = InsetList(
            "subjects", entered=lambda: self.dismiss(self._searches[self._subjects.cursor])
        )
        self._table: list[Area] = []
        self._searches: list[Query] = []

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return not (self.catalogue.read_only and action in ("revise", "remove"))

    def compose_body(self) -> ComposeResult:
        yield Static(id="standing")
        with Horizontal(id="panes"):
            yield self._areas
            yield self._subjects

    def on_mount(self) -> None:
        self._list_areas()

    def _say(self, text: str) -> None:
        self.query_one("#standing", Static).update(plain(text))

    def _list_areas(self, _changed: None = None) -> None:
        self._table = areas.areas(self.catalogue)
        self._areas.fill([f"{area.name} ({', '.join(area.prefixes)})"] for area in self._table)
        self._subjects.fill([])
        self.set_focus(self._areas)
        self._say(_("Enter lists an area's subjects, the most characteristic first."))

    @property
    def _area(self) -> Area | None:
        return self._table[self._areas.cursor] if self._table else None

    def _open_area(self) -> None:
        area = self._table[self._areas.cursor]
        self._say(_("Searching…"))
        self.background(
            partial(areas.subjects, self.catalogue, area),
            partial(self._list_subjects, area),
            group="area",
            keys_wait=True,
        )

    def _list_subjects(self, area: Area, subjects: list[AreaSubject]) -> None:
        shown = subjects[:_MOST_SUBJECTS]
        self._searches = [all_of([Heading("subject", s.text), areas.area_query(area)]) for s in shown]
        self._subjects.fill([f"{format_count(s.in_area):>5}  {s.text}"] for s in shown)
        self._subjects.go_to(0)
        if not shown:
            self._say(_("No record with subjects has a class number in {area}.").format(area=area.name))
            return
        standing = _("{area}: {shown} of {count} subjects")
        self._say(standing.format(area=area.name, shown=len(shown), count=format_count(len(subjects))))
        self.set_focus(self._subjects)

    def action_back(self) -> None:
        if self.focused is self._subjects:
            self.set_focus(self._areas)
        else:
            self.dismiss()

    def action_revise(self, existing: bool) -> None:
        area = (self._area if existing else None) or Area("", ())

        def ask_prefixes(name: str) -> None:
            question = _("Beginnings of its class numbers, separated by commas: 61, R, QP")
            self.ask(Ask(question, ", ".join(area.prefixes)), lambda typed: self._put(name, typed, area.name))

        self.ask(Ask(_("Name of the area"), area.name), ask_prefixes)

    def action_remove(self) -> None:
        if area := self._area:
            question = _("Remove the area {area}? No record is changed.").format(area=area.name)
            self.confirm(question, lambda: self._put(area.name, "", area.name))

    def _put(self, name: str, prefixes: str, replacing: str) -> None:
        self.background(
            partial(areas.set_area, self.catalogue, name, prefixes, replacing),
            self._list_areas,
            group="area",
            keys_wait=True,
        )
