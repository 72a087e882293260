"""The answer to an SRU request, in version 1.1, 1.2 or 2.0."""

from collections import Counter
from collections.abc import Sequence
from html import escape

from workstation.errors import AsientoError
from workstation.publishing import markup
from workstation.publishing.markup import element
from workstation.publishing.opening import TooSlowError, is_outage
from workstation.publishing.repository import Repository
from workstation.publishing.searching import Search, exact_page
from workstation.publishing.sru import cql, explain
from workstation.publishing.sru.diagnostics import Diagnostic, SruError
from workstation.publishing.sru.indexes import own_indexes
from workstation.store.stored import Stored

VERSIONS = ("1.1", "1.2", "2.0")
_OASIS = "http://docs.oasis-open.org/ns/search-ws"
_LOC = "http://www.loc.gov/zing/srw"
_DC = 'xmlns:srw_dc="info:srw/schema/1/dc-schema"'
_KNOWN = frozenset({
    "version", "operation", "query", "queryType", "startRecord", "maximumRecords", "recordSchema",
    "recordPacking", "recordXMLEscaping", "sortKeys", "resultSetTTL", "httpAccept", "extraRequestData",
})  # fmt: skip
_REFUSED = {
    "stylesheet": Diagnostic.STYLESHEETS_NOT_SUPPORTED,
    "recordXPath": Diagnostic.XPATH_RETRIEVAL_UNSUPPORTED,
}


class Exchange:
    """One request. Its answers are XML elements, with no declaration."""

    def __init__(self, repository: Repository, parameters: Sequence[tuple[str, str]]) -> None:
        self._repository = repository
        # A form sends the boxes that were left empty too.
        self._parameters = [(name, value) for name, value in parameters if value.strip()]
        self._given = given = dict(self._parameters)
        # Version 2.0 did away with both `version` and `operation`.
        self._asked_version = given.get("version", "1.2" if "operation" in given else "2.0")
        self._version = self._asked_version if self._asked_version in VERSIONS else "1.2"
        self._is_new = self._version == "2.0"
        self._escaping = "recordXMLEscaping" if self._is_new else "recordPacking"
        is_search = not given.keys().isdisjoint(("query", "queryType", "startRecord", "maximumRecords"))
        implied = "scan" if "scanClause" in given else "searchRetrieve" if is_search else "explain"
        self._operation = given.get("operation", implied)

    def answer(self) -> str:
        try:
            self._check()
            return self._search() if self._operation == "searchRetrieve" else self._explain()
        except SruError as error:
            return self.refusal(error)
        except AsientoError as error:
            if isinstance(error, TooSlowError) or is_outage(self._repository.catalogue, error):
                raise
            return self.refusal(SruError(Diagnostic.CANNOT_PROCESS_QUERY, str(error)))

    def refusal(self, error: SruError) -> str:
        if self._operation == "searchRetrieve":
            return self._found(0, self._diagnostics(error))
        return self._response("scan" if self._operation == "scan" else "explain", self._diagnostics(error))

    def _check(self) -> None:
        given = self._given
        if self._asked_version not in VERSIONS:
            raise SruError(Diagnostic.UNSUPPORTED_VERSION, VERSIONS[-1])
        if self._operation not in ("explain", "searchRetrieve"):
            raise SruError(Diagnostic.UNSUPPORTED_OPERATION, self._operation)
        for name, times in Counter(name for name, _value in self._parameters).items():
            if name not in _KNOWN and not name.startswith("x-"):
                raise SruError(_REFUSED.get(name, Diagnostic.UNSUPPORTED_PARAMETER), name)
            if times > 1:
                raise SruError(Diagnostic.UNSUPPORTED_PARAMETER_VALUE, name)
        if given.get(self._escaping, "xml") not in ("xml", "string"):
            raise SruError(Diagnostic.UNSUPPORTED_RECORD_PACKING, given[self._escaping])
        # Clients of 2.0 often send it with its old meaning.
        if given.get("recordPacking", "xml") not in ("xml", "string", "packed", "unpacked"):
            raise SruError(Diagnostic.UNSUPPORTED_RECORD_PACKING, given["recordPacking"])

    def _explain(self) -> str:
        described = explain.explanation(self._repository, self._version)
        return self._response("explain", self._record(explain.NAMESPACE, described))

    def _search(self) -> str:
        search, schema = self._query(), self._schema()
        start = self._number("startRecord", 1, least=1)
        count = min(self._number("maximumRecords", explain.USUAL_RECORDS, least=0), explain.MOST_RECORDS)
        total, found, _notes = exact_page(self._repository.catalogue, search, start - 1, count)
        if count and start > max(total, 1):
            beyond = SruError(Diagnostic.FIRST_RECORD_POSITION_OUT_OF_RANGE, self._given["startRecord"])
            return self._found(total, self._diagnostics(beyond))
        records = "".join([self._hit(one, schema, place) for place, one in enumerate(found, start)])
        following = start + len(found)
        return self._found(
            total,
            (f"<sru:records>\n{records}</sru:records>\n" if found else "")
            + (element("sru:nextRecordPosition", following) if found and following <= total else ""),
        )

    def _query(self) -> Search:
        given = self._given
        if given.get("queryType", "cql") != "cql" or "x-pquery" in given:
            raise SruError(Diagnostic.UNSUPPORTED_QUERY_TYPE, given.get("queryType", "pqf"))
        if "query" not in given:
            raise SruError(Diagnostic.MANDATORY_PARAMETER_NOT_SUPPLIED, "query")
        search = cql.read(given["query"])
        if "sortKeys" not in given:
            return search
        if len(keys := given["sortKeys"].split()) > 1:
            raise SruError(Diagnostic.TOO_MANY_SORT_KEYS_TO_SORT, "1")
        path, _schema, ascending, *_rest = f"{keys[0]},,".split(",")
        context_set, _point, name = path.rpartition(".")
        return cql.sorted_by(search.query, own_indexes(context_set, name), ascending == "0", path)

    def _schema(self) -> explain.Schema:
        asked = self._given.get("recordSchema", explain.MARCXML.name)
        for schema in explain.SCHEMAS:
            if asked.lower() in (schema.name, schema.identifier, *schema.other_names):
                return schema
        raise SruError(Diagnostic.UNKNOWN_SCHEMA_FOR_RETRIEVAL, asked)

    def _number(self, name: str, default: int, least: int) -> int:
        text = self._given.get(name, str(default)).strip()
        if not (text.isascii() and text.isdigit() and len(text) < 100 and int(text) >= least):
            raise SruError(Diagnostic.UNSUPPORTED_PARAMETER_VALUE, name)
        return int(text)

    def _hit(self, stored: Stored, schema: explain.Schema, position: int) -> str:
        if schema is explain.MARCXML:
            data = markup.marcxml(stored.record)
        else:
            data = markup.dc(stored.record, self._repository.page_of(stored.number), "srw_dc", _DC)
        identifier = f"<sru:recordIdentifier>{stored.number}</sru:recordIdentifier>"
        after = identifier * (self._version != "1.1") + f"<sru:recordPosition>{position}</sru:recordPosition>"
        return self._record(schema.identifier, data, after)

    def _record(self, schema: str, data: str, after: str = "") -> str:
        packing = self._given.get(self._escaping) or self._given.get("recordPacking")
        packing, data = ("string", escape(data, quote=False)) if packing == "string" else ("xml", data)
        return (
            f"<sru:record><sru:recordSchema>{schema}</sru:recordSchema>"
            f"<sru:{self._escaping}>{packing}</sru:{self._escaping}>"
            f"<sru:recordData>{data}</sru:recordData>{after}</sru:record>\n"
        )

    def _diagnostics(self, error: SruError) -> str:
        namespace = f"{_OASIS}/diagnostic" if self._is_new else f"{_LOC}/diagnostic/"
        return (
            f'<sru:diagnostics><diagnostic xmlns="{namespace}">'
            + element("uri", f"info:srw/diagnostic/1/{error.diagnostic.value}")
            + (element("details", error.details[:200]) if error.details else "")
            + element("message", error.diagnostic.message)
            + "</diagnostic></sru:diagnostics>\n"
        )

    def _found(self, total: int, rest: str) -> str:
        return self._response("searchRetrieve", f"{element('sru:numberOfRecords', total)}\n{rest}")

    def _response(self, operation: str, content: str) -> str:
        namespace, version = f"{_LOC}/", f"<sru:version>{self._version}</sru:version>\n"
        if self._is_new:
            namespace, version = f"{_OASIS}/{'scan' if operation == 'scan' else 'sruResponse'}", ""
        name = f"sru:{operation}Response"
        return f'<{name} xmlns:sru="{namespace}">\n{version}{content}</{name}>\n'
