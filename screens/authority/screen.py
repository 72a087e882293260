"""The menu of authority work."""

from datetime import date
from functools import partial
from pathlib import Path

from screens.authority.browse import BrowseScreen, TreeScreen
from screens.authority.changes import GlobalChangeScreen
from screens.authority.corrector import CorrectorScreen, FaultsScreen
from screens.authority.page import AuthorityList, file_choices
from screens.authority.queue import ProvisionalScreen
from screens.dialogs import Ask, AskFile, AskPath, Choose
from screens.lists.menu import MenuPage, Task
from workstation.access.rights import Right
from workstation.authority import policy
from workstation.intake.headings import Done
from workstation.language import N_, _, format_count
from workstation.progress import Progress
from workstation.record.authority import KINDS


class AuthorityScreen(MenuPage, AuthorityList[Task]):
    HEADING = N_("Authorities")

    def tasks(self) -> list[Task]:
        page = self.opening
        return [
            Task(_("Headings"), _("Find, edit, rename and merge"), page(BrowseScreen)),
            Task(_("Tree of headings"), _("Broader and narrower terms"), page(TreeScreen)),
            Task(
                _("New heading"),
                _("A descriptor, a name, a place, a series"),
                self.add,
                rights=(Right.AUTHORITIES,),
            ),
            Task(
                _("Provisional headings"),
                _("Establish, merge or reject"),
                page(ProvisionalScreen),
                rights=(Right.AUTHORITIES,),
            ),
            Task(
                _("Heading corrector"),
                _("Find misspelt headings in the records"),
                page(CorrectorScreen),
                rights=(Right.AUTHORITIES,),
            ),
            Task(_("Check the file"), _("Repeated forms, blind references, cycles"), page(FaultsScreen)),
            Task(
                _("Global changes"),
                _("Change a field in many records"),
                page(GlobalChangeScreen),
                rights=(Right.CHANGE,),
            ),
            Task(
                _("Import"),
                _("MARC, a list from a spreadsheet, SKOS"),
                self._ask_import,
                rights=(Right.AUTHORITIES,),
            ),
            Task(_("Export"), _("MARC or SKOS"), self._ask_export),
            Task(_("Print"), _("Thesaurus, index, report of changes"), self._ask_listing),
            Task(
                _("Strict or permissive"),
                _("Whether an unknown heading stops a record"),
                self._ask_policy,
                rights=(Right.AUTHORITIES,),
            ),
        ]

    def detail(self, item: Task) -> str:
        sizes, strict = policy.sizes(self.catalogue), policy.strict_files(self.catalogue)
        if not sizes and not strict:
            return _("The authority file is empty. Key a heading, import a list, or establish those in use.")
        lines = []
        for kind, name in KINDS.items():
            size = sum(count for (of, _thesaurus), count in sizes.items() if of == kind)
            lines.append(f"{_(name):20}{format_count(size):>9}  {_policy(kind in strict)}")
        return "\n".join(lines)

    def _ask_policy(self) -> None:
        strict = policy.strict_files(self.catalogue)

        def switch(kind: str) -> None:
            self.change(partial(policy.set_strict, self.catalogue, [kind], kind not in strict))

        question = _(
            "A strict file stops a record whose heading it lacks; a permissive one warns. Switch which?"
        )
        choices = [(f"{_(name):20}{_policy(kind in strict)}", kind) for kind, name in KINDS.items()]
        self.ask(Choose(question, choices), switch)

    def _ask_import(self) -> None:
        from workstation.intake.authority_files import Loaded, import_authorities, is_list

        def report(loaded: Loaded) -> None:
            if loaded.change:
                self.changed(Done(loaded.change, 0))
            self.inform("\n".join(map(str, [loaded, *loaded.assumptions, *loaded.remarks])))

        def load(path: Path, kind: str = "") -> None:
            job = partial(import_authorities, self.catalogue, path, kind=kind)
            self.with_progress(path.name, lambda progress: job(progress=progress), report)

        def ask_kind(path: Path, listed: bool) -> None:
            if listed:
                self.ask(Choose(_("What is it a list of?"), file_choices(every=False)), partial(load, path))
            else:
                load(path)

        self.ask(
            AskFile(_("The file to load: MARC authority records, a spreadsheet or SKOS.")),
            lambda path: self.background(partial(is_list, path), partial(ask_kind, path), keys_wait=True),
        )

    def _ask_export(self) -> None:
        from workstation.intake.authority_files import export_authorities

        def write(path: Path, progress: Progress) -> str:
            written = export_authorities(self.catalogue, path, progress=progress)
            return "\n".join([_("Written to {path}.").format(path=path), *written.report()])

        question = _(
            "The file to write. Its ending gives the format: .mrc, .xml or .mrk; .ttl or .rdf for SKOS."
        )
        self.ask(
            AskPath(question, _("authorities.mrc")),
            lambda path: self.with_progress(_("Exporting"), partial(write, path), self.inform),
        )

    def _ask_listing(self) -> None:
        from workstation.listings.products.thesaurus import STYLES, Scope, authority_listing

        def show(style: str, scope: Scope) -> None:
            self.preview(partial(authority_listing, self.catalogue, style, scope))

        def of_period(days: str) -> None:
            first, last, *_rest = [*days.split(), "", ""]
            show("changes", Scope(first_day=first, last_day=last))

        def chosen(style: str) -> None:
            if style == "changes":
                month = f"{date.today().replace(day=1)} {date.today()}"
                self.ask(Ask(_("The first day and the last:"), month, blank=True), of_period)
            else:
                self.ask(Choose(_("Of which file?"), file_choices()), lambda kind: show(style, Scope(kind)))

        self.ask(Choose(_("Print"), [(_(title), style) for style, title in STYLES.items()]), chosen)


def _policy(strict: bool) -> str:
    return _("strict") if strict else _("permissive")
