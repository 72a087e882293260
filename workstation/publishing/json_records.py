"""Public records as JSON."""

from collections.abc import Sequence
from io import BytesIO
from typing import Any

from workstation.formats.decoding.encodings import UTF8
from workstation.formats.dublin_core import is_web_link
from workstation.formats.marc.marcjson import record_as_json
from workstation.formats.output import Output
from workstation.holdings.lendable import not_to_be_had
from workstation.holdings.whereabouts import Absence, whereabouts
from workstation.numbering.fields import runs_in
from workstation.publishing.repository import Repository
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.search.related import Surroundings, surroundings
from workstation.store.stored import Stored


def briefly(repository: Repository, shown: Sequence[Stored]) -> list[dict[str, Any]]:
    """The keys of `search --json`, and where the copies are."""
    around = surroundings(repository.catalogue)
    away = not_to_be_had(repository.catalogue, [one.number for one in shown])
    return [
        summary.as_json(one.number, one.record)
        | {
            "type": summary.document_type(one.record),
            "language": summary.language_code(one.record) or None,
            "call_number": summary.call_number(one.record),
            "url": repository.page_of(one.number),
            "copies": [
                _copy(copy, away.get((one.number, position)), around)
                for position, copy in enumerate(copies(one.record))
            ],
        }
        for one in shown
    ]


def in_full(repository: Repository, shown: Stored) -> dict[str, Any]:
    record, around = shown.record, surroundings(repository.catalogue)
    return briefly(repository, [shown])[0] | {
        "abstract": summary.abstract(record),
        "links": [link for field in record.all("856") for link in field.values("u") if is_web_link(link)],
        "holdings": [
            {"branch": around.branch(run.branch), "held": run.words} for run in runs_in(record) if run.words
        ],
        "marc": record_as_json(record, Output(BytesIO(), UTF8)),
    }


def _copy(copy: Copy, absence: Absence | None, around: Surroundings) -> dict[str, Any]:
    where = whereabouts(copy, absence)
    return {
        "inventory": copy.inventory,
        "branch": around.branch(copy.branch),
        "call_number": copy.call_number,
        "available": where.on_shelf,
        "remark": where.remark,
        "due": (absence and absence.due) or None,
    }
