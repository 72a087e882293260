"""Separate MARC 21 holdings records: each is joined to the record that its 004 names."""

from collections.abc import Mapping

from workstation.errors import AsientoError
from workstation.holdings import writing
from workstation.holdings.writing import Revision
from workstation.intake.fitness import fit_entry
from workstation.language import _
from workstation.numbering.fields import SOURCE, embedded, runs_in
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.marc import Field, Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.query import Value
from workstation.store.searching.hits import Hits
from workstation.store.serials import subscriptions
from workstation.store.stored import Stored

# The rest describes the holdings record itself, or repeats the numbers of the title.
_CARRIED = (
    "337", "338", "347", "506", "538", "541", "561", "562", "563", "583", "842", "843", "844", "845", "856",
)  # fmt: skip


def is_holdings(record: Record) -> bool:
    return record.leader[6] in "uvxy" and not record.first("245")


def joining(catalogue: Catalogue, holdings: Record, titles: Mapping[str, str]) -> Revision | None:
    """The next version of its record, or None if that has it already. Raises if it cannot be joined.

    `titles` has the 245 $a for each 001 of the same file.
    """
    if holdings.leader[5] == "d":
        raise AsientoError(_("This holdings record is marked as deleted."))
    stored = _record_of(catalogue, holdings, titles)
    # The note left on its fields knows it again, however they are edited, and tells a later state of it.
    state = f"{records.digest_of(holdings.without('005').pack()) % 16**8:08x}"
    name = f"{SOURCE} {summary.control_number(holdings) or state}"
    record, note = stored.record, f"{name} {state}"
    if any(note in field.values("x") for field in record.all("852", "866")):
        return None

    def is_earlier(field: Field) -> bool:
        return any(text.rpartition(" ")[0] == name for text in field.values("x"))

    earlier = {field for run in runs_in(record) if any(map(is_earlier, run.fields)) for field in run.fields}
    if earlier and subscriptions.of_record(catalogue, stored.number):
        words = _("These holdings have changed, but a subscription now keeps those of record {number}.")
        raise AsientoError(words.format(number=stored.number))
    record = record.with_fields(field for field in record.fields if field not in earlier)
    new = [field for field in holdings.fields if field.tag in _CARRIED or field.tag[0] == "9"]
    new = [field for field in new if field not in record.fields]
    # Its copies are the library's to change once they are in, so only those with a new code are added.
    known = {copy.inventory for copy in copies(record)}
    again = any(map(is_earlier, record.all("852")))
    new += [
        field.with_subfields([*field.subfields, ("x", note)])
        for field in holdings.all("852")
        if field not in record.fields and not (again and field.get("p").strip() in {"", *known})
    ]
    place = next(iter(copies(holdings)), Copy())
    record = embedded(record.adding(*new), holdings, place.branch, place.call_number, note)
    if record == stored.record:
        return None
    revision = stored.number, fit_entry(record, stored.number, stored.worksheet)
    writing.refuse_faults(catalogue, [revision], "changed")
    return revision


def _record_of(catalogue: Catalogue, holdings: Record, titles: Mapping[str, str]) -> Stored:
    if not (control := holdings.value("004").strip()):
        raise AsientoError(_("This holdings record has no 004 to say which record it belongs to."))
    filed = records.several(catalogue, Hits(catalogue, Value("control", control)).numbers())
    found = [one for one in filed if one.record.value("001").strip() == control]
    if control in titles:
        # Another system may have given the same number to something else.
        found = [
            one
            for one in found
            if any(
                v.record.value("245", "a") == titles[control] for v in records.history(catalogue, one.number)
            )
        ]
    found = [one for one in found if one.record.value("003") == holdings.value("003")] or found
    if not found:
        words = _(
            "Holdings of {control}, which is not in the catalogue. Import or accept it, then this again."
        )
        raise AsientoError(words.format(control=control))
    if len(found) > 1:
        words = _("Holdings of {control}, which is the control number of several records: {numbers}.")
        raise AsientoError(
            words.format(control=control, numbers=", ".join(str(s.number) for s in found[:10]))
        )
    return found[0]
