"""Findings in words: for the terminal, and as a listing."""

from collections.abc import Iterable, Iterator

from workstation.checks.finding import Finding
from workstation.checks.sheet import SEVERITIES, finding_text
from workstation.intake.checking import Checked, Checking, Kind, Survey
from workstation.language import _, format_count
from workstation.listings.model import Block, Column, Entry, Heading, Listing, Paragraph, Step, Table
from workstation.record import summary

_TITLE_SHOWN = 60


def record_line(checked: Checked) -> str:
    title = summary.title(checked.record)
    shown = title if len(title) <= _TITLE_SHOWN else f"{title[: _TITLE_SHOWN - 1]}…"
    return " · ".join(filter(None, [str(checked.position), summary.control_number(checked.record), shown]))


def finding_line(finding: Finding) -> str:
    return f"{finding_text(finding)} [{finding.code}]"


def survey_line(survey: Survey) -> str:
    return _(
        "Records: {records}, with findings: {faulty}. Errors: {error}, warnings: {warning}, notes: {note}."
    ).format(
        records=format_count(survey.records),
        faulty=format_count(survey.with_findings),
        **{severity: format_count(survey.count(severity)) for severity in SEVERITIES},
    )


def kind_rows(kinds: Iterable[Kind]) -> tuple[list[Column], list[list[str]]]:
    columns = [
        Column(_("Findings"), "right"),
        *map(Column, (_("Severity"), _("Tag"), _("Code"), _("For example"))),
    ]
    return columns, [
        [
            format_count(kind.count),
            _(SEVERITIES[kind.severity]),
            kind.tag,
            kind.code,
            str(kind.examples[0][1].message) if kind.examples else "",
        ]
        for kind in kinds
    ]


def findings_listing(source: str, checking: Checking) -> Listing:
    def blocks() -> Iterator[Block]:
        survey = Survey(most_examples=1)
        for each, standing in checking:
            survey.add(each)
            yield Step(*standing)
            if each.findings:
                yield Heading(record_line(each), 2)
                yield from (Entry(finding_line(found), found.tag, 5, close=True) for found in each.findings)
        yield Paragraph(survey_line(survey))
        columns, rows = kind_rows(survey.kinds)
        yield Table(columns[:-1], [row[:-1] for row in rows])

    return Listing(_("Findings"), blocks(), source)
