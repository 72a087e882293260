"""What follows from naming the original of a translation, or from tracing a series."""

from workstation.checks.articles import nonfiling_count
from workstation.keying.coded import place_of_tag
from workstation.keying.punctuation import Part, field_of, parts_of, punctuated, set_texts
from workstation.profile.codes import code_list
from workstation.profile.library import Profile
from workstation.record import summary
from workstation.record.marc import Field, Record


def translated_from(_profile: Profile, before: Record, record: Record) -> Record:
    place, original = place_of_tag(record, "041"), record.value("041", "h")
    if place is None or original == before.value("041", "h"):
        return record
    parts = parts_of(record.fields[place])
    if not record.fields[place].get("a"):
        set_texts(parts, "041", "a", [summary.language_code(record)])
    if not original and len(parts) == 1:
        return record.replacing(place)
    indicators = ("1" if original else " ") + record.fields[place].indicators[1]
    return record.replacing(place, field_of("041", indicators, parts))


def original_title(profile: Profile, before: Record, record: Record) -> Record:
    """It is a 240 under an author and a 130 without one, and names the language of the translation."""
    title, was = record.first("240", "130"), before.first("240", "130")
    named = record.first("100", "110", "111") is not None
    if title is None or (title == was and (named or title.tag == "130")):
        return record
    parts, tag = parts_of(title), "240" if named else "130"
    language = code_list("languages").get(summary.language_code(record))
    if was is None and language and language.code not in ("und", "mul", "zxx", record.value("041", "h")):
        name = language.es if profile.cataloguing_language == "es" else language.en
        set_texts(parts, tag, "l", [name.partition(",")[0].partition(" (")[0]])
    skipped = str(nonfiling_count(title.get("a"), record.value("041", "h")))
    written = field_of(tag, "1" + skipped if named else skipped + " ", parts, punctuated(record))
    place = record.fields.index(title)
    return record.replacing(place, written) if tag == title.tag else record.replacing(place).adding(written)


def traced_series(_profile: Profile, before: Record, record: Record) -> Record:
    traced = record.all("830")
    if traced == before.all("830"):
        return record
    language = summary.language_code(record)
    if traced and not record.first("490", "440"):
        stated = ([Part(p.code, p.text) for p in parts_of(series) if p.code in "av"] for series in traced)
        record = record.adding(*(field_of("490", "1 ", parts, punctuated(record)) for parts in stated))
    tracing = len(record.all("800", "810", "811", "830"))
    statements = record.all("490")

    def marked(field: Field) -> Field:
        if field.tag == "830" and field not in before.fields:
            return field.with_indicators(f" {nonfiling_count(field.get('a'), language)}")
        if field.tag == "490" and (not tracing or statements.index(field) < tracing):
            return field.with_indicators("1 " if tracing else "0 ")
        return field

    return record.with_fields(map(marked, record.fields))
