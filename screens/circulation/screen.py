"""The circulation menu."""

from datetime import date
from functools import partial
from typing import Any

from screens.circulation.desk import DeskScreen
from screens.circulation.files import OfflinePreview
from screens.circulation.letters import LettersScreen
from screens.circulation.lists import ReadersReport, ReservationsScreen
from screens.circulation.readers import ReadersScreen
from screens.circulation.report import Report
from screens.circulation.rules import CalendarScreen, PoliciesScreen, settings_form
from screens.dialogs import AskFile
from screens.entering import Entering, Values, branch_box
from screens.form.boxes import one_of
from screens.form.editor import Box
from screens.lists.menu import MenuPage, Task
from workstation.access.rights import Right
from workstation.circulation import accounts, fines, statistics, tables
from workstation.language import N_, _, format_count


class CirculationScreen(MenuPage):
    HEADING = N_("Circulation")
    MANUAL = "circulation"

    def tasks(self) -> list[Task]:
        opening, catalogue = self.opening, self.catalogue

        def loans(title: str, only_overdue: bool) -> ReadersReport[accounts.Lent]:
            read = partial(accounts.loans_out, catalogue, only_overdue=only_overdue)
            return ReadersReport(title, read, tables.loans, lambda one: one.reader.card)

        debts = partial(
            ReadersReport,
            _("Fines"),
            partial(fines.debtors, catalogue),
            tables.debts,
            lambda one: one[0].card,
        )
        transit = partial(Report, _("In transit"), partial(accounts.in_transit, catalogue), tables.transits)
        log = partial(Report, _("Desk log"), partial(fines.desk_log, catalogue), tables.log)
        return [
            Task(_("Desk"), _("Lend, take back, renew, reserve"), opening(DeskScreen), rights=(Right.LEND,)),
            Task(
                _("Readers"), _("Enter, import, print cards"), opening(ReadersScreen), rights=(Right.READERS,)
            ),
            Task(
                _("Loans"),
                _("All that is out"),
                opening(partial(loans, _("Loans"), False)),
                rights=(Right.LEND, Right.READERS),
            ),
            Task(
                _("Overdue loans"),
                _("The oldest first"),
                opening(partial(loans, _("Overdue loans"), True)),
                rights=(Right.LEND, Right.READERS),
            ),
            Task(
                _("Reservations"),
                _("To fetch, waiting, not collected"),
                opening(partial(ReservationsScreen, catalogue)),
                rights=(Right.LEND, Right.READERS),
            ),
            Task(
                _("Letters to readers"),
                _("To print or e-mail"),
                opening(LettersScreen),
                rights=(Right.READERS,),
            ),
            Task(_("Fines"), _("Who owes what"), opening(debts), rights=(Right.READERS,)),
            Task(_("In transit"), _("Copies between branches"), opening(transit)),
            Task(_("Post offline loans"), _("From a spreadsheet"), self._ask_file, rights=(Right.OVERRULE,)),
            Task(_("Statistics"), _("Counts, most lent, never lent"), self._ask_period),
            Task(_("Desk log"), _("Overrulings, money, erasures"), opening(log), rights=(Right.HISTORY,)),
            Task(
                _("Loan policies"),
                _("Categories, periods, sanctions"),
                opening(PoliciesScreen),
                rights=(Right.SETTINGS,),
            ),
            Task(
                _("Closed days"),
                _("The calendar and public holidays"),
                opening(CalendarScreen),
                rights=(Right.SETTINGS,),
            ),
            Task(
                _("Settings"),
                _("Limits, cards, privacy"),
                lambda: self.ask(settings_form(catalogue), bool),
                rights=(Right.SETTINGS,),
            ),
        ]

    def on_mount(self) -> None:
        self.stand(" ")

    def listed(self) -> None:
        self.background(self._summary, self.stand, group="standing")

    def _summary(self) -> str:
        readers, out, late = accounts.totals(self.catalogue)
        if not readers:
            return _(
                "Add a reader, and the desk is ready: it lends for 14 days until you set another policy."
            )
        words = _("Readers: {readers}. On loan: {out}. Overdue: {late}.")
        return words.format(readers=format_count(readers), out=format_count(out), late=format_count(late))

    def _ask_file(self) -> None:
        question = _("Which file? Its columns are date, card and copy; a row with no card is a return.")
        self.ask(AskFile(question), lambda path: self.app.push_screen(OfflinePreview(path)))

    def _ask_period(self) -> None:
        def chosen(values: Values) -> Any:
            period = statistics.Period(
                values["first"].strip(), values["last"].strip(), values.get("branch", "")
            )
            period.bounds(self.catalogue)
            return partial(reports[values["report"]][1], self.catalogue, period)

        reports: dict[str, tuple[str, Any]] = {
            "counts": (_("By month, category, branch and class"), statistics.loans_listing),
            "days": (_("Day by day"), partial(statistics.loans_listing, groups=["day"])),
            "years": (_("Year by year"), partial(statistics.loans_listing, groups=["year"])),
            "most": (_("Most lent"), statistics.most_lent_listing),
            "never": (_("Never lent"), statistics.never_lent_listing),
        }
        boxes = [
            one_of("report", _("Listing"), [(name, label) for name, (label, _make) in reports.items()]),
            Box("first", _("First day"), f"{date.today().year}-01-01"),
            Box("last", _("Last day")),
            *branch_box(self.catalogue),
        ]
        self.ask(Entering(_("Loan statistics"), boxes, chosen), self.preview)
