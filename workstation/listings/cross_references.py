"""The see and see-also references of an index: only those that lead to a heading printed in it."""

from collections.abc import Iterable, Sequence
from itertools import accumulate

from workstation.authority.references import references
from workstation.language import _
from workstation.listings.entries import Role
from workstation.listings.model import Span
from workstation.listings.selection import Selection
from workstation.store.indexes.headings import heading_filing
from workstation.store.sorting import Sorter

_BETWEEN_TERMS = "\x01"


class CrossReferences:
    def __init__(self, selection: Selection, role: Role) -> None:
        self._references = list(references(selection.catalogue, role))
        self._unseen = {heading_filing(target) for found in self._references for target in found.targets}

    def note(self, keys: Iterable[str]) -> None:
        """These headings are printed; a subdivided one answers for its main heading too."""
        for key in keys if self._unseen else ():
            terms = key.split(_BETWEEN_TERMS)
            self._unseen.difference_update(accumulate(terms, lambda main, term: main + _BETWEEN_TERMS + term))

    def file(self, filed: Sorter) -> None:
        """Add (key, heading, relation, targets), to come first under its heading."""
        for text, key, relation, targets in self._references:
            if key and (printed := [t for t in targets if heading_filing(t) not in self._unseen]):
                filed.add((key,), (key, text, relation, printed))


def reference_words(relation: str, targets: Sequence[str]) -> list[Span]:
    return [Span(_("see") if relation == "see" else _("see also"), "italic"), Span(" " + "; ".join(targets))]
