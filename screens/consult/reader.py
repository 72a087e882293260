"""Consultation as a reader has it: nothing here changes the catalogue or reaches a file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import ClassVar

from textual.binding import Binding, BindingType
from textual.dom import DOMNode

from screens.consult.searching import SearchPage
from screens.form.editor import Choice
from screens.form.pick import Menu, Pick, among
from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.search import narrowing
from workstation.search.consultation import Request, Results
from workstation.search.display import STYLES, records_found
from workstation.search.narrowing import FACETS, Offer
from workstation.search.orders import ORDERS
from workstation.search.query_text import shown
from workstation.store.query import Among, Query
from workstation.store.stored import Stored

_ROLES = {"author": N_("Author"), "subject": N_("Descriptor"), "series": N_("Series")}


def _offered(offers: list[Offer]) -> list[Choice]:
    return [Choice(offer.condition, offer.text, format_count(offer.records)) for offer in offers]


class ReaderScreen(SearchPage):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "read", N_("Whole record, or back to the list"), show=False),
        Binding("space", "mark", N_("Mark")),
        Binding("n", "narrow", N_("Narrow")),
        Binding("s", "sort", N_("Sort"), show=False),
        Binding("d", "display", N_("Display")),
        Binding("j", "jump", N_("Jump to an author, descriptor, series, host or parts"), show=False),
        Binding("l", "like", N_("More like these"), show=False),
        Binding("g", "go_to", N_("Go to a hit or an inventory number"), show=False),
        Binding("m", "marked", N_("Show the marked records"), show=False),
        Binding("u", "unmark", N_("Unmark all"), show=False),
        Binding("right", "step(1)", N_("Next record"), show=False, priority=True),
        Binding("left", "step(-1)", N_("Previous record"), show=False, priority=True),
        Binding("backspace", "widen", N_("Take back the last narrowing"), show=False),
        Binding("f2,ctrl+b", "browse", N_("Browse")),
        Binding("f3,ctrl+r", "sets", N_("Sets")),
        Binding("ctrl+n", "start(None)", N_("New search")),
    ]

    def keys(self, hidden_too: bool = False) -> Iterator[tuple[str, Binding, DOMNode]]:
        """Where there is not room for all, the keys for the records come before those for searching."""
        order = {"help": 0, "browse": 2, "sets": 2, "start(None)": 2, "back": 3, "quit": 3}
        return iter(sorted(super().keys(hidden_too), key=lambda key: order.get(key[1].action, 1)))

    @property
    def results(self) -> Results:
        if self.answer is None or not self.answer.results.total:
            raise AsientoError(_("Find some records first."))
        return self.answer.results

    @property
    def current(self) -> Stored:
        if stored := self.hits.current:
            return stored
        if self.hits.cursor < len(self.hits.numbers):
            raise AsientoError(_("This record has been deleted since it was found."))
        raise AsientoError(_("Find some records first."))

    def action_back(self) -> None:
        if self.is_reading:
            self.action_read()
        elif self.focused is not self.form:
            filled = (name for name in ("command", "authors", "title", "descriptors") if self.boxes[name])
            self.visit(next(filled, "command"))
        else:
            self.leave()

    def leave(self) -> None:
        """A public terminal stays open, and the next reader finds nothing of the last one's searches."""
        self.sets.clear()
        self.marks.clear()
        self.display_style = "short"
        self.action_start(None)

    def action_read(self) -> None:
        if self.hits.count:
            self.toggle_class("reading")
            self.focus_results()
            self.show_standing()

    def action_step(self, rows: int) -> None:
        self.hits.action_step(rows)

    def action_display(self) -> None:
        styles = list(STYLES)
        self.display_style = styles[(styles.index(self.display_style) + 1) % len(styles)]
        self.show_record()

    def action_mark(self) -> None:
        number = self.current.number
        if number in self.marks:
            del self.marks[number]
        else:
            self.marks[number] = None
        self.hits.action_step(0 if self.is_reading else 1)

    def action_unmark(self) -> None:
        self.marks.clear()
        self.hits.action_step(0)

    def action_marked(self) -> None:
        if not self.marks:
            raise AsientoError(_("No record is marked. Space marks one."))
        self.action_start(Request(limits=(Among(tuple(self.marks)),)))

    def action_like(self) -> None:
        self.action_start(Request(like=tuple(self.marks) or (self.current.number,)))

    def action_sort(self) -> None:
        ranks = self.results.ranking or self.request.like
        orders = [
            *([("", _("Best first"))] if ranks else []),
            *((order, _(label)) for order, label in ORDERS.items()),
        ]
        choices = [Choice(order, label, key=str(place)) for place, (order, label) in enumerate(orders, 1)]
        self.ask(
            Menu(_("Sort by"), choices),
            lambda choice: self.search(replace(self.request, order=choice.value), numbered=False),
        )

    def action_narrow(self) -> None:
        results = self.results
        facets = [
            Choice(facet, _(label), key=str(place)) for place, (facet, label) in enumerate(FACETS.items(), 1)
        ]

        def offer(facet: Choice, offers: list[Offer]) -> None:
            if offers:
                self.ask(
                    Pick(facet.label, among(_offered(offers))), lambda choice: self._narrow(choice.value)
                )
            else:
                self.app.notify(_("None of these records has one."), title=facet.label)

        def count(facet: Choice) -> None:
            self.background(
                lambda: narrowing.narrowings(self.catalogue, results, facet.value),
                lambda offers: offer(facet, offers),
                group="offers",
                keys_wait=True,
            )

        self.ask(Menu(_("Narrow by"), facets), count)

    def _narrow(self, condition: Query) -> None:
        self.search(replace(self.request, limits=(*self.request.limits, condition)))

    def action_widen(self) -> None:
        if self.request.limits:
            self.search(replace(self.request, limits=self.request.limits[:-1]), numbered=False)
        elif self.request.like:
            self.search(replace(self.request, like=()), numbered=False)

    def action_jump(self) -> None:
        stored = self.current

        def listed() -> list[Choice]:
            headings = [
                Choice(
                    o.condition,
                    o.text,
                    f"{_(_ROLES[getattr(o.condition, 'index', '')])} {format_count(o.records):>6}",
                )
                for o in narrowing.jumps(self.catalogue, stored.record)
            ]
            return _offered(narrowing.relatives(self.catalogue, stored)) + headings

        def offer(choices: list[Choice]) -> None:
            self.ask(Pick(_("Jump to"), among(choices)), lambda choice: self.show_query(choice.value))

        self.background(listed, offer, group="offers", keys_wait=True)

    def show_query(self, query: Query) -> None:
        is_long = isinstance(query, Among) and len(query.numbers) > 1
        self.action_start(Request(limits=(query,)) if is_long else Request(shown(query)))

    def action_go_to(self) -> None:
        results = self.results

        def choices(typed: str) -> list[Choice]:
            return [
                Choice(place, place.text, place.title)
                for place in narrowing.places(self.catalogue, results, typed)
            ]

        def arrive(place: narrowing.Place, numbers: Sequence[int]) -> None:
            if place.number is not None and place.number not in numbers:
                self.app.notify(_("That record is not among the hits, so it is shown by itself."))
                self.action_start(Request(f"number = {place.number}"))
                return
            self.hits.extend(numbers)
            self.hits.go_to(place.ordinal - 1 if place.number is None else numbers.index(place.number))
            self.focus_results()

        self.ask(
            Pick(_("Go to a hit, an inventory number or a record number"), choices),
            lambda choice: self.background(
                self.all_hits, lambda all_: arrive(choice.value, all_), group="rest", keys_wait=True
            ),
        )

    def all_hits(self) -> Sequence[int]:
        """In their order. Not for the event loop."""
        return self.hits.numbers if len(self.hits.numbers) == self.hits.count else self.results.numbers(None)

    def action_sets(self) -> None:
        if not self.sets.sets:
            raise AsientoError(_("There are no sets yet. Enter numbers a search."))
        choices = [
            Choice(made.number, f"S{made.number}  {made.label}", records_found(made.total))
            for made in reversed(self.sets.sets)
        ]
        self.ask(
            Pick(_("Sets. Combine them in the Search box: S1 AND S2"), among(choices)),
            lambda choice: self.action_start(self.sets.request(choice.value)),
        )

    def action_browse(self) -> None:
        from screens.consult.browse import BrowseScreen

        name = self.boxes.row.name if self.focused is self.form else ""
        index = {"authors": "author", "title": "title"}.get(name, "descriptor")
        typed = self.boxes.several(name) if name in ("authors", "title", "descriptors") else ()
        self.ask(BrowseScreen(index, typed[-1] if typed else ""), self.show_query)
