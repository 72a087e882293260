"""Checking a choice that was typed."""

from collections.abc import Iterable

from workstation.errors import AsientoError
from workstation.language import _


def chosen[S: str](typed: str, known: Iterable[S]) -> S:
    choices = list(known)
    for choice in choices:
        if choice == typed.strip().lower():
            return choice
    raise AsientoError(_("“{value}” is not one of: {names}.").format(value=typed, names=", ".join(choices)))
