"""The answer to an OAI-PMH 2.0 request. Its errors are for programmers, and are not translated."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta

from workstation.formats.marc import marcxml_text
from workstation.publishing import markup
from workstation.publishing.harvest import Harvest, Item
from workstation.publishing.markup import element
from workstation.publishing.repository import Repository

PAGE = 100
_OAI = "http://www.openarchives.org/OAI/2.0/"
_MARC = (marcxml_text.NAMESPACE, markup.MARC_SCHEMA)
_FORMATS = {"oai_dc": (f"{_OAI}oai_dc/", f"{_OAI}oai_dc.xsd"), "marc21": _MARC, "marcxml": _MARC}
_LIST = ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"})
_VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
"""The required and the optional arguments of each."""
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_NO_END = 10**12 - 1
_DATESTAMP = re.compile(r"\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):\d\d:\d\dZ)?", re.ASCII)
_TOKEN = re.compile(rf"({'|'.join(_FORMATS)})\.(\d{{1,12}})\.(\d{{1,12}})\.(\d{{1,9}})", re.ASCII)


class _OaiError(Exception):
    def __init__(self, code: str, message: str) -> None:
        self.code, self.message = code, message


def answer(repository: Repository, parameters: Sequence[tuple[str, str]]) -> str:
    harvest, given = Harvest(repository.catalogue), dict(parameters)
    try:
        verb = _checked(parameters)
        content = f"<{verb}>\n{_Verbs(repository, harvest, given).content(verb)}</{verb}>"
    except _OaiError as error:
        content = element("error", error.message, code=error.code)
        # The protocol forbids repeating the arguments of a request that was not understood.
        given = {} if error.code in ("badVerb", "badArgument") else given
    return (
        f"<OAI-PMH {markup.namespace('', _OAI, f'{_OAI}OAI-PMH.xsd')}>\n"
        f"{element('responseDate', _datestamp(harvest.now))}\n"
        f"{element('request', f'{repository.address}/oai', **given)}\n{content}\n</OAI-PMH>\n"
    )


def _checked(parameters: Sequence[tuple[str, str]]) -> str:
    verbs = [value for name, value in parameters if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise _OaiError("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    names = {name for name, _value in parameters} - {"verb"}
    if len(names) + 1 < len(parameters):
        raise _OaiError("badArgument", "An argument is repeated.")
    if unknown := names - required - optional:
        raise _OaiError("badArgument", f"{verbs[0]} does not take {min(unknown)[:50]}.")
    if "resumptionToken" in names:
        if len(names) > 1:
            raise _OaiError("badArgument", "A resumptionToken goes with no other argument.")
    elif missing := required - {name for name, value in parameters if value}:
        raise _OaiError("badArgument", f"{verbs[0]} needs {min(missing)}.")
    return verbs[0]


class _Verbs:
    def __init__(self, repository: Repository, harvest: Harvest, given: dict[str, str]) -> None:
        self._repository, self._harvest, self._given = repository, harvest, given
        self._stem = f"oai:{repository.host}:"

    def content(self, verb: str) -> str:
        match verb:
            case "Identify":
                return self._identity()
            case "ListMetadataFormats":
                if "identifier" in self._given:
                    self._item()
                return "".join(
                    f"<metadataFormat>{element('metadataPrefix', prefix)}{element('schema', schema)}"
                    f"{element('metadataNamespace', namespace)}</metadataFormat>\n"
                    for prefix, (namespace, schema) in _FORMATS.items()
                )
            case "ListSets":
                raise _bad_token() if "resumptionToken" in self._given else _no_sets()
            case "GetRecord":
                prefix = self._prefix()
                return self._record(self._item(), prefix)
        return self._list(with_metadata=verb == "ListRecords")

    def _identity(self) -> str:
        repository = self._repository
        facts = {
            "repositoryName": repository.name,
            "baseURL": f"{repository.address}/oai",
            "protocolVersion": "2.0",
            "adminEmail": repository.email,
            "earliestDatestamp": _datestamp(0),
            "deletedRecord": "persistent",
            "granularity": "YYYY-MM-DDThh:mm:ssZ",
        }
        return "".join(f"{element(name, fact)}\n" for name, fact in facts.items())

    def _prefix(self) -> str:
        if (prefix := self._given["metadataPrefix"]) not in _FORMATS:
            raise _OaiError("cannotDisseminateFormat", f"The formats are {', '.join(_FORMATS)}.")
        return prefix

    def _item(self) -> Item:
        number = re.fullmatch(f"{re.escape(self._stem)}([1-9][0-9]{{0,8}})", self._given["identifier"])
        if not (item := self._harvest.item(int(number[1])) if number else None):
            raise _OaiError("idDoesNotExist", f"There is no such item. Identifiers are like {self._stem}1.")
        return item

    def _selection(self) -> tuple[str, int, int, int]:
        """The format, the earliest and latest moments, and the last number already sent."""
        given = self._given
        if "resumptionToken" in given:
            if not (token := _TOKEN.fullmatch(given["resumptionToken"])):
                raise _bad_token()
            return token[1], int(token[2]), int(token[3]), int(token[4])
        earliest = _moment(given["from"], "00:00:00") if "from" in given else -_NO_END
        latest = _moment(given["until"], "23:59:59") if "until" in given else _NO_END
        if len({len(given[name]) for name in ("from", "until") if name in given}) > 1:
            raise _OaiError("badArgument", "from and until must have the same granularity.")
        if earliest > latest:
            raise _OaiError("badArgument", "from is later than until.")
        prefix = self._prefix()
        if "set" in given:
            raise _no_sets()
        self._harvest.settle()
        return prefix, max(earliest, 0), latest, 0

    def _list(self, with_metadata: bool) -> str:
        prefix, earliest, latest, after = self._selection()
        if not (items := self._harvest.items(after, earliest, latest, PAGE + 1)):
            raise _OaiError("noRecordsMatch", "No record was changed in that period.")
        lines = [self._record(item, prefix) if with_metadata else self._header(item) for item in items[:PAGE]]
        if len(items) > PAGE:
            lines.append(element("resumptionToken", f"{prefix}.{earliest}.{latest}.{items[PAGE - 1].number}"))
        elif "resumptionToken" in self._given:
            lines.append("<resumptionToken/>")
        return "\n".join([*lines, ""])

    def _header(self, item: Item) -> str:
        status = "" if item.stored else ' status="deleted"'
        identifier = element("identifier", f"{self._stem}{item.number}")
        return f"<header{status}>{identifier}<datestamp>{_datestamp(item.changed)}</datestamp></header>"

    def _record(self, item: Item, prefix: str) -> str:
        if not item.stored:
            return f"<record>{self._header(item)}</record>"
        if prefix == "oai_dc":
            declared = markup.namespace(prefix, *_FORMATS[prefix])
            data = markup.dc(item.stored.record, self._repository.page_of(item.number), prefix, declared)
        else:
            data = markup.marcxml(item.stored.record)
        return f"<record>{self._header(item)}<metadata>{data}</metadata></record>"


def _bad_token() -> _OaiError:
    return _OaiError("badResumptionToken", "This repository gave no such token.")


def _no_sets() -> _OaiError:
    return _OaiError("noSetHierarchy", "This repository has no sets.")


def _datestamp(moment: int) -> str:
    return f"{_EPOCH + timedelta(seconds=moment):%Y-%m-%dT%H:%M:%SZ}"


def _moment(datestamp: str, time_of_day: str) -> int:
    if written := _DATESTAMP.fullmatch(datestamp):
        with suppress(ValueError):
            whole = datestamp if written[1] else f"{datestamp}T{time_of_day}Z"
            return int((datetime.fromisoformat(whole) - _EPOCH).total_seconds())
    raise _OaiError("badArgument", "A date is written YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ.")
