"""The reviser's work: which records each operator keyed, and the errors found in them."""

from collections.abc import Sequence

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.checks.sheet import affects_retrieval
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store import records, reviews
from workstation.store.catalogue import Catalogue
from workstation.store.reviews import Quality, RevisionError, Work, latest_day, quality, reviser, total, work

__all__ = ["Quality", "RevisionError", "Work", "latest_day", "quality", "reviser", "total", "work"]


def first_work_on(catalogue: Catalogue, number: int, operator: str = "") -> Work:
    """Whose an error in a record is: who keyed it, unless an operator is named."""
    records.get(catalogue, number)
    for done in reviews.work_on(catalogue, number):
        if operator in ("", done.operator):
            return done
    message = (
        _("{operator} has not keyed or edited record {number}.")
        if operator
        else _("Nobody has keyed or edited record {number}.")
    )
    raise AsientoError(message.format(operator=operator, number=number))


@needs(Right.REVISE)
def mark_revised(catalogue: Catalogue, done: Sequence[Work]) -> None:
    reviews.mark_revised(catalogue, *done)


@needs(Right.REVISE)
def record_error(
    catalogue: Catalogue, done: Work, kind: int, tag: str, note: str, retrieval: bool | None = None
) -> RevisionError:
    """Whether it affects retrieval is told from the tag, unless that is given."""
    error = RevisionError(kind, tag, affects_retrieval(tag) if retrieval is None else retrieval, note)
    reviews.add_error(catalogue, done, error)
    return error


@needs(Right.REVISE)
def switch_retrieval(catalogue: Catalogue, error: RevisionError) -> None:
    reviews.set_retrieval(catalogue, error.id, not error.retrieval)


@needs(Right.REVISE)
def remove_error(catalogue: Catalogue, error: RevisionError) -> None:
    reviews.remove_error(catalogue, error.id)
