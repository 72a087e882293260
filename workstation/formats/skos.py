"""SKOS (https://www.w3.org/TR/skos-reference/), with SKOS-XL labels, in Turtle, N-Triples or RDF/XML.

SKOS has no kinds of heading, so each concept also gets its class in the Library of Congress's MADS/RDF.
"""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from rdflib import RDF, SKOS, Graph, Literal, Namespace, URIRef
from rdflib.term import Node

from workstation.errors import AsientoError
from workstation.formats.decoding.text import Text
from workstation.formats.reading import Read, Unreadable
from workstation.formats.source import Source
from workstation.language import M_, _
from workstation.record.authority import LINKS, Authority, form_field, new_authority, traced
from workstation.record.marc import Field
from workstation.record.text import fold, printable

_MADS = Namespace("http://www.loc.gov/mads/rdf/v1#")
_XL = Namespace("http://www.w3.org/2008/05/skos-xl#")
_CLASSES = {
    "topic": _MADS.Topic,
    "person": _MADS.PersonalName,
    "body": _MADS.CorporateName,
    "meeting": _MADS.ConferenceName,
    "place": _MADS.Geographic,
    "title": _MADS.Title,
}
_LANGUAGE = re.compile(r"[a-z]{2,3}(-[A-Za-z0-9]+)*")
_URI = re.compile(r"[a-z][\w+.-]*:[^\s<>\"{}|\\^`]+")


def write(authorities: Iterable[Authority], path: Path | None, language: str, base: str) -> tuple[bytes, int]:
    """The established headings, and how many they are. A name ending in .rdf or .xml asks for RDF/XML."""
    if not _URI.fullmatch(base) or not _LANGUAGE.fullmatch(language):
        raise AsientoError(
            _("SKOS needs an address such as https://example.org/terms/ and a language such as es.")
        )
    graph = Graph()
    graph.bind("madsrdf", _MADS)
    scheme = URIRef(base + "scheme")
    graph.add((scheme, RDF.type, SKOS.ConceptScheme))
    concepts: dict[tuple[str, str], URIRef] = {}
    links: list[tuple[URIRef, str, tuple[str, str]]] = []
    count = 0
    for authority in authorities:
        if authority.status == "established" and authority.kind in _CLASSES:
            count += 1
            concept = concepts[authority.thesaurus, authority.heading.key] = _address(authority, base)
            graph.add((concept, SKOS.inScheme, scheme))
            _describe(graph, concept, authority, language)
            links += [(concept, f.relation, (authority.thesaurus, f.key)) for f in authority.forms(*LINKS)]
    for concept, relation, other in links:
        if other in concepts:
            graph.add((concept, SKOS[relation], concepts[other]))
            graph.add((concepts[other], SKOS[LINKS[relation]], concept))
    for concept in concepts.values():
        if (concept, SKOS.broader, None) not in graph:
            graph.add((concept, SKOS.topConceptOf, scheme))
    syntax = {".rdf": "xml", ".xml": "xml", ".nt": "nt"}.get(path.suffix.lower() if path else "", "turtle")
    return graph.serialize(format=syntax, encoding="utf-8"), count


def _address(authority: Authority, base: str) -> URIRef:
    own = (field.get("a") for field in authority.record.all("024") if field.get("2") == "uri")
    return URIRef(next(filter(_URI.fullmatch, own), f"{base}{authority.id}"))


def _describe(graph: Graph, concept: URIRef, authority: Authority, language: str) -> None:
    graph.add((concept, RDF.type, SKOS.Concept))
    graph.add((concept, RDF.type, _CLASSES[authority.kind]))
    labelled = set()
    for form in authority.forms("heading", "equivalent", "see"):
        tag = form.field.get("9") if form.relation == "equivalent" else language
        tag = tag if _LANGUAGE.fullmatch(tag) else ""
        # A concept has one preferred label in each language.
        preferred = form.relation != "see" and tag and tag not in labelled
        labelled.add(tag)
        label = Literal(printable(form.text), tag or None)
        graph.add((concept, SKOS.prefLabel if preferred else SKOS.altLabel, label))
    for note in authority.notes:
        graph.add((concept, SKOS.scopeNote, Literal(printable(note), language)))


def read(source: Source, language: str, thesaurus: str = "") -> Iterator[Read | Unreadable]:
    """Labels in `language` become headings, or else those in the file's commonest language."""
    graph = _parsed(source)
    described = {
        *graph.subjects(RDF.type, SKOS.Concept),
        *graph.subjects(SKOS.prefLabel),
        *graph.subjects(_XL.prefLabel),
    }
    for container in (SKOS.ConceptScheme, SKOS.Collection):
        described -= set(graph.subjects(RDF.type, container))
    labels = {concept: _texts(graph, concept, SKOS.prefLabel) for concept in sorted(described, key=str)}
    languages = Counter(tag for texts in labels.values() for tag, _text in texts)
    if language not in languages and languages:
        language = languages.most_common(1)[0][0]
    source.assume(M_("Headings are the labels in this language: {code}.", code=language or "?"))
    headings = {
        concept: form_field("1", _kind(graph, concept), min(texts, key=lambda t: t[0] != language)[1])
        for concept, texts in labels.items()
        if texts
    }
    for concept in labels:
        position = M_("concept {address}", address=str(concept))
        if concept in headings:
            authority = new_authority(headings[concept], thesaurus)
            yield Read(authority.adding(*_fields(graph, concept, headings, language)).record, position)
        else:
            yield Unreadable(position, M_("It has no heading."), b"")


def _parsed(source: Source) -> Graph:
    text = "".join(Text(source).blocks()).lstrip()
    xml = re.match(r"<[?!]|<[\w:.-]+\s", text)
    # It would log a traceback for each odd date or address, none of which is read here.
    logging.getLogger("rdflib").setLevel(logging.CRITICAL)
    try:
        data = re.sub(r"^<\?xml[^>]*>", "", text)
        return Graph().parse(data=data, format="xml" if xml else "turtle", publicID="urn:skos:")
    except Exception as error:  # rdflib's parsers share no base class
        raise source.stop(
            M_("It is not valid SKOS: {why}", why=" ".join(str(error).split())[:200])
        ) from error


def _texts(graph: Graph, concept: Node, *predicates: URIRef) -> list[tuple[str, str]]:
    found = [value for predicate in predicates for value in graph.objects(concept, predicate)]
    # In SKOS-XL, as AGROVOC has it, a label is a thing with a text, and the plain label may be there as well.
    labels = (label for p in predicates for label in graph.objects(concept, _XL[p.fragment]))
    found += (value for label in labels for value in graph.objects(label, _XL.literalForm))
    return sorted(
        {
            ((value.language or "").partition("-")[0].lower(), " ".join(value.split()))
            for value in found
            if isinstance(value, Literal) and fold(value)
        }
    )


def _kind(graph: Graph, concept: Node) -> str:
    return next((kind for kind, name in _CLASSES.items() if (concept, RDF.type, name) in graph), "topic")


def _fields(graph: Graph, concept: Node, headings: dict[Node, Field], language: str) -> Iterator[Field]:
    kind = _kind(graph, concept)
    if isinstance(concept, URIRef):
        yield Field.data("024", "7 ", [("a", str(concept)), ("2", "uri")])
    for tag, text in _texts(graph, concept, SKOS.prefLabel):
        if form_field("1", kind, text) != headings[concept]:
            field = form_field("7", kind, text)
            yield field.with_subfields([*field.subfields, *[("9", tag)] * bool(tag)])
    for tag, text in _texts(graph, concept, SKOS.altLabel, SKOS.hiddenLabel):
        if tag in (language, ""):
            yield form_field("4", kind, text)
    for tag, text in _texts(graph, concept, SKOS.scopeNote, SKOS.definition):
        if tag in (language, ""):
            yield Field.data("680", "  ", [("i", text)])
    for relation, inverse in LINKS.items():
        others = {*graph.objects(concept, SKOS[relation]), *graph.subjects(SKOS[inverse], concept)}
        yield from sorted(traced("5", headings[other], relation) for other in others if other in headings)
