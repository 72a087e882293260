"""The ZeeRex record in which an SRU server describes itself."""

from typing import NamedTuple
from urllib.parse import urlsplit

from workstation.publishing.markup import element
from workstation.publishing.repository import Repository
from workstation.publishing.sru.indexes import CONTEXT_SETS, INDEXES, RELATIONS, SORTS

NAMESPACE = "http://explain.z3950.org/dtd/2.0/"
USUAL_RECORDS, MOST_RECORDS = 10, 100


class Schema(NamedTuple):
    name: str
    identifier: str
    title: str
    other_names: tuple[str, ...]


MARCXML = Schema(
    "marcxml", "info:srw/schema/1/marcxml-v1.1", "MARCXML",
    ("marc21", "marc21-xml", "usmarc", "marc", "http://www.loc.gov/marc21/slim"),
)  # fmt: skip
DUBLIN_CORE = Schema("dc", "info:srw/schema/1/dc-v1.1", "Dublin Core", ("srw_dc", "oai_dc"))
SCHEMAS = (MARCXML, DUBLIN_CORE)


def explanation(repository: Repository, version: str) -> str:
    place = urlsplit(repository.address)
    lines = [
        f'<explain xmlns="{NAMESPACE}">',
        f'<serverInfo protocol="SRU" version="{version}" transport="{place.scheme}" method="GET POST">',
        element("host", repository.host),
        element("port", place.port or (443 if place.scheme == "https" else 80)),
        element("database", f"{place.path}/sru".lstrip("/")),
        f"</serverInfo>\n<databaseInfo>{element('title', repository.name)}</databaseInfo>\n<indexInfo>",
        *(element("set", name=name, identifier=address) for name, address in CONTEXT_SETS.items()),
        *(_index(name, own[0] in SORTS) for name, own in INDEXES.items()),
        "</indexInfo>\n<schemaInfo>",
        *(
            f'<schema identifier="{one.identifier}" name="{one.name}">{element("title", one.title)}</schema>'
            for one in SCHEMAS
        ),
        "</schemaInfo>\n<configInfo>",
        element("default", USUAL_RECORDS, type="numberOfRecords"),
        element("default", MARCXML.name, type="retrieveSchema"),
        element("default", "dc", type="contextSet"),
        element("setting", MOST_RECORDS, type="maximumRecords"),
        *(element("supports", relation, type="relation") for relation in RELATIONS),
        *(element("supports", sign, type="maskingCharacter") for sign in "*?"),
        *(element("supports", type=feature) for feature in ("proximity", "sort")),
        "</configInfo>\n</explain>",
    ]
    return "\n".join(lines)


def _index(name: str, sorts: bool) -> str:
    context_set, own = name.split(".")
    return (
        f'<index search="true" scan="false" sort="{str(sorts).lower()}">{element("title", name)}'
        f"<map>{element('name', own, set=context_set)}</map></index>"
    )
