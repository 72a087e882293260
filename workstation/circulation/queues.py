"""Where a copy goes when it comes to a desk, or when its reservation ends."""

from dataclasses import dataclass

from workstation.circulation.acts import Act
from workstation.circulation.items import Item, items_of
from workstation.holdings.copies import Registered
from workstation.holdings.lendable import waiting_for
from workstation.holdings.whereabouts import whereabouts
from workstation.record.text import fold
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


def held_for(act: Act, known: Registered) -> Reservation | None:
    return next((one for one in act.queue(known.number) if one.held == known.id), None)


def end(act: Act, reservation: Reservation, ending: str) -> None:
    act.change(RESERVATIONS, reservation, ended=act.day, ending=ending)


def release(act: Act, reservation: Reservation, ending: str) -> Routed | None:
    """End a reservation, and pass on the copy that was set aside for it."""
    end(act, reservation, ending)
    if not reservation.held:
        return None
    # A rehearsal that has not read the copy yet goes on with what the reservation says of it.
    guess = Item("", Registered(reservation.held, reservation.number))
    item = items_of(act.catalogue, [reservation.held]).get(reservation.held, guess)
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
    held = held_for(act, known)
    if held and "" < held.last_day < act.day:
        end(act, held, "lapsed")
        held = None
    reader = READERS.get(act.catalogue, held.reader) if held else None
    if not held and whereabouts(known.copy).on_shelf:
        waiting = waiting_for(act.catalogue, act.rules, known, act.queue(known.number))
        held, reader = waiting[0] if waiting else (None, None)
    goal = (held.branch or here) if held else known.copy.branch
    send_to = goal if _is_elsewhere(goal, here) else ""
    if send_to:
        act.add(TRANSITS, Transit(known.id, here, send_to, act.day))
    if not held:
        return Routed(item, send_to=send_to)
    waits = act.calendar(goal).after(act.moment.date(), act.rules.settings.pickup_days).isoformat()
    last_day = "" if send_to else held.last_day or waits
    act.change(RESERVATIONS, held, held=known.id, last_day=last_day, branch=goal)
    return Routed(item, reader, last_day, send_to)
