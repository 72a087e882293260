"""The menu of authority work."""

from collections.abc import Callable
from datetime import date
from functools import partial
from pathlib import Path
from typing import NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.screen import Screen

from screens.authority import actions
from screens.authority.browse import BrowseScreen, TreeScreen
from screens.authority.changes import GlobalChangeScreen
from screens.authority.checking import CorrectorScreen, FaultsScreen
from screens.authority.listing import ListPage
from screens.authority.queue import ProvisionalScreen
from screens.dialogs import Ask, AskPath, Choose, Inform
from screens.widgets.plain import plain
from workstation.intake.headings import Done
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.record.authority import KINDS
from workstation.store.authority import authorities, authority_forms
from workstation.typed_paths import typed_path


class Task(NamedTuple):
    title: str
    about: str
    start: Callable[[], object]


class AuthorityScreen(ListPage[Task]):
    HEADING = N_("Authorities")

    def compose_body(self) -> ComposeResult:
        yield from self.compose_panes(self.options)

    def on_screen_resume(self) -> None:
        self.reload()

    def reload(self) -> None:
        def page(make: Callable[[], Screen[None]]) -> Callable[[], object]:
            return lambda: self.app.push_screen(make())

        self.fill(
            [
                Task(_("Headings"), _("Find, edit, rename and merge"), page(BrowseScreen)),
                Task(_("Tree of headings"), _("Broader and narrower terms"), page(TreeScreen)),
                Task(
                    _("New heading"), _("A descriptor, a name, a place, a series"), partial(actions.add, self)
                ),
                Task(_("Provisional headings"), _("Establish, merge or reject"), page(ProvisionalScreen)),
                Task(
                    _("Heading corrector"), _("Find misspelt headings in the records"), page(CorrectorScreen)
                ),
                Task(_("Check the file"), _("Repeated forms, blind references, cycles"), page(FaultsScreen)),
                Task(_("Global changes"), _("Change a field in many records"), page(GlobalChangeScreen)),
                Task(_("Import"), _("MARC, a list from a spreadsheet, SKOS"), self._ask_import),
                Task(_("Export"), _("MARC or SKOS"), self._ask_export),
                Task(_("Print"), _("Thesaurus, index, report of changes"), self._ask_listing),
                Task(
                    _("Strict or permissive"),
                    _("Whether an unknown heading stops a record"),
                    self._ask_policy,
                ),
            ]
        )

    def line(self, item: Task) -> Text:
        return Text.assemble(plain(f"{item.title:32}"), plain(item.about, "dim"))

    def about(self, item: Task) -> Text:
        sizes, strict = authority_forms.sizes(self.catalogue), authorities.strict_files(self.catalogue)
        if not sizes and not strict:
            return plain(
                _("The authority file is empty. Key a heading, import a list, or establish those in use.")
            )
        lines = []
        for kind, name in KINDS.items():
            size = sum(count for (of, _thesaurus), count in sizes.items() if of == kind)
            lines.append(f"{_(name):20}{format_count(size):>9}  {_policy(kind in strict)}")
        return plain("\n".join(lines))

    def opened(self, item: Task) -> None:
        item.start()

    def _ask_policy(self) -> None:
        strict = authorities.strict_files(self.catalogue)

        def switch(kind: str | None) -> None:
            if kind:
                change = partial(authorities.set_strict, self.catalogue, [kind], kind not in strict)
                self.background(change, lambda _result: self.reload())

        question = _(
            "A strict file stops a record whose heading it lacks; a permissive one warns. Switch which?"
        )
        choices = [(f"{_(name):20}{_policy(kind in strict)}", kind) for kind, name in KINDS.items()]
        self.app.push_screen(Choose(question, choices), switch)

    def _ask_import(self) -> None:
        from workstation.intake.authority_files import Loaded, import_authorities, is_list

        def report(loaded: Loaded) -> None:
            self.changed(Done(loaded.change or 0, 0))
            self.app.push_screen(Inform("\n".join(map(str, [loaded, *loaded.assumptions, *loaded.remarks]))))

        def load(path: Path, kind: str | None) -> None:
            def job(progress: Progress) -> Loaded:
                return import_authorities(self.catalogue, path, kind=kind or "", progress=progress)

            if kind is not None:
                self.work(path.name, job, report)

        def ask_kind(path: Path, listed: bool) -> None:
            if listed:
                choices = [(_(name), kind) for kind, name in KINDS.items()]
                self.app.push_screen(Choose(_("What is it a list of?"), choices), partial(load, path))
            else:
                load(path, "")

        def named(name: str | None) -> None:
            if name:
                path = typed_path(name)
                self.background(partial(is_list, path), partial(ask_kind, path))

        self.app.push_screen(
            Ask(_("The file to load: MARC authority records, a spreadsheet or SKOS.")), named
        )

    def _ask_export(self) -> None:
        from workstation.intake.authority_files import export_authorities

        def write(path: Path | None) -> None:
            def job(progress: Progress) -> str:
                written = export_authorities(self.catalogue, path, progress=progress)
                return "\n".join([_("Written to {path}.").format(path=path), *written.report()])

            if path:
                self.work(_("Exporting"), job, lambda said: self.app.push_screen(Inform(said)))

        question = _(
            "The file to write. Its ending gives the format: .mrc, .xml or .mrk; .ttl or .rdf for SKOS."
        )
        self.app.push_screen(AskPath(question, _("authorities.mrc")), write)

    def _ask_listing(self) -> None:
        from workstation.listings.products.thesaurus import STYLES, Scope, authority_listing

        def show(style: str, scope: Scope) -> None:
            self.preview(partial(authority_listing, self.catalogue, style, scope))

        def of_file(style: str, kind: str | None) -> None:
            if kind is not None:
                show(style, Scope(kind))

        def of_period(days: str | None) -> None:
            if days is not None:
                first, last, *_rest = [*days.split(), "", ""]
                show("changes", Scope(first_day=first, last_day=last))

        def chosen(style: str | None) -> None:
            if style == "changes":
                month = f"{date.today().replace(day=1)} {date.today()}"
                self.app.push_screen(Ask(_("The first day and the last:"), month, blank=True), of_period)
            elif style:
                self.app.push_screen(
                    Choose(_("Of which file?"), actions.file_choices()), partial(of_file, style)
                )

        self.app.push_screen(
            Choose(_("Print"), [(_(title), style) for style, title in STYLES.items()]), chosen
        )


def _policy(strict: bool) -> str:
    return _("strict") if strict else _("permissive")
