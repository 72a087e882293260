"""How a journal comes out, in a clerk's terms, with the twelve issues that would follow."""

from collections.abc import Callable
from itertools import islice, zip_longest
from typing import Any, ClassVar

from rich.cells import set_cell_size
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from screens.form.boxes import Boxes, one_of, tick
from screens.form.editor import Box
from screens.form.form import Form
from screens.page import Page
from screens.serials.asking import frequencies
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.numbering.designation import Designation
from workstation.numbering.pattern import FREQUENCIES
from workstation.numbering.prediction import issues_after
from workstation.numbering.wording import label, month_names
from workstation.serials.schedule import Schedule, first_issue

_SHOWN = 12


def _ticks(name: str, title: str, captions: dict[int, str], across: int) -> list[Box]:
    return [
        tick(f"{name}{key}", "" if at else title, caption)._replace(beside=bool(at % across), width=7)
        for at, (key, caption) in enumerate(captions.items())
    ]


class PatternScreen(Page[Any]):
    """`then` is given the issue in hand, and closes the page when it has done with it."""

    HEADING = N_("How it comes out")
    MANUAL = "serials"
    AUTO_FOCUS = "Form"
    DEFAULT_CSS = "PatternScreen #coming { height: 1fr; padding: 0 2; border-top: solid $panel; }"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save", N_("Save"))]

    def __init__(self, title: str, given: Schedule, then: Callable[[Page[Any], Designation], object]) -> None:
        super().__init__()
        self._title, self._then = title, then
        months = {at: name[:3] for at, name in enumerate(month_names(), 1)}
        days = dict(enumerate(_("Mon Tue Wed Thu Fri Sat Sun").split()))
        numbering = [("r", _("Start again in each volume")), ("c", _("Run on"))]
        starts = [
            ("0", _("As the numbers say")),
            *((str(at), name) for at, name in enumerate(month_names(), 1)),
        ]
        self.boxes = Boxes(
            one_of("frequency", _("Frequency"), frequencies(), given.frequency),
            Box("volume", _("In hand: volume"), given.volume, _("none"), width=7),
            Box("number", _("number"), given.number, _("none"), beside=True, width=9),
            Box("when", _("dated"), given.when, "2026-03", beside=True),
            Box("volume_caption", _("Volume is called"), given.volume_caption, width=7),
            Box("number_caption", _("number"), given.number_caption, beside=True, width=9),
            one_of("continuous", _("Numbers"), numbering, "c" if given.continuous else "r"),
            Box(
                "per_volume", _("To a volume"), str(given.per_volume or ""), _("a year's"), digits=4, width=11
            ),
            one_of("begins", _("which begins"), starts, str(given.begins))._replace(beside=True),
            *_ticks("omitted", _("No issue in"), months, 6),
            *_ticks("joined", _("Joined to the next"), months, 6),
            tick("double", _("A joined issue"), _("takes two numbers, as in 7/8")),
            *_ticks("idle_days", _("No issue on"), days, 4),
        )
        ticked = {
            f"{name}{key}": True
            for name in ("omitted", "joined", "idle_days")
            for key in getattr(given, name)
        }
        self.boxes.put(double=given.double, **ticked)
        self._form = Form(self.boxes, changed=self._show)
        self._opened = self.boxes.values

    def compose_body(self) -> ComposeResult:
        yield self._form
        yield Static(id="coming")

    def on_mount(self) -> None:
        self.set_heading(f"{_(self.HEADING)} · {self._title}")
        self._show()

    def _in_hand(self) -> Designation:
        values = self.boxes.values

        def ticked(name: str) -> set[int]:
            return {key for key in range(13) if values.get(f"{name}{key}")}

        texts = (
            values[name]
            for name in ("frequency", "volume", "number", "when", "volume_caption", "number_caption")
        )
        frequency, volume, number, when, volume_caption, number_caption = texts
        return first_issue(
            Schedule(
                frequency, volume, number, when, volume_caption, number_caption, values["continuous"] == "c",
                int(values["per_volume"] or 0), int(values["begins"]), ticked("omitted"), ticked("joined"),
                values["double"], ticked("idle_days"),
            )
        )  # fmt: skip

    def _show(self) -> None:
        yearly = FREQUENCIES[self.boxes["frequency"]][1]
        needless = {"omitted": yearly <= 1, "joined": not 1 < yearly <= 12, "idle": yearly != 365}
        needless["double"] = needless["joined"]
        hidden = tuple(name for name, unwanted in needless.items() if unwanted)
        self.boxes.show([name for name in self.boxes.values if not name.startswith(hidden)])
        self._form.redraw()
        try:
            first = self._in_hand()
            labels = [label(issue) for issue in islice(issues_after(first), _SHOWN)]
        except AsientoError as error:
            text = str(error)
        else:
            pairs = zip_longest(labels[: _SHOWN // 2], labels[_SHOWN // 2 :])
            lines = (f"  {set_cell_size(left, 36)} {set_cell_size(right, 36)}" for left, right in pairs)
            text = "\n".join([_("After {issue} come:").format(issue=label(first)), *lines])
        self.query_one("#coming", Static).update(plain(text))

    def has_unsaved_work(self) -> bool:
        return self.boxes.values != self._opened

    def action_back(self) -> None:
        if self.has_unsaved_work():
            self.confirm(_("Leave without saving?"), self.dismiss)
        else:
            self.dismiss()

    def action_save(self) -> None:
        first = self._in_hand()
        next(issues_after(first))
        self._then(self, first)
