"""One record written as MARCXML, for a file or for a server's reply."""

import re
from functools import lru_cache
from typing import cast

from workstation.formats.marc.mending import sound_leader
from workstation.formats.output import Output, is_unstructured
from workstation.language import M_
from workstation.record.marc import FIELD_END, Record

NAMESPACE = "http://www.loc.gov/MARC21/slim"
FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ESCAPES = str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;", "\t": "&#9;", "\n": "&#10;"}
)
_END = "</subfield>\n  </datafield>\n"
_CONTROL_FIELDS = re.compile(r"[^\x1e]*((?:\x1e00[0-9][^\x00-\x1f]*)*)")
_JOINT = re.compile(r"([\x00-\x1f](?:(?<=\x1e)......)?.?)")
_REGULAR_JOINT = re.compile(r"(?:\x1e((?!00)[0-9]{3})([ 0-9a-z])([ 0-9a-z]))?\x1f([0-9a-z])")


def escaped(text: str) -> str:
    """Fit for an element or an attribute."""
    return FORBIDDEN.sub(" ", text).translate(_ESCAPES)


def record_content(record: Record, output: Output) -> str:
    """What stands between a record's opening and closing tags."""
    leader = f"  <leader>{sound_leader(record.leader).translate(_ESCAPES)}</leader>\n"
    if not FORBIDDEN.search(leader) and (fields := _all_at_once(record.pack())):
        return leader + fields
    text, replaced = FORBIDDEN.subn(" ", leader + _one_by_one(record, output))
    if replaced:
        output.alter(M_("Control characters that XML does not allow were written as spaces."))
    return text


def _one_by_one(record: Record, output: Output) -> str:
    lines = []
    for field in record.fields:
        tag = field.tag.translate(_ESCAPES)
        if is_unstructured(field):
            lines.append(f'  <controlfield tag="{tag}">{field.content.translate(_ESCAPES)}</controlfield>\n')
            continue
        first, second = (indicator.translate(_ESCAPES) for indicator in field.indicators)
        lines.append(f'  <datafield tag="{tag}" ind1="{first}" ind2="{second}">\n')
        lines += [
            f'    <subfield code="{code.translate(_ESCAPES)}">{value.translate(_ESCAPES)}</subfield>\n'
            for code, value in output.subfields(field)
        ]
        lines.append("  </datafield>\n")
    return "".join(lines)


def _all_at_once(packed: str) -> str:
    """The same text, several times sooner: what joins one value to the next is looked up whole.

    It is empty unless the record is a regular one, with its control fields first and nothing odd in it.
    """
    for sign, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ('"', "&quot;")):
        packed = packed.replace(sign, entity)
    start = cast("re.Match[str]", _CONTROL_FIELDS.match(packed))
    parts, controls = _JOINT.split(packed[start.end() :]), start[1].split(FIELD_END)[1:]
    joints = list(map(_markup, parts[1::2]))
    if not joints or not all(joints) or parts[1][0] != FIELD_END or "\ufffe" in packed or "\uffff" in packed:
        return ""
    parts[1::2] = joints
    parts[0] = "".join([f'  <controlfield tag="{one[:3]}">{one[3:]}</controlfield>\n' for one in controls])
    parts[1] = parts[1].removeprefix(_END)
    return "".join([*parts, _END])


@lru_cache(maxsize=5_000)
def _markup(joint: str) -> str:
    if not (regular := _REGULAR_JOINT.fullmatch(joint)):
        return ""
    tag, first, second, code = regular.groups()
    before = f'{_END}  <datafield tag="{tag}" ind1="{first}" ind2="{second}">' if tag else "</subfield>"
    return f'{before}\n    <subfield code="{code}">'
