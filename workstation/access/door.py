"""The one check that an action passes."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import Concatenate

from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue

type Action[**P, R] = Callable[Concatenate[Catalogue, P], R]

_inside = ContextVar("inside", default=False)


def may(catalogue: Catalogue, right: Right) -> bool:
    return catalogue.rights is None or right in catalogue.rights


def require(catalogue: Catalogue, right: Right) -> None:
    if not may(catalogue, right):
        raise AsientoError(_("This needs the right '{right}'.").format(right=right))


def needs[**P, R](right: Right | None) -> Callable[[Action[P, R]], Action[P, R]]:
    """Marks a function of an area. What it calls in turn is part of the same action, and is not checked."""

    def guard(action: Action[P, R]) -> Action[P, R]:
        @wraps(action)
        def guarded(catalogue: Catalogue, /, *arguments: P.args, **options: P.kwargs) -> R:
            if right and not _inside.get():
                require(catalogue, right)
            with _inside.set(True):
                return action(catalogue, *arguments, **options)

        return guarded

    return guard


def open_to_anyone[**P, R](action: Action[P, R]) -> Action[P, R]:
    """Marks what needs no member of staff, such as a reader's renewal of their own loan."""
    return needs(None)(action)
