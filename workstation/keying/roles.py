"""What a person or a body did, typed beside the name: `Rabassa, Gregory ; translator`."""

import re
from functools import cache

from workstation.profile.library import Profile
from workstation.profile.worksheet import Values, WorksheetField, filled
from workstation.record.marc import Field
from workstation.record.text import fold, printable, trim
lazy from workstation.keying.punctuation import field_of, parts_of, set_texts
lazy from workstation.keying.terms import listed
lazy from workstation.profile.codes import code_list

WITH_ROLES = ("person", "contributor", "body")
AUTHORSHIP = ("aut", "cre", "dis", "joint author", "coautor")
_ABBREVIATED = {
    "ed": "edt", "eds": "edt", "comp": "com", "comps": "com", "tr": "trl", "trad": "trl",
    "il": "ill", "illus": "ill", "ilus": "ill", "ilustraciones": "ill", "trans": "trl", "traduccion": "trl",
    "edicion": "edt", "coord": "edt", "coords": "edt", "coordinador": "edt", "coordinadora": "edt",
    "compilacion": "com", "prologo": "wpr", "introd": "win", "introduccion": "win", "dir": "drt",
}  # fmt: skip
# `Ruiz, Ana (Ed.)` and `Ana Ruiz, ed.`; `Wood, Ed` and `Wood, E. (Ed)` are names.
_HABITUAL = re.compile(r"(.+?),? \(([a-zñ][^()]*|\w+\.|\w{6,})\)|(.+[ ,].+), ?([a-zñ][^,]*)")


def usual_role(field: WorksheetField) -> str:
    return field.role or {"person": "aut", "contributor": "ctb"}.get(field.form, "")


@cache
def _codes_by_name() -> dict[str, str]:
    relators = [code for code in code_list("relators").values() if not code.obsolete]
    named = {fold(name): code.code for code in relators for name in (code.es, code.en)}
    feminine = {re.sub(r"^(\w+or)\b", r"\1a", name): code for name, code in named.items()}
    return _ABBREVIATED | feminine | named


def _code_of(term: str) -> str:
    """A term that has no code stands for itself."""
    return _codes_by_name().get(fold(term), term.lower())


def roles_of(marc: Field) -> list[str]:
    codes = [printable(code).strip(" .").rpartition("/")[2] for code in marc.values("4")]
    found = codes or [_code_of(printable(trim(term))) for term in marc.values("e")]
    return list(dict.fromkeys(filter(None, found)))


def parted(profile: Profile, line: str) -> tuple[str, list[str]]:
    """The name, and the roles typed after it."""

    def known(term: str) -> str:
        entry = profile.lookup("relators").find(term)
        return entry.written("en") if entry else _codes_by_name().get(fold(term), "")

    name, mark, typed = line.rpartition(";")
    if mark and name.strip():
        terms = [typed.strip()] if known(typed) else [term.strip() for term in typed.split(",") if fold(term)]
        if all(known(term) or term[0].islower() for term in terms):
            return name.strip(), [known(term) or term for term in terms]
    if (found := _HABITUAL.fullmatch(line)) and (code := known(found[2] or found[4])):
        return found[1] or found[3], [code]
    return line, []


def role_name(role: str, language: str) -> str:
    code = code_list("relators").get(role)
    name = role if code is None else code.es if language == "es" else code.en
    return name[:1].lower() + name[1:]


def beside(name: str, roles: list[str], language: str) -> str:
    return " ; ".join(filter(None, (name, ", ".join(role_name(role, language) for role in roles))))


def in_roles(profile: Profile, marc: Field, roles: list[str], marks: bool) -> Field:
    if roles == roles_of(marc):
        return marc
    language, parts = profile.cataloguing_language, parts_of(marc)
    short = [listed("abbreviated-roles", role, language) * (profile.rules != "rda") for role in roles]
    terms = [abbreviated or role_name(role, language) for abbreviated, role in zip(short, roles, strict=True)]
    parts = [part for part in parts if part.code not in "e4"]
    for part in [part for part in parts if part.code.isalpha()][-1:]:
        part.mark = part.as_it_came = None
    set_texts(parts, marc.tag, "e", terms)
    set_texts(parts, marc.tag, "4", [role for role in roles if role in code_list("relators")])
    return field_of(marc.tag, marc.indicators, parts, marks)


def with_roles_beside(values: Values) -> Values:
    """A draft from when roles had a field of their own, and went with the contributors by position."""
    typed = filled(values, "roles")
    names = enumerate(filled(values, "contributors") if typed else ())
    paired = [f"{name} ; {typed[min(at, len(typed) - 1)]}" for at, name in names]
    return values | {"contributors": paired} if paired else values
