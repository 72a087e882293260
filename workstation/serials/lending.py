"""An issue as a copy. It becomes one only to be labelled or lent, so a daily does not swell its record."""

from dataclasses import replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.holdings.copies import Registered, change_copy, commit, remove_copy, with_new_copies
from workstation.holdings.whereabouts import absences, whereabouts
from workstation.language import _
from workstation.record.copies import Copy
from workstation.store import records, register
from workstation.store.catalogue import Catalogue
from workstation.store.serials import issues, subscriptions
from workstation.store.serials.issues import Issue
from workstation.store.serials.subscriptions import Subscription, Volume


def copy_with(catalogue: Catalogue, identity: int | None) -> Registered | None:
    found = register.with_ids(catalogue, [identity]) if identity else []
    return next((known for known in found if not known.gone), None)


def why_away(catalogue: Catalogue, known: Registered) -> str:
    """A damaged issue is just what a binder is for."""
    absence = absences(catalogue, [known.number]).get((known.number, known.position))
    return whereabouts(known.copy, absence).remark if absence or known.copy.status != "damaged" else ""


def add_copy(catalogue: Catalogue, subscription: Subscription, label: str, given: Copy) -> Registered:
    """The suffix of its call number says what it is, so labels and readers tell it from the rest."""
    stored = records.get(catalogue, subscription.record)
    copy = replace(
        given,
        branch=subscription.branch,
        call_number=subscription.call_number,
        material=subscription.material,
    )
    record = with_new_copies(catalogue, stored.record, [copy])
    place = max(at for at, field in enumerate(record.fields) if field.tag == "852")
    field = record.fields[place]
    labelled = field.with_subfields(
        sorted([*field.subfields, ("m", label)], key=lambda subfield: subfield[0])
    )
    (added,) = commit(catalogue, stored, record.replacing(place, labelled))
    return added


def add_volume(catalogue: Catalogue, volume: Volume, barcode: str) -> Registered:
    subscription = subscriptions.get(catalogue, volume.subscription)
    added = add_copy(catalogue, subscription, volume.label, Copy(barcode=barcode, form="bound"))
    subscriptions.put_volume(catalogue, replace(volume, copy_id=added.id))
    return added


@needs(Right.SERIALS, Right.LEND)
def as_copy(catalogue: Catalogue, issue: Issue, barcode: str = "") -> Registered:
    """The copy to lend or label: its bound volume, its own, or a new one with the next inventory number."""
    with catalogue.transaction():
        subscription = subscriptions.get(catalogue, issue.subscription)
        now = next((one for one in issues.of(catalogue, issue.subscription) if one.id == issue.id), issue)
        if now.state != issues.RECEIVED:
            raise AsientoError(_("{issue} has not been received.").format(issue=issue.label))
        if now.volume:
            volume = subscriptions.volume(catalogue, now.volume)
            if not volume.returned:
                raise AsientoError(_("{issue} is in a bound volume.").format(issue=issue.label))
            return copy_with(catalogue, volume.copy_id) or add_volume(catalogue, volume, barcode)
        if known := copy_with(catalogue, now.copy_id):
            return change_copy(catalogue, known, replace(known.copy, barcode=barcode)) if barcode else known
        added = add_copy(catalogue, subscription, now.label, Copy(barcode=barcode))
        issues.put(catalogue, replace(now, copy_id=added.id))
        return added


def remove_copy_of(catalogue: Catalogue, issue: Issue) -> None:
    if known := copy_with(catalogue, issue.copy_id):
        remove_copy(catalogue, known)
