"""What shows two records to be different publications, however alike their titles."""

import re
from collections.abc import Iterator

from rapidfuzz.distance import Indel

from workstation.language import M_, Message
from workstation.matching.names import name_overlap
from workstation.matching.particulars import Particulars, each
from workstation.matching.vocabulary import significant

_PAGES_MISCOUNTED = 0.05
_OF_ONE_VOLUME = ("pages", "reports", "series")
_VOLUME = re.compile(
    r" (?:tomo|t|volumen|volume|vol|v|parte|part|pt) (?:[0-9]{1,3}|[ivx]+|primer[oa]|segund[oa]|one|two)\b"
)


def decisive(a: Particulars, b: Particulars) -> Message | None:
    """Another year, carrier, edition, volume or report number."""
    if a.year != b.year and a.year and b.year:
        return M_("different years")
    if a.kind[:1] != b.kind[:1] or (a.carrier != b.carrier and _apart(a.carrier, b.carrier)):
        return M_("different carriers")
    if a.series != b.series and _other_number_in_series(a.series, b.series):
        return M_("different numbers in the series")
    if a.reports != b.reports and _other_numbers(a.reports, b.reports):
        return M_("different report numbers")
    if a.edition != b.edition and _apart(a.edition, b.edition):
        return M_("different editions")
    if a.volumes != b.volumes and _apart(a.volumes, b.volumes):
        return M_("different volumes")
    if a.place_in_host and b.place_in_host and _other_place(a.place_in_host, b.place_in_host):
        return M_("different issues or pages of the host")
    return None


def part_of(part: Particulars, whole: Particulars) -> bool:
    """A chapter and the book that it names as its host, or one volume and its set."""
    if part.host and not whole.host:
        return part.host in (" ".join(significant(title.split())) for title in (whole.title, whole.proper))
    if whole.volumes or whole.part or len(part.title) <= len(whole.title):
        return False
    # With the pages or the number of that one volume it is no set, but the volume without its subtitle.
    if any(set(each(getattr(part, own))) & set(each(getattr(whole, own))) for own in _OF_ONE_VOLUME):
        return False
    return part.title.startswith(whole.proper) and bool(
        _VOLUME.search(part.title) and not _VOLUME.search(whole.title)
    )


def doubts(a: Particulars, b: Particulars) -> Iterator[Message]:
    """Differences that cataloguers make about one publication, but that may also mean two."""
    if _apart(a.document_class, b.document_class):
        yield M_("different government document numbers")
    for scheme in ("ISBN", "ISSN", "DOI", "LCCN"):
        if scheme in a.identifiers and _apart(_of_scheme(a, scheme), _of_scheme(b, scheme)):
            yield M_("different {scheme}", scheme=scheme)
    if bool(a.edition) != bool(b.edition) and (a.edition or b.edition) != "1":
        yield M_("only one states an edition")
    if a.kind != b.kind:
        yield M_("only one is a serial")
    if a.carrier != b.carrier and {a.carrier, b.carrier} != {"", "print"}:
        yield M_("the carriers may differ")
    if a.reproduction != b.reproduction:
        yield M_("only one is described as a reproduction")
    if a.language != b.language and a.language and b.language:
        yield M_("different languages")
    if a.uniform_title != b.uniform_title and a.uniform_title and b.uniform_title:
        yield M_("different uniform titles")
    if _apart(a.reports, b.reports):
        yield M_("different report numbers")
    if _apart(_numbers_in(a.series), _numbers_in(b.series)):
        yield M_("different series")
    if _apart(a.publisher, b.publisher) and (name_overlap(a.publisher, b.publisher) or 0) < 0.75:
        yield M_("different publishers")
    elif _apart(a.place, b.place) and name_overlap(a.place, b.place) == 0:
        yield M_("different places of publication")
    if a.pages and b.pages and _other_length(int(each(a.pages)[0]), int(each(b.pages)[0])):
        yield M_("different numbers of pages")


def _of_scheme(found: Particulars, scheme: str) -> str:
    return "|".join(number for number in each(found.identifiers) if number.startswith(scheme))


def _apart(ours: str, theirs: str) -> bool:
    """Whether both have values, and none in common."""
    if not (ours and theirs):
        return False
    return set(each(ours.replace(" ", ""))).isdisjoint(each(theirs.replace(" ", "")))


def _numbers_in(series: str) -> str:
    return "|".join(entry.partition(":")[2] for entry in each(series))


def _other_numbers(ours: str, theirs: str) -> bool:
    """Whether no report number of one is the other's, even with its prefix left out."""
    pairs = ((f" {one}", f" {other}") for one in each(ours) for other in each(theirs))
    return _apart(ours, theirs) and not any(
        one.endswith(other) or other.endswith(one) for one, other in pairs
    )


def _other_number_in_series(ours: str, theirs: str) -> bool:
    """Whether some series has both records, and under different numbers."""
    left = [entry.split(":") for entry in each(ours)]
    right = [entry.split(":") for entry in each(theirs)]
    for title, _number in left:
        numbers = {n for t, n in right if Indel.normalized_similarity(title, t) >= 0.8}
        if numbers and numbers.isdisjoint(n for t, n in left if Indel.normalized_similarity(title, t) >= 0.8):
            return True
    return False


def _other_place(ours: str, theirs: str) -> bool:
    """One citation may leave out the issue or the last page; each having a number of its own is telling."""
    left, right = ({n for n in place.replace("|", " ").split() if n.isdigit()} for place in (ours, theirs))
    return bool(left - right and right - left)


def _other_length(ours: int, theirs: int) -> bool:
    return abs(ours - theirs) > max(1, _PAGES_MISCOUNTED * max(ours, theirs))
