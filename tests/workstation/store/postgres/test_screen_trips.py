"""What a key costs a screen that is far from its server, and that saving trips shows nothing stale."""

from dataclasses import replace

from screens.app import Asiento
from screens.circulation.counter import Counter
from screens.consult.screen import ConsultScreen
from tests.support import until
from workstation.circulation.acts import Occasion
from workstation.circulation.lending import lend
from workstation.holdings.copies import change_copy, require_copy


async def test_a_hit_is_read_in_one_trip_as_it_now_stands_and_a_new_size_in_none(site, relay, library):
    async with Asiento(site, page := ConsultScreen()).run_test(size=(140, 30)) as pilot:
        await pilot.app._watch.stop()
        await until(pilot, "101, CEN")
        with relay.counting() as resizing:
            await pilot.resize_terminal(160, 34)
            await pilot.pause(0.1)
        known = require_copy(library, "102")
        change_copy(library, known, replace(known.copy, branch="SUR"))
        lend(library, "T1", "102")
        with relay.counting() as stepping:
            page.hits.go_to(list(page.hits.numbers).index(2))
            await until(pilot, "102, SUR, DUE")
    assert (len(resizing), len(stepping)) == (0, 1)


def test_a_scan_at_the_desk_takes_eight_trips_with_the_account(site, relay, library):
    counter = Counter(site, Occasion(), "T1")
    counter.read_account()
    lend(library, "T1", "102")
    with relay.counting() as trips:
        counter.scan("101")
        counter.read_account()
    assert [one.item.title for one in counter.account.loans] == ["Rayuela [edición crítica]", "Pedro Páramo"]
    assert len(trips) <= 8
