"""The one check that an action passes."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import partial, wraps
from types import GeneratorType
from typing import Any

from workstation.access.rights import MEANINGS, NEVER_IMPLIED, Right
from workstation.language import _
from workstation.record.text import fold
from workstation.store.access import passes
from workstation.store.access.passes import EVERY_RIGHT, NotAllowedError, Pass
from workstation.store.catalogue import Catalogue

__all__ = ["NotAllowedError"]


class SignInNeededError(NotAllowedError):
    """The library has accounts, and nobody with a good one has signed in here."""


def may(catalogue: Catalogue, *rights: Right) -> bool:
    """Whether any of these was held when the account was last read. It asks the database nothing."""
    held = catalogue.rights
    return held is None or (not held.isdisjoint((EVERY_RIGHT, *rights)) if rights else bool(catalogue.member))


def refusal(*rights: Right) -> str:
    words = _("Your account lacks the right '{right}': {meaning}.")
    return words.format(right=rights[0], meaning=_(MEANINGS[rights[0]]))


def require(catalogue: Catalogue, *rights: Right) -> None:
    """Any of these rights; with none, any account. One action reads the account only once."""
    held = passes.current()
    if not (held and held.fresh):
        catalogue.read_rights()
    if held:
        held.fresh = True
    if catalogue.rights is not None and not catalogue.member:
        raise SignInNeededError(_("This library has staff accounts. Sign in to do that."))
    if not may(catalogue, *rights):
        raise NotAllowedError(refusal(*rights))


def own_branch(catalogue: Catalogue) -> str:
    """The default for copies, orders and the desk. Empty if there is none."""
    return catalogue.member.branch if catalogue.member else ""


def is_limited(catalogue: Catalogue) -> bool:
    return bool(catalogue.member and catalogue.member.limited)


def may_work_at(catalogue: Catalogue, branch: str) -> bool:
    """What belongs to no branch is anybody's."""
    return not (is_limited(catalogue) and branch) or fold(branch) == fold(own_branch(catalogue))


def require_branch(catalogue: Catalogue, *branches: str) -> None:
    for branch in branches:
        if not may_work_at(catalogue, branch):
            words = _("Your account is limited to the branch {own}, and this belongs to {branch}.")
            raise NotAllowedError(words.format(own=own_branch(catalogue), branch=branch))


def outer_rights() -> tuple[str, ...]:
    """What the action in hand asked for at the door. Empty for one that anybody may do."""
    return held.rights if (held := passes.current()) else ()


def needs[**P, R](*rights: Right, in_transaction: bool = False) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Marks a function or method of an area, which takes a catalogue. Any one of the rights will do.

    With none, any account will. What it calls in turn is part of the same action, and is checked only for
    `NEVER_IMPLIED`. An action that does nothing before its transaction can have the account read
    `in_transaction`, where an engine may send the statement along with others.
    """

    @contextmanager
    def passing(catalogue: Catalogue) -> Iterator[Pass]:
        check = partial(require, catalogue, *rights)
        if outer := passes.current():
            if rights and NEVER_IMPLIED.issuperset(rights):
                check()
            yield outer
            return
        with passes.holding(Pass(rights, pending=check)) as given:
            if not (in_transaction and may(catalogue, *rights)):
                given.settle()
            yield given
            given.settle()

    def guard(action: Callable[P, R]) -> Callable[P, R]:
        @wraps(action)
        def guarded(*arguments: P.args, **options: P.kwargs) -> R:
            catalogue = next(one for one in (*arguments, *options.values()) if isinstance(one, Catalogue))
            with passing(catalogue) as given:
                return _keeping(given, action(*arguments, **options))

        return guarded

    return guard


def open_to_anyone[**P, R](action: Callable[P, R]) -> Callable[P, R]:
    """Marks what needs no member of staff, such as a reader's renewal of their own loan."""

    @wraps(action)
    def opened(*arguments: P.args, **options: P.kwargs) -> R:
        with passes.holding(passes.current() or Pass()) as given:
            return _keeping(given, action(*arguments, **options))

    return opened


def _keeping[R](given: Pass, result: R) -> R:
    return _in_steps(given, result) if isinstance(result, GeneratorType) else result  # type: ignore[return-value]


def _in_steps(given: Pass, steps: Generator[Any]) -> Iterator[Any]:
    """A generator holds the pass while it runs, and whoever reads it does not."""
    with closing(steps):
        while True:
            with passes.holding(given):
                try:
                    step = next(steps)
                except StopIteration:
                    return
            yield step
