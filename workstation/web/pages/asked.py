"""A search as its address states it, and the addresses of the searches next to it."""

from collections.abc import Iterator
from typing import NamedTuple

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.publishing.searching import LONGEST_QUERY
from workstation.publishing.view import public_surroundings
from workstation.record.summary import DOCUMENT_TYPES
from workstation.search import values
from workstation.search.consultation import Request
from workstation.search.display import language_name
from workstation.search.related import surroundings
from workstation.search.titles_or_commands import is_command
from workstation.store.query import Among, Heading, Query, Value
from workstation.web.pages.files import record_named
from workstation.web.pages.works import title_of
from workstation.web.visit import Visit

LABELS = {
    "q": "",
    "title": N_("Title"),
    "author": N_("Author"),
    "descriptor": N_("Descriptor"),
    "from": N_("From the year"),
    "to": N_("To the year"),
    "by": N_("Author"),
    "about": N_("Subject"),
    "series": N_("Series"),
    "shelf": N_("Call number"),
    "like": N_("Similar to"),
    "part_of": N_("Part of"),
    "subject": N_("Subject"),
    "year": N_("Year"),
    "type": N_("Type"),
    "language": N_("Language"),
    "branch": N_("Branch"),
}
TYPED = ("q", "title", "author", "descriptor")
HEADINGS = {"by": "author", "about": "subject", "series": "series", "shelf": "shelf"}
"""The parameters that name one entry of an index."""
_NO_WILDCARDS = str.maketrans("*?[]", "    ")
_REPEATABLE = {"author": 3, "descriptor": 5, "subject": 8, "language": 3, "branch": 3}
_ORDERS = {"date": N_("Date"), "title": N_("Title"), "author": N_("Author"), "shelf": N_("Call number")}


class Condition(NamedTuple):
    label: str
    text: str
    without: str
    """The address of the same search, less this."""


class Asked:
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        self.given: dict[str, list[str]] = {}
        for name in LABELS:
            texts = dict.fromkeys(" ".join(text.split()) for text in visit.parameters.getlist(name))
            if kept := list(filter(None, texts))[: _REPEATABLE.get(name, 1)]:
                self.given[name] = kept
        if sum(len(text) for texts in self.given.values() for text in texts) > LONGEST_QUERY:
            raise AsientoError(_("A search may have {most} characters at most.").format(most=LONGEST_QUERY))
        is_ranked = "like" in self.given or not is_command(self["q"])
        self.orders = ({"": _("Best match")} if is_ranked else {}) | {o: _(_ORDERS[o]) for o in _ORDERS}
        self._usual = next(iter(self.orders))
        self.order = order if (order := visit.text("order")) in self.orders else self._usual

    def __getitem__(self, name: str) -> str:
        return self.every(name)[0] if name in self.given else ""

    def every(self, name: str) -> list[str]:
        return self.given.get(name, [])

    def address(self, path: str = "/search", /, **changed: str | int | list[str] | None) -> str:
        parameters = {**self.given, "order": self.order, **changed}
        if parameters["order"] == self._usual:
            del parameters["order"]
        return self._visit.url(path, **parameters)

    def narrowed(self, name: str, value: str) -> str:
        return self.address(**{name: [*self.every(name), value] if name in _REPEATABLE else value})

    def request(self) -> Request:
        return Request(
            self["q"],
            tuple(self.every("author")),
            tuple(self.every("descriptor")),
            self["title"],
            self["from"],
            self["to"],
            like=tuple(record_named(self._visit, text).number for text in self.every("like")),
            limits=tuple(self._limits()),
            order=self.order,
            forgiving=True,
        )

    def _limits(self) -> Iterator[Query]:
        for name, texts in self.given.items():
            for text in texts:
                if name in HEADINGS:
                    yield Heading(HEADINGS[name], text)
                elif name == "part_of":
                    whole = record_named(self._visit, text)
                    yield Among(tuple(public_surroundings(self._visit.catalogue, whole).parts))
                elif name == "subject":
                    yield values.descriptor(text.translate(_NO_WILDCARDS))
                elif name in ("year", "type", "branch"):
                    yield values.condition(name, text)
                elif name == "language":
                    yield Value(name, text)

    def _shown(self, name: str, text: str) -> str:
        match name:
            case "like" | "part_of":
                return title_of(record_named(self._visit, text).record)
            case "type":
                return _(DOCUMENT_TYPES.get(text, text))
            case "language":
                return language_name(text)
            case "branch":
                return surroundings(self._visit.catalogue).branch(text)
        return text.replace("-", "–") if name == "year" else text

    def conditions(self) -> list[Condition]:
        """All but the words in the box."""
        return [
            Condition(
                _(LABELS[name]),
                self._shown(name, text),
                self.address(**{name: [other for other in texts if other != text]}),
            )
            for name, texts in self.given.items()
            for text in texts
            if name != "q"
        ]

    def in_words(self) -> str:
        return " · ".join([*self.every("q"), *(f"{one.label}: {one.text}" for one in self.conditions())])
