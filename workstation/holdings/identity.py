"""Which registered copy each 852 or 952 of a new version stands for."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping

from workstation.holdings.awaited import is_marker
from workstation.record.copies import Copy, codes, inventory_key
from workstation.store.register import Registered

Place = tuple[int, int]
"""A record's number, and a position among its copies."""

Likeness = Callable[[int, Copy], Hashable]
"""Equal for a record's number and a copy that are the same in some respect; false if that cannot be told."""


def _unchanged(number: int, copy: Copy) -> Hashable:
    return number, copy


def _moved(_number: int, copy: Copy) -> Hashable:
    return copy


def _same_inventory(_number: int, copy: Copy) -> Hashable:
    return inventory_key(copy.inventory)


def _same_barcode(_number: int, copy: Copy) -> Hashable:
    return inventory_key(copy.barcode)


def _moved_unnumbered(_number: int, copy: Copy) -> Hashable:
    # Its kind of material may follow the record that it moved to.
    return not codes(copy) and (copy.branch, copy.call_number, copy.form, copy.status)


def _within_record(likeness: Likeness) -> Likeness:
    return lambda number, copy: (key := likeness(number, copy)) and (number, key)


def _left_over(number: int, copy: Copy) -> Hashable:
    return number, is_marker(copy)


def _has_both_codes(copy: Copy) -> bool:
    return len(codes(copy)) == 2


def paired(
    lines: Mapping[Place, Copy], known: Iterable[Registered], pinned: Mapping[Place, int]
) -> dict[Place, Registered]:
    """Pair the copies of records written together with those they had, from the surest sign to the least.

    `pinned` gives the identities that the caller knows. A line that gets no partner is a new copy.
    """
    free = {registered.id: registered for registered in known}
    pairs = {place: free.pop(identity) for place, identity in pinned.items()}

    def pair(likeness: Likeness, gone: bool = False) -> None:
        waiting: dict[Hashable, deque[Registered]] = defaultdict(deque)
        for registered in free.values():
            if registered.gone == gone and (key := likeness(registered.number, registered.copy)):
                waiting[key].append(registered)
        for place, copy in lines.items() if waiting else ():
            if place not in pairs and (alike := waiting.get(likeness(place[0], copy))):
                # Renumbering changes one code. If both differ, one copy left and another came.
                if likeness is _left_over and _has_both_codes(copy) and _has_both_codes(alike[0].copy):
                    continue
                pairs[place] = free.pop(alike.popleft().id)

    for likeness in (_unchanged, _moved, _same_inventory, _same_barcode, _moved_unnumbered):
        pair(likeness)
    for likeness in (_unchanged, _same_inventory, _same_barcode, _moved_unnumbered):
        pair(_within_record(likeness), gone=True)
    pair(_left_over)
    return pairs
