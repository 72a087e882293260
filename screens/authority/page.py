"""What the lists of authority work share: how a heading is described, and what can be done to one."""

from collections.abc import Sequence
from functools import partial
from textwrap import shorten

from rich.text import Text

from screens.authority.form import AuthorityForm, heading_choices
from screens.authority.preview import MovePreview
from screens.dialogs import Choose
from screens.form.editor import Choice
from screens.form.pick import Pick
from screens.lists.page import TALL, ListPage
from screens.widgets.plain import plain
from workstation.authority import display, queue
from workstation.intake.headings import Done, merge_headings
from workstation.intake.rewriting import undo
from workstation.language import _, format_count, ngettext
from workstation.record import summary
from workstation.record.authority import KINDS, Authority
from workstation.search import lookup
from workstation.store.catalogue import Catalogue

TITLES = 12
"""How many of the records that use a heading are named."""


def described(catalogue: Catalogue, authority: Authority) -> Text:
    uses = queue.use_count(catalogue, authority.heading.key)
    used = ngettext("{count} use", "{count} uses", uses).format(count=format_count(uses))
    standing = display.standing(authority) + ("" if authority.kind == "subdivision" else f" · {used}")
    lines = [plain(authority.text, "bold"), plain(standing, "dim")]
    for name, texts in display.parts(catalogue, authority).items():
        lines.append(Text.assemble(plain(f"{_(display.LABELS[name][1])}: ", "dim"), plain("; ".join(texts))))
    return Text("\n").join(lines)


def titles(catalogue: Catalogue, numbers: Sequence[int]) -> list[Text]:
    found = lookup.several(catalogue, numbers)
    return [
        plain(f"{each.number:>6}  {shorten(summary.title(each.record), 68, placeholder='…')}")
        for each in found
    ]


def file_choices(*, every: bool = True) -> list[tuple[str, str]]:
    return [(_("All files"), "")] * every + [(_(name), kind) for kind, name in KINDS.items()]


class AuthorityList[T](ListPage[T]):
    MANUAL = "authorities"
    PANE = TALL

    def changed(self, done: Done, said: str = "") -> None:
        self.undoable(partial(undo, self.catalogue, done.change), long=True)
        said = said or (str(done) if done.records else _("Saved."))
        self.app.clear_notifications()
        self.notify(f"{said} {_('Ctrl+Z undoes it.')}", timeout=4)
        self.reload()

    def edit(self, authority: Authority) -> None:
        self.ask(AuthorityForm(self.catalogue, authority.kind, authority), self.changed)

    def add(self, kind: str = "", text: str = "") -> None:
        if kind:
            self.ask(AuthorityForm(self.catalogue, kind, text=text), self.changed)
        else:
            self.ask(Choose(_("In which file?"), file_choices(every=False)), partial(self.add, text=text))

    def merge(self, losers: Sequence[Authority], suggested: Sequence[str] = ()) -> None:
        """Ask for the heading that stays: one of those suggested, or any on file."""
        catalogue = self.catalogue

        def search(typed: str) -> list[Choice]:
            first = [] if typed.strip() else [Choice(text, text, _("suggested")) for text in suggested]
            return [*first, *heading_choices(catalogue, "", lambda line: line.form.authority, typed)]

        def survivor(chosen: int | str) -> Authority:
            if isinstance(chosen, int):
                return display.get(catalogue, chosen)
            return queue.survivor_named(catalogue, chosen, losers[0])

        def picked(choice: Choice) -> None:
            self.background(partial(survivor, choice.value), partial(self._merge, losers), keys_wait=True)

        self.ask(Pick(_("Merge {heading} into:").format(heading=display.several(losers)), search), picked)

    def _merge(self, headings: Sequence[Authority], survivor: Authority) -> None:
        losers = [heading for heading in headings if heading != survivor] or headings
        what = _("Merge {old} → {new}").format(old=display.several(losers), new=survivor.text)
        merge = partial(merge_headings, self.catalogue, losers, survivor)
        self.ask(MovePreview(what, losers, survivor, merge), self.changed)
