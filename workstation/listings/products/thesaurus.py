"""The authority file in print: thesaurus, alphabetical index, hierarchy, coded records, report of changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from workstation.authority import display
from workstation.authority.references import USABLE
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import (
    Block,
    Column,
    Entry,
    Heading,
    Letter,
    Listing,
    Preformatted,
    Span,
    Step,
    Table,
)
from workstation.record.authority import KINDS, STATUSES, Authority, thesaurus_name
from workstation.store.authority import authorities, authority_forms
from workstation.store.authority.authority_forms import Filed
from workstation.store.catalogue import Catalogue

STYLES = {
    "thesaurus": N_("Thesaurus"),
    "index": N_("Alphabetical index of headings"),
    "tree": N_("Hierarchy of headings"),
    "coded": N_("Authority records in MARC"),
    "changes": N_("Changes to the authority file"),
}


@dataclass(frozen=True, slots=True)
class Scope:
    kind: str = ""
    thesaurus: str | None = None
    first_day: str = ""
    last_day: str = ""

    @property
    def kinds(self) -> list[str]:
        return [self.kind] if self.kind else list(KINDS)

    def holds(self, heading: Filed | Authority) -> bool:
        return self.kind in ("", heading.kind) and self.thesaurus in (None, heading.thesaurus)

    def __str__(self) -> str:
        named = "" if self.thesaurus is None else thesaurus_name(self.thesaurus)
        period = f"{self.first_day} – {self.last_day}".strip() if self.first_day or self.last_day else ""
        return " · ".join(filter(None, (_(KINDS[self.kind]) if self.kind else "", named, period)))


def authority_listing(catalogue: Catalogue, style: str, scope: Scope) -> Listing:
    if style not in STYLES:
        raise AsientoError(
            _("“{value}” is not one of: {names}.").format(value=style, names=", ".join(STYLES))
        )
    for day in filter(None, (scope.first_day, scope.last_day)):
        _require_day(day)
    blocks = {"tree": _hierarchy, "coded": _coded, "changes": _changes}.get(style)
    return Listing(
        _(STYLES[style]),
        blocks(catalogue, scope) if blocks else _alphabetical(catalogue, scope, style == "thesaurus"),
        str(scope),
        columns=1 if style in ("coded", "changes") else 2,
    )


def _require_day(day: str) -> None:
    try:
        if date.fromisoformat(day).isoformat() == day:
            return
    except ValueError:
        pass
    raise AsientoError(_("{day} is not a day. Write it as 2025-03-31.").format(day=day))


def _alphabetical(catalogue: Catalogue, scope: Scope, with_references: bool) -> Iterator[Block]:
    total, done, letter = authorities.count(catalogue), 0, ""
    forms = authority_forms.in_filing_order(catalogue, scope.kinds)
    wanted = (form for form in forms if scope.holds(form) and form.status in USABLE)
    for filing, group in groupby(wanted, lambda form: form.filing):
        if (initial := _initial(filing)) != letter:
            yield Letter(letter := initial)
        meanings: dict[str, set[str]] = {}
        for form in group:
            if form.relation != "heading":
                meanings.setdefault(form.text, set()).add(
                    authority_forms.heading(catalogue, form.authority).text
                )
                continue
            done += 1
            yield Step(done, total)
            name = [Span(form.text, "bold"), Span(_qualifier(form, scope))]
            yield Entry(name, guide=form.text, close=not with_references)
            if with_references:
                yield from _references(catalogue, authorities.get(catalogue, form.authority))
        for text, headings in meanings.items():
            yield Entry(Span(text, "italic"), guide=text, close=not with_references)
            for heading in sorted(headings):
                yield Entry(Span(heading, "bold"), _("USE"), 4, indent=2, close=True)


def _initial(filing: str) -> str:
    return "Ñ" if filing.startswith("n~") else "0-9" if filing[:1].isdigit() else filing[:1].upper()


def _qualifier(form: Filed, scope: Scope) -> str:
    marks = [_(STATUSES[form.status])] if form.status != "established" else []
    marks += [_("subdivision")] if form.kind == "subdivision" and not scope.kind else []
    marks += [form.thesaurus] if form.thesaurus and scope.thesaurus is None else []
    return f" [{', '.join(marks)}]" if marks else ""


def _references(catalogue: Catalogue, authority: Authority) -> Iterator[Block]:
    for name, texts in display.parts(catalogue, authority).items():
        for place, text in enumerate(texts):
            yield Entry(text, "" if place else _(display.LABELS[name][0]), 4, indent=2, close=True)


def _hierarchy(catalogue: Catalogue, scope: Scope) -> Iterator[Block]:
    for top in display.tops(catalogue, scope.kinds, scope.thesaurus):
        for depth, authority in display.descent(catalogue, authorities.get(catalogue, top.authority)):
            name = Span(". " * depth + authority.text, "plain" if depth else "bold")
            yield Entry(name, guide=top.text, close=bool(depth))


def _coded(catalogue: Catalogue, scope: Scope) -> Iterator[Block]:
    for form in filter(scope.holds, authority_forms.in_filing_order(catalogue, scope.kinds, ["heading"])):
        yield Heading(form.text, 2)
        yield Preformatted(str(authorities.get(catalogue, form.authority).record))


def _changes(catalogue: Catalogue, scope: Scope) -> Iterator[Block]:
    def rows(had: bool, has: bool) -> Iterator[list[str]]:
        for at, operator, before, after in authorities.log(catalogue, scope.first_day, scope.last_day):
            heading = after or before
            if heading and (bool(before), bool(after)) == (had, has) and scope.holds(heading):
                what = _difference(before, after) if before and after else _(STATUSES[heading.status])
                yield [at[:10], operator, heading.text, what]

    columns = [Column(_("Date")), Column(_("Operator")), Column(_("Heading")), Column(_("Details"))]
    for title, had, has in (
        (_("Additions"), False, True),
        (_("Changes"), True, True),
        (_("Deletions"), True, False),
    ):
        yield Heading(title)
        yield Table(columns, rows(had, has)) if next(rows(had, has), None) else Entry(_("None."))


def _difference(before: Authority, after: Authority) -> str:
    said = [_("was {heading}").format(heading=before.text)] if before.text != after.text else []
    said += [_(STATUSES[after.status])] if before.status != after.status else []
    for relation, (symbol, _name) in display.LABELS.items():
        old, new = ((a.notes if relation == "scope" else a.texts(relation)) for a in (before, after))
        said += [f"+{_(symbol)} {text}" for text in new if text not in old]
        said += [f"-{_(symbol)} {text}" for text in old if text not in new]
    return "; ".join(said) or _("other fields")
