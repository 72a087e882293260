"""The see and see-also references of an index: only those that lead to a heading printed in it."""

from collections.abc import Iterable, Sequence

from workstation.authority.references import references
from workstation.language import _
from workstation.listings.model import Span
from workstation.listings.products.entries import BETWEEN_TERMS, Role, heading_key
from workstation.listings.selection import Selection
from workstation.store.sqlite.sorting import Sorter


class CrossReferences:
    def __init__(self, selection: Selection, role: Role) -> None:
        self._references = list(references(selection.catalogue, role))
        self._unseen = {heading_key(target) for found in self._references for target in found.targets}

    def note(self, keys: Iterable[str]) -> None:
        """These headings are printed; a subdivided one answers for its main heading too."""
        for key in keys if self._unseen else ():
            terms = key.split(BETWEEN_TERMS)
            self._unseen.difference_update(BETWEEN_TERMS.join(terms[: n + 1]) for n in range(len(terms)))

    def file(self, filed: Sorter) -> None:
        """Add (key, heading, relation, targets), to come first under its heading."""
        for text, _filing, relation, targets in self._references:
            key = heading_key(text)
            if key and (printed := [t for t in targets if heading_key(t) not in self._unseen]):
                filed.add((key,), (key, text, relation, printed))


def reference_words(relation: str, targets: Sequence[str]) -> list[Span]:
    return [Span(_("see") if relation == "see" else _("see also"), "italic"), Span(" " + "; ".join(targets))]
