"""The branches that copies belong to."""

from dataclasses import replace

from workstation.access.door import own_branch
from workstation.language import _
from workstation.record.copies import codes, copies, copy_field, copy_of, copy_places
from workstation.record.marc import Record
from workstation.store.catalogue import Catalogue
from workstation.store.documents.directory import Branch, branches, named

__all__ = ["Branch", "branch", "branch_code", "branches", "named"]


def branch(catalogue: Catalogue, name: str) -> Branch:
    """Neither a library with one branch nor a member of staff who has one need name it."""
    known, name = branches(catalogue), name or own_branch(catalogue)
    if not name and len(known) == 1:
        return known[0]
    return named(known, name, _("There is no branch '{name}'. Branches: {known}."))


def at_own_branch(catalogue: Catalogue, record: Record, before: Record | None) -> Record:
    """A copy that has just been keyed, and names no branch, is of the operator's."""
    if own := own_branch(catalogue):
        held = copies(before) if before else ()
        had = {code for copy in held for code in codes(copy)}
        for place in copy_places(record):
            copy = copy_of(field := record.fields[place])
            if field.tag == "852" and not (copy.branch or copy in held or had & {*codes(copy)}):
                record = record.replacing(place, copy_field(replace(copy, branch=own), field))
    return record


def branch_code(catalogue: Catalogue, name: str) -> str:
    """A library that has entered no branches may write what it likes."""
    return branch(catalogue, name).code if name and branches(catalogue) else name
