"""A code against its MARC code list."""

from workstation.checks.finding import Finding, Severity
from workstation.checks.wording import coded
from workstation.language import M_, N_, Message
from workstation.profile.codes import code_list

_LISTS = {
    "countries": N_("countries"),
    "languages": N_("languages"),
    "areas": N_("geographic areas"),
    "relators": N_("relators"),
}


def listed_form(name: str, text: str) -> str:
    """The current code that the text differs from only in case or padding; else empty."""
    code = text.strip().lower()
    entry = code_list(name).get(code.rstrip("-").ljust(7, "-") if name == "areas" else code)
    return entry.code if entry and not entry.obsolete else ""


def list_finding(name: str, code: str, tag: str, where: str | Message, severity: Severity) -> Finding | None:
    entry = code_list(name).get(code)
    if entry and not entry.obsolete:
        return None
    values = {"where": where, "found": coded(code), "list": Message(_LISTS.get(name, name))}
    if entry:
        message = M_(
            "{where}: {found} is obsolete; expected a current code from the list of {list}.", **values
        )
        return Finding("code-obsolete", "warning", tag, message)
    return Finding(
        "code-invalid",
        severity,
        tag,
        M_("{where}: found {found}; expected a code from the list of {list}.", **values),
    )
