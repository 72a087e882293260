"""The journals that the library takes, found by a few letters, an ISSN or the barcode on a cover."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from workstation.errors import AsientoError
from workstation.language import _
from workstation.numbering.fields import runs_in
from workstation.numbering.pattern import FREQUENCIES
from workstation.record import summary
from workstation.record.filing import title_key
from workstation.record.text import fold, words
from workstation.serials.lending import copy_with
from workstation.serials.standing import Standing, proposed, standings, step
from workstation.serials.subscribing import order_words
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Query, Value, Words, all_of
from workstation.store.searching.hits import Hits
from workstation.store.serials import holdings, subscriptions
from workstation.store.serials.subscriptions import Subscription
from workstation.store.stored import Stored

_OFFERED = 30


@dataclass(frozen=True, slots=True)
class Journal:
    stored: Stored
    subscription: Subscription
    """Its number is 0 for a serial of the catalogue that is not taken."""
    issues: Sequence[Standing] = ()

    @property
    def title(self) -> str:
        return summary.title(self.stored.record)

    @property
    def issn(self) -> str:
        return self.stored.record.value("022", "a").strip()

    @property
    def frequency(self) -> str:
        """As its record has it, in 008/18 or in the words of its 310; else monthly."""
        record = self.stored.record
        said = fold(record.value("310", "a"))
        named = (code for code, (name, _yearly) in FREQUENCIES.items() if said in (fold(name), fold(_(name))))
        coded = record.value("008")[18:19]
        return coded if coded in FREQUENCIES else next(named, "m")

    @property
    def expected(self) -> Standing | None:
        return proposed(self.issues)

    @property
    def lacking(self) -> list[Standing]:
        return [one for one in self.issues if one.state in ("missing", "claimed")]


def journal(catalogue: Catalogue, number: int, day: date) -> Journal:
    """With its whole run."""
    with catalogue.snapshot():
        subscription = subscriptions.get(catalogue, number)
        run = standings(catalogue, subscription, day, whole=True)
        return Journal(records.get(catalogue, subscription.record), subscription, run)


def journals(catalogue: Catalogue, day: date, typed: str = "") -> list[Journal]:
    """By title, each with its current issues."""
    every = subscriptions.every(catalogue)
    titles = {stored.number: stored for stored in records.several(catalogue, {one.record for one in every})}
    return sorted(
        (
            Journal(stored, one, standings(catalogue, one, day))
            for one in every
            if (stored := titles.get(one.record)) and _answers(stored, typed)
        ),
        key=lambda one: (bool(one.subscription.ended), title_key(one.stored.record)),
    )


def not_taken(catalogue: Catalogue, typed: str) -> list[Journal]:
    """Some serials of the catalogue that answer to this and have no subscription."""
    if stem := _issn_stem(typed):
        check = -sum(int(digit) * (8 - at) for at, digit in enumerate(stem)) % 11
        asked: list[Query] = [Value("isbn", stem + "0123456789X"[check])]
    else:
        asked = [Words("title", (f"{word}*",)) for word in words(typed)]
    taken = holdings.by_record(catalogue)
    found = Hits(catalogue, all_of([Value("type", "serial"), *asked])).numbers()
    offered = records.several(catalogue, [number for number in found if number not in taken][:_OFFERED])
    return sorted(
        (Journal(one, Subscription(record=one.number)) for one in offered),
        key=lambda j: title_key(j.stored.record),
    )


def _issn_stem(typed: str) -> str:
    """The first seven digits of an ISSN. A cover's barcode has them after 977."""
    found = re.fullmatch(
        "977([0-9]{7})[0-9]{3}(?:[0-9]{2}|[0-9]{5})?|([0-9]{7})[0-9X]", re.sub("ISSN|[- ]", "", typed.upper())
    )
    return found[1] or found[2] if found else ""


def _answers(stored: Stored, typed: str) -> bool:
    record = stored.record
    if stem := _issn_stem(typed):
        return any(
            issn.replace("-", "").strip().startswith(stem)
            for f in record.all("022")
            for issn in f.values("alyz")
        )
    own = words(
        " ".join(text for field in record.all("210", "222", "245", "246") for text in field.values("abnp"))
    )
    return all(any(word.startswith(begun) for word in own) for begun in words(typed))


def named(catalogue: Catalogue, typed: str) -> int:
    """The number of the one subscription that this is: its own number, an ISSN or words of its title."""
    if typed.isdecimal() and not _issn_stem(typed):
        return subscriptions.get(catalogue, int(typed[:18])).number
    found = journals(catalogue, date.today(), typed) if typed.strip() else []
    if len(found) == 1:
        return found[0].subscription.number
    if not found:
        raise AsientoError(_("No subscription answers to '{text}'.").format(text=typed))
    names = "; ".join(
        f"{one.subscription.number} {one.title} {one.subscription.branch}".strip() for one in found[:10]
    )
    raise AsientoError(
        _("Several subscriptions answer to '{text}': {names}.").format(text=typed, names=names)
    )


def held(catalogue: Catalogue, subscription: Subscription) -> str:
    """Its holdings in words."""
    return " + ".join(run.words for run in runs_in(holdings.fields_now(catalogue, subscription)) if run.words)


def particulars(catalogue: Catalogue, one: Journal) -> str:
    if not one.subscription.number:
        return " + ".join(run.words for run in runs_in(one.stored.record) if run.words)
    return "\n".join(
        filter(None, (held(catalogue, one.subscription), order_words(catalogue, one.subscription)))
    )


def history(catalogue: Catalogue, one: Standing) -> str:
    """What a row of the list leaves unsaid."""
    issue, volume = one.issue, one.issue.volume and subscriptions.volume(catalogue, one.issue.volume)
    copy = copy_with(catalogue, (volume and volume.copy_id) or issue.copy_id)
    parts = (
        issue.claims and _("Letters: {days}").format(days=", ".join(issue.claims.split())),
        one.claim_on and one.state != "expected" and f"{step(one.letters)}: {one.claim_on}",
        issue.duplicates and _("Duplicates: {count}").format(count=issue.duplicates),
        volume and _("In {volume}").format(volume=volume.label),
        copy and _("Inv. {numbers}").format(numbers=copy.copy.inventory),
    )
    return " · ".join(str(part) for part in parts if part)
