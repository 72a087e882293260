"""What must change with a record's type."""

from workstation.checks.record import check_field
from workstation.keying.carriers import retyped_types
from workstation.keying.coded import converted_fixed_field
from workstation.record.marc import Field, Record


def retyped(record: Record, old_leader: str, earlier: str = "") -> dict[Field, Field]:
    """The fields coded for the old leader, with their conversions. `earlier` is an 008 for the new one."""
    changes = retyped_types(record.with_leader(old_leader), record)
    fixed = record.first("008")
    # One that suits only the new type has been converted by hand.
    if (
        fixed
        and len(fixed.content) == 40
        and (check_field(fixed, record.leader) or not check_field(fixed, old_leader))
    ):
        converted = converted_fixed_field(fixed.content, old_leader, record.leader)
        changes[fixed] = Field("008", converted[:18] + (earlier or converted)[18:35] + converted[35:])
    return {old: new for old, new in changes.items() if new != old}
