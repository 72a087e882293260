"""The library's own field rules, applied to a whole record however it was keyed."""

from workstation.checks.finding import Finding
from workstation.keying.records import occurrences_of, worksheet_for
from workstation.keying.typed import Objection, form_objections, objections
from workstation.language import M_
from workstation.profile.library import Profile
from workstation.profile.places import place_of
from workstation.profile.worksheet import WorksheetField
from workstation.record.marc import Record

# MARC's own checks speak of these, and allow a cataloguer more than a form allows a clerk.
_LEFT_TO_CHECKS = ("advice", "check-digit", "code")
_MARC_TYPES = ("year", "isbn", "issn", "doi", "url")


def profile_findings(profile: Profile, record: Record, worksheet: str = "") -> list[Finding]:
    sheet = worksheet_for(profile, record, worksheet)
    read = occurrences_of(sheet, record)
    values = {name: [found.text for found in occurrences] for name, occurrences in read.items()}
    findings = []
    for field in sheet.fields:
        if not field.marc:
            continue
        for name, objection in form_objections(sheet, field, values):
            if not (objection.rule == "required" and field.marc == "245 $a"):
                findings.append(_finding(sheet.field(name), objection, None))
        for found in read[field.name]:
            entry = profile.lookup(field.lookup).find(found.text) if field.lookup else None
            for objection in objections(profile, field, found.text, entry):
                if objection.action != "accept" and not _left_to_checks(field, objection):
                    message = M_("{label}: {fault}", label=str(field.label), fault=objection.message)
                    findings.append(
                        _finding(field, objection._replace(message=message), found.place, found.code)
                    )
    return findings


def _left_to_checks(field: WorksheetField, objection: Objection) -> bool:
    return objection.rule in _LEFT_TO_CHECKS or (objection.rule == "type" and field.type in _MARC_TYPES)


def _finding(field: WorksheetField, objection: Objection, place: int | None, code: str = "") -> Finding:
    where = place_of(field.marc)
    return Finding(
        f"profile-{objection.rule}",
        "error" if objection.action == "reject" else "warning",
        where.tag if where else "",
        objection.message,
        place,
        code or getattr(where, "code", ""),
        getattr(where, "start", None),
    )
