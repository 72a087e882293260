"""Whose turn it is for a copy, and where a copy goes when it comes to a desk."""

from dataclasses import dataclass

from workstation.circulation.accounts import free_copies
from workstation.circulation.acts import Act
from workstation.circulation.items import Item, items_of
from workstation.circulation.policies import policy_for
from workstation.holdings.copies import Registered
from workstation.holdings.whereabouts import whereabouts
from workstation.record.text import fold
from workstation.store.circulation import reservations
from workstation.store.circulation.loans import TRANSITS, Transit
from workstation.store.circulation.readers import READERS, Reader
from workstation.store.circulation.reservations import RESERVATIONS, Reservation


@dataclass(frozen=True, slots=True)
class Routed:
    """With neither a reader nor a branch, it goes back on its shelf."""

    item: Item
    reserved_for: Reader | None = None
    last_day: str = ""
    send_to: str = ""


def may_take(act: Act, reader: Reader, known: Registered) -> bool:
    policy = policy_for(act.rules, reader.category, known.copy.material, known.copy.branch)
    return bool(policy.days or policy.hours)


def _waiting_for(act: Act, known: Registered) -> list[tuple[Reservation, Reader]]:
    """The title's queue, less those whom this copy would not serve."""
    queue = [one for one in reservations.queues(act.catalogue, [known.number]) if not one.held]
    who = READERS.several(act.catalogue, {one.reader for one in queue}) if queue else {}
    return [
        (one, who[one.reader])
        for one in queue
        if one.wanted == known.id or (one.wanted is None and may_take(act, who[one.reader], known))
    ]


def is_wanted(act: Act, known: Registered, reader: Reader) -> bool:
    """Whether somebody ahead of this reader needs it, after the copies on the shelf have gone round."""
    if not (queue := reservations.queues(act.catalogue, [known.number])):
        return False
    own = next((place for place, one in enumerate(queue) if one.reader == reader.id), len(queue))
    ahead = [(one, who) for one, who in _waiting_for(act, known) if one in queue[:own]]
    taken = {known.id, *(one.wanted for one in queue if not one.held)}
    free = items_of(act.catalogue, set(free_copies(act.catalogue, known.number)) - taken)
    spare = [item.known for item in free.values() if item.known]
    for one, who in ahead:
        if one.wanted or not (other := next((copy for copy in spare if may_take(act, who, copy)), None)):
            return True
        spare.remove(other)
    return False


def end(act: Act, reservation: Reservation, ending: str) -> None:
    act.change(RESERVATIONS, reservation, ended=act.day, ending=ending)


def release(act: Act, reservation: Reservation, ending: str) -> Routed | None:
    """End a reservation, and pass on the copy that was set aside for it."""
    end(act, reservation, ending)
    if not reservation.held:
        return None
    item = items_of(act.catalogue, [reservation.held])[reservation.held]
    act.handles(item.id, item.code)
    # One that is travelling is dealt with where it arrives.
    return route(act, item, reservation.branch) if reservation.last_day else None


def _is_elsewhere(place: str, here: str) -> bool:
    return bool(place and here) and fold(place) != fold(here)


def route(act: Act, item: Item, here: str) -> Routed:
    """The copy is at this branch and not on loan: set it aside, send it on, or let it be shelved."""
    if not (known := item.known):
        return Routed(item)
    if transit := TRANSITS.get(act.catalogue, known.id):
        act.remove(TRANSITS, transit)
    held = reservations.holding(act.catalogue, known.id)
    if held and "" < held.last_day < act.day:
        end(act, held, "lapsed")
        held = None
    if not held and whereabouts(known.copy).on_shelf:
        held = next((one for one, _who in _waiting_for(act, known)), None)
    goal = (held.branch or here) if held else known.copy.branch
    send_to = goal if _is_elsewhere(goal, here) else ""
    if send_to:
        act.add(TRANSITS, Transit(known.id, here, send_to, act.day))
    if not held:
        return Routed(item, send_to=send_to)
    waits = act.calendar(goal).after(act.moment.date(), act.rules.settings.pickup_days).isoformat()
    last_day = "" if send_to else held.last_day or waits
    act.change(RESERVATIONS, held, held=known.id, last_day=last_day, branch=goal)
    return Routed(item, READERS.get(act.catalogue, held.reader), last_day, send_to)
