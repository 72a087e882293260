"""The beginning of an article's record, from the issue that it is in."""

from workstation.errors import AsientoError
from workstation.keying.hosts import host_values
from workstation.keying.punctuation import with_text
from workstation.keying.records import make_record
from workstation.language import _
from workstation.numbering.wording import date_words
from workstation.record.marc import Record
from workstation.serials.journals import Journal
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue
from workstation.store.serials.issues import RECEIVED, REGULAR, Issue

WORKSHEET = "article"


def article_in(catalogue: Catalogue, journal: Journal, issue: Issue) -> Record:
    if issue.state != RECEIVED:
        raise AsientoError(_("{issue} has not been received.").format(issue=issue.label))
    profile = load_profile(catalogue)
    worksheet = profile.worksheet(WORKSHEET)
    given = {
        "issue": issue.label,
        "year": issue.received[:4],
        "call_number": journal.subscription.call_number,
    }
    if issue.kind == REGULAR:
        named = issue.designation
        numbers = [named.values[level.code] for level in named.pattern.counted()]
        given["volume"] = numbers[0] if len(numbers) > 1 else ""
        given["issue"] = ", ".join(numbers[len(numbers) > 1 :])
        given["year"] = named.year[:4] or issue.due[:4] or given["year"]
    values = host_values(worksheet, journal.stored.record, journal.stored.number)
    values |= {name: [text] for name, text in given.items() if text and worksheet.has(name)}
    record = make_record(profile, worksheet, values)
    return record if issue.kind != REGULAR else _with_date(record, date_words(named.pattern, named.values))


def _with_date(record: Record, when: str) -> Record:
    """The worksheet has a box for the year alone; the whole date goes where a citation has it."""
    if not (when and (host := record.first("773"))):
        return record
    numbers = host.get("g").rstrip(".")
    return with_text(record, "773", "g", f"{numbers} ({when})".strip())
