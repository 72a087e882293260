"""The table of reader category by kind of material, and the settings that hold for every loan."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.holdings.branches import branch_code
from workstation.holdings.lendable import INSTITUTIONS, cell_of
from workstation.language import N_, _, translations
from workstation.record.text import fold, nfc, printable
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue
from workstation.store.circulation import readers
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import ANY, Policy, Settings

__all__ = ["ANY", "INSTITUTIONS", "Policy", "Settings"]

GENERAL = "general"
_BUILT_IN = {ANY: N_("any"), GENERAL: N_("general"), "bindery": N_("bindery"), "library": N_("other library")}
_POLICY_LIMITS = {
    "days": (N_("Days"), 0, 3650),
    "hours": (N_("Hours"), 0, 24),
    "renewals": (N_("Renewals"), 0, 999),
    "notice_days": (N_("Days between notices"), 1, 365),
    "suspension": (N_("Suspension factor"), 0, 100),
}
SETTING_LIMITS = {
    "ceiling": (N_("Most loans at once"), 1, 9999),
    "pickup_days": (N_("Open days to collect"), 1, 365),
    "notices": (N_("Overdue notices"), 1, 99),
    "history_days": (N_("Days of named history"), 0, 36500),
    "card_months": (N_("Months a card lasts"), 0, 1200),
    "slip_width": (N_("Slip's width in mm"), 0, 120),
}
_NARROWEST_SLIP = 40


def category_name(category: str) -> str:
    return _(_BUILT_IN[category]) if category in _BUILT_IN else category


def materials(catalogue: Catalogue) -> dict[str, str]:
    """The profile's kinds of material, with their names."""
    entries = load_profile(catalogue).lookup("materials").entries
    return {ANY: _("any"), **{one.values[0]: str(one.name or one.values[0]) for one in entries}}


def categories(catalogue: Catalogue) -> list[str]:
    own = {*(one.category for one in lending_rules.load(catalogue).policies), *readers.categories(catalogue)}
    return [GENERAL, *sorted(own - _BUILT_IN.keys(), key=fold), *INSTITUTIONS]


def lacks_policy(catalogue: Catalogue, category: str) -> bool:
    """True of a category that only readers name. It may be a slip of the keys."""
    own = lending_rules.load(catalogue).policies
    return category not in _BUILT_IN and all(one.category != category for one in own)


def category_called(name: str, known: list[str]) -> str | None:
    """The category that a person means, whatever the case, the accents or the language."""
    spanish = translations("es")
    built_in = {
        fold(word): key for key, one in _BUILT_IN.items() for word in (key, one, spanish.get(one, one))
    }
    return ({fold(one): one for one in known} | built_in).get(fold(name))


def policies(catalogue: Catalogue) -> list[Policy]:
    """With the built-in rows that the library has not replaced."""
    every = (Policy(), *INSTITUTIONS.values(), *lending_rules.load(catalogue).policies)
    return sorted(
        {cell_of(one): one for one in every}.values(),
        key=lambda one: (
            one.category in INSTITUTIONS,
            [(part != ANY and part) or "" for part in cell_of(one)],
        ),
    )


def _within(limits: Mapping[str, tuple[str, int, int]], values: object) -> None:
    for name, (label, least, most) in limits.items():
        if not least <= getattr(values, name) <= most:
            words = _("{label}: give a number from {least} to {most}.")
            raise AsientoError(words.format(label=_(label), least=least, most=most))


def admitted_category(catalogue: Catalogue, name: str) -> str:
    """The one that is meant, or else a new one."""
    if not fold(name):
        raise AsientoError(_("A category needs a name."))
    return category_called(name, categories(catalogue)) or " ".join(printable(nfc(name)).split())


def _named_cell(catalogue: Catalogue, category: str, material: str, branch: str) -> Policy:
    # A kind of material may be one of the library's own, such as those that came from Koha.
    entry = load_profile(catalogue).lookup("materials").find(material)
    kind = ANY if category_called(material, []) == ANY else entry.values[0] if entry else material.strip()
    return Policy(admitted_category(catalogue, category), kind or ANY, branch_code(catalogue, branch))


@needs(Right.SETTINGS)
def set_policy(catalogue: Catalogue, category: str, material: str, branch: str = "", **terms: Any) -> Policy:
    """Terms that are left out, or None, stay as the row had them. Loans already made keep their dates."""
    with catalogue.transaction():
        cell = _named_cell(catalogue, category, material, branch)
        before = next((one for one in policies(catalogue) if cell_of(one) == cell_of(cell)), cell)
        given = {name: term for name, term in terms.items() if term is not None}
        # Whichever of the two is stated takes the place of the other.
        period: dict[str, Any] = {"days": 0, "hours": 0} if given.keys() & {"days", "hours"} else {}
        policy = replace(before, **period | given)
        _within(_POLICY_LIMITS, policy)
        if policy.days and policy.hours:
            raise AsientoError(_("A loan is by days or by hours, not both."))
        if policy.fine < 0:
            raise AsientoError(_("The amount must be more than zero."))
        others = [one for one in lending_rules.load(catalogue).policies if cell_of(one) != cell_of(cell)]
        lending_rules.keep(catalogue, Policy, [*others, policy])
    return policy


@needs(Right.SETTINGS)
def remove_policy(catalogue: Catalogue, category: str, material: str, branch: str = "") -> None:
    with catalogue.transaction():
        cell, own = _named_cell(catalogue, category, material, branch), lending_rules.load(catalogue).policies
        if len(kept := [one for one in own if cell_of(one) != cell_of(cell)]) == len(own):
            raise AsientoError(_("The library has set no such policy. A built-in one can only be changed."))
        lending_rules.keep(catalogue, Policy, kept)


@needs(Right.SETTINGS)
def rename_category(catalogue: Catalogue, old: str, new: str) -> None:
    """If the new name is a category already, the two become one, and its policies stand."""
    with catalogue.transaction():
        before, after = category_called(old, categories(catalogue)), admitted_category(catalogue, new)
        if before is None or before in _BUILT_IN or after == ANY:
            raise AsientoError(_("Only a category of the library's own can be renamed."))
        after = new.strip() if after == before else after
        own = sorted(lending_rules.load(catalogue).policies, key=lambda one: one.category != before)
        renamed = [replace(one, category=after) if one.category == before else one for one in own]
        lending_rules.keep(catalogue, Policy, {cell_of(one): one for one in renamed}.values())
        readers.rename_category(catalogue, before, after)


def settings(catalogue: Catalogue) -> Settings:
    return lending_rules.load(catalogue).settings


@needs(Right.SETTINGS)
def keep_settings(catalogue: Catalogue, wanted: Settings) -> Settings:
    _within(SETTING_LIMITS, wanted)
    if 0 < wanted.slip_width < _NARROWEST_SLIP:
        raise AsientoError(
            _("A slip is as wide as the printer's roll, such as 58 or 80 mm, or 0 for a whole page.")
        )
    wanted = replace(wanted, slip_printer=wanted.slip_printer.strip())
    if (wanted.most_owed or 0) < 0:
        raise AsientoError(_("The amount must be more than zero."))
    lending_rules.keep(catalogue, Settings, [wanted])
    return wanted
