"""What can be done to a heading from any list, and how one is described."""

from collections.abc import Sequence
from functools import partial
from textwrap import shorten

from rich.text import Text

from screens.authority.form import AuthorityForm, heading_choices
from screens.authority.listing import PanedPage
from screens.authority.preview import MovePreview
from screens.dialogs import Choose
from screens.form.editor import Choice
from screens.form.pick import Pick
from screens.widgets.plain import plain
from workstation.authority import display, queue
from workstation.intake.headings import Done, merge_headings
from workstation.language import _, format_count, ngettext
from workstation.progress import Progress
from workstation.record import summary
from workstation.record.authority import KINDS, Authority
from workstation.search import lookup
from workstation.store.authority import authorities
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


def edit(page: PanedPage, authority: Authority) -> None:
    page.app.push_screen(AuthorityForm(page.catalogue, authority.kind, authority), page.changed)


def add(page: PanedPage, kind: str = "", text: str = "") -> None:
    def key(kind: str | None) -> None:
        if kind:
            page.app.push_screen(AuthorityForm(page.catalogue, kind, text=text), page.changed)

    if kind:
        key(kind)
    else:
        page.app.push_screen(
            Choose(_("In which file?"), [(_(name), each) for each, name in KINDS.items()]), key
        )


def file_choices() -> list[tuple[str, str]]:
    return [(_("All files"), ""), *((_(name), kind) for kind, name in KINDS.items())]


def merge(page: PanedPage, losers: Sequence[Authority], suggested: Sequence[str] = ()) -> None:
    """Ask for the heading that stays: one of those suggested, or any on file."""
    catalogue = page.catalogue

    def search(typed: str) -> list[Choice]:
        first = [] if typed.strip() else [Choice(text, text, _("suggested")) for text in suggested]
        return [*first, *heading_choices(catalogue, "", lambda line: line.form.authority, typed)]

    def survivor(chosen: int | str) -> Authority:
        if isinstance(chosen, int):
            return authorities.get(catalogue, chosen)
        return queue.survivor_named(catalogue, chosen, losers[0])

    def picked(choice: Choice | None) -> None:
        if choice:
            page.background(partial(survivor, choice.value), partial(merge_into, page, losers))

    page.app.push_screen(
        Pick(_("Merge {heading} into:").format(heading=display.several(losers)), search), picked
    )


def merge_into(page: PanedPage, headings: Sequence[Authority], survivor: Authority) -> None:
    losers = [heading for heading in headings if heading != survivor] or headings

    def work(everywhere: bool, progress: Progress) -> Done:
        return merge_headings(page.catalogue, losers, survivor, everywhere=everywhere, progress=progress)

    what = _("Merge {old} → {new}").format(old=display.several(losers), new=survivor.text)
    page.app.push_screen(MovePreview(what, losers, survivor, work), page.changed)
