"""The two things that stop a sound record: a likely duplicate, and somebody else's save."""

from screens.entry.decision import Decision
from screens.form.editor import Choice
from screens.widgets.comparison import Comparison
from workstation.intake.duplicates import Match
from workstation.intake.reconciling import Reconciled
from workstation.language import _
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.store.stored import Stored


def duplicate_decision(
    record: Record, other: Stored, match: Match, *, more: int, new: bool, saving: bool
) -> Decision:
    """Answers copy, open or distinct. `more` is how many other likely duplicates wait behind this one."""
    number = other.number
    why = _("This looks like a duplicate of record {number}.").format(number=number)
    reasons = "; ".join(map(str, match.reasons))
    why = f"{_('Not saved.')} {why}" if saving else why
    why += f" {reasons[:1].upper()}{reasons[1:]}." if reasons else ""
    why += " " + _("Others like it: {count}.").format(count=more) if more else ""
    choices = []
    if new and copies(record):
        choices.append(Choice("copy", _("Same work: add my copy to record {number}").format(number=number)))
    choices.append(
        Choice("open", _("Same work: drop what I typed and open record {number}").format(number=number))
    )
    choices.append(
        Choice("distinct", _("A different work: save it") if saving else _("A different work: go on"))
    )
    comparison = Comparison(record, other.record, _("Yours"), _("Record {number}").format(number=number))
    return Decision(_("Likely duplicate"), why, comparison, choices)


def conflict_decision(record: Record, theirs: Stored, merged: Reconciled) -> Decision:
    """Answers merge or open; or anew, when the record was deleted."""
    who = {"operator": theirs.operator, "number": theirs.number}
    if theirs.deleted:
        why = _("{operator} deleted record {number} after you opened it.").format(**who)
        choices = [Choice("anew", _("Go on with mine as a new record"))]
    else:
        why = _("{operator} changed record {number} after you opened it. Nothing was overwritten.").format(
            **who
        )
        if merged.contested:
            why += " " + _("You both changed {tags}.").format(tags=", ".join(merged.contested))
        choices = [
            Choice("merge", _("Put my changes on their version, to look over before saving")),
            Choice("open", _("Drop my changes and open their version")),
        ]
    title = f"{theirs.operator} · {theirs.at[:16].replace('T', ' ')}"
    comparison = Comparison(record, theirs.record, _("Yours"), title, only_differences=not theirs.deleted)
    return Decision(_("Changed by somebody else"), f"{_('Not saved.')} {why}", comparison, choices)
