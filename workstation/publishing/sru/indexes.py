"""The indexes and relations of CQL, and the condition that each search clause stands for."""

import re

from workstation.errors import AsientoError
from workstation.publishing.sru.diagnostics import Diagnostic, SruError
from workstation.search import values
from workstation.search.index_names import ORDERED
from workstation.search.tokens import patterns
from workstation.store.indexes.words import WORD_INDEXES
from workstation.store.query import ANYWHERE, EVERYTHING, NOTHING, Heading, Not, Query, Words, all_of, any_of

CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
    "local": "urn:asiento:cql",
}
_NAMES = {
    ANYWHERE: "cql.serverChoice cql.anywhere cql.anyIndexes cql.allIndexes cql.keywords bath.any",
    "": "cql.allRecords",
    "title": "dc.title bath.title bath.uniformTitle bath.keyTitle",
    "author": "dc.creator dc.contributor dc.author bath.author bath.name "
    "bath.personalName bath.corporateName",
    "conference": "bath.conferenceName",
    "subject": "dc.subject bath.subject bath.topicalSubject bath.geographicName",
    "series": "bath.seriesTitle",
    "publisher": "dc.publisher bath.publisher",
    "year": "dc.date",
    "language": "dc.language",
    "type": "dc.type",
    "journal": "dc.source",
    "abstract notes": "dc.description",
    "notes": "bath.notes",
    "isbn": "bath.isbn bath.issn bath.standardIdentifier",
    "isbn control": "dc.identifier",
    "class": "bath.deweyClassification bath.lcCallNumber",
    "number": "rec.id rec.identifier",
}
_LOCAL = ("abstract", "place", "edition", "country", "control", "callnumber", "shelf", "inventory", "branch")
INDEXES = {name: tuple(own.split(" ")) for own, names in _NAMES.items() for name in names.split()} | {
    f"local.{own}": (own,) for own in _LOCAL
}
"""The catalogue's indexes that each one searches."""
SORTS = {"title": "title", "author": "author", "year": "date", "number": "number", "shelf": "shelf"}
RELATIONS = ("=", "==", "<>", "<", "<=", ">", ">=", "adj", "all", "any", "exact", "scr", "within")

_FOLDED = {name.lower(): own for name, own in INDEXES.items()}
_SPECIAL = re.compile(r"\\(.)|([*?^\[\]])", re.DOTALL)


def own_indexes(context_set: str, name: str) -> tuple[str, ...]:
    """With no context set, that of the first which has the name."""
    for candidate in [context_set] if context_set else CONTEXT_SETS:
        if own := _FOLDED.get(f"{candidate}.{name.lower()}"):
            return own
    raise SruError(Diagnostic.UNSUPPORTED_INDEX, f"{context_set}.{name}".removeprefix("."))


def condition(indexes: tuple[str, ...], relation: str, term: str, masked: bool) -> Query:
    if indexes == ("",):
        return EVERYTHING
    if relation not in RELATIONS:
        raise SruError(Diagnostic.UNSUPPORTED_RELATION, relation)
    if not term.strip():
        raise SruError(Diagnostic.EMPTY_TERM_UNSUPPORTED)
    if relation == "<>":
        return Not(condition(indexes, "=", term, masked))
    if relation in ("all", "any") and len(several := term.split()) > 1:
        # A dash between two words is no word, and must not make `all` fail.
        parts = [condition(indexes, relation, one, masked) for one in several if patterns(one)]
        return (all_of if relation == "all" else any_of)(parts) if parts else NOTHING
    text = _SPECIAL.sub(lambda found: _meant(found, masked), term)
    try:
        return any_of(_in_one(index, relation, text) for index in indexes)
    except AsientoError as error:
        raise SruError(Diagnostic.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, str(error)) from error


def _meant(found: re.Match[str], masked: bool) -> str:
    """A sign that is to stand for itself becomes a space, as punctuation does in the index."""
    escaped, sign = found.groups()
    if masked and sign == "^":
        raise SruError(Diagnostic.ANCHORING_CHARACTER_NOT_SUPPORTED, found.string)
    if masked and sign in ("*", "?"):
        return str(sign)
    return " " if sign or escaped in "*?[]" else str(escaped)


def _in_one(index: str, relation: str, text: str) -> Query:
    if relation in ("<", "<=", ">", ">=", "within"):
        return _range(index, relation, text)
    if index not in WORD_INDEXES:
        return values.condition(index, text)
    if not (words := patterns(text)):
        return NOTHING
    if relation in ("==", "exact"):
        return _whole(index, text)
    if relation in ("all", "any") or (index == ANYWHERE and relation != "adj"):
        return all_of(Words(index, (word,)) for word in words)
    if index == "author" and relation != "adj" and len(words) > 1:
        return values.name(text)
    return Words(index, words)


def _whole(index: str, text: str) -> Query:
    if index == "subject":
        return values.descriptor(text, exact=True)
    if index not in ("title", "author", "series"):
        raise SruError(Diagnostic.UNSUPPORTED_COMBINATION_OF_RELATION_AND_INDEX, f"{index} ==")
    if "*" in text:
        raise SruError(Diagnostic.MASKING_CHARACTER_NOT_SUPPORTED, text)
    return Heading(index, text)


def _range(index: str, relation: str, text: str) -> Query:
    if index not in ORDERED:
        raise SruError(Diagnostic.UNSUPPORTED_COMBINATION_OF_RELATION_AND_INDEX, f"{index} {relation}")
    ends = text.split() if relation == "within" else ["", text] if relation[0] == "<" else [text, ""]
    if len(ends) != 2 or not text.strip():
        raise SruError(Diagnostic.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, text)
    return values.between(index, ends[0], ends[1], strict=relation in ("<", ">"))
