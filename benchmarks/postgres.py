"""A catalogue on PostgreSQL against one in a file, its round trips, and many sites at once.

    python -m benchmarks.postgres [import] [search] [trips] [waits] [screens] [sites]
                                  [--records FILE] [--clients 32] [--turns 10] [--delay 50] [--query TEXT]...

With no part named, all are run. It starts a server of its own on loopback, with PostgreSQL's usual settings.
Round trips are counted on the wire by a relay, which holds each for `--delay` milliseconds.
"""

import argparse
import asyncio
import lzma
import multiprocessing
import os
import random
import statistics
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path

from benchmarks.speed import ASIENTO, QUERIES, ROUNDS, SHARED, first_page, milliseconds, report, run
from screens.app import Asiento
from screens.circulation.desk import DeskScreen
from screens.consult.screen import ConsultScreen
from screens.entry.screen import EntryScreen
from screens.menu import MenuScreen
from tests.cluster import Cluster
from tests.relay import Relay
from tests.reliability.work import book
from tests.support import screen_text, type_text, until
from workstation.access import signing_in, staff
from workstation.circulation import accounts, fines, lending, policies, readers, reserving, returning
from workstation.circulation.acts import Occasion
from workstation.holdings.copies import change_copy, require_copy
from workstation.holdings.numbers import next_inventory
from workstation.intake.saving import ConflictError, save
from workstation.record.copies import copies
from workstation.record.marc import Field
from workstation.search.consultation import Request
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.upkeep import soundness

PASSWORD = "benchmark only"


class Bench:
    def __init__(self, cluster: Cluster, folder: Path, given: argparse.Namespace) -> None:
        self.cluster, self.folder, self.given = cluster, folder, given

    @cached_property
    def file(self) -> Path:
        source, file = self.given.records, self.folder / "real.mrc"
        file.write_bytes(
            lzma.decompress(source.read_bytes()) if source.suffix == ".xz" else source.read_bytes()
        )
        return file

    @cached_property
    def loads(self) -> list[dict[str, float]]:
        """Each round's database and file, in turns, with the seconds that their import took."""
        return [
            {
                address: run(ASIENTO, "--catalogue", address, "import", self.file).seconds
                for address in (self.cluster.database(), str(self.folder / f"real{n}"))
            }
            for n in range(ROUNDS if "import" in self.given.parts else 1)
        ]

    def import_(self) -> None:
        server, file = map(statistics.median, zip(*(load.values() for load in self.loads), strict=True))
        report("import, against a file", server, file, "s", 2.0)

    def search(self) -> None:
        requests = {name: Request(query) for name, (query, _pqf) in QUERIES.items()}
        requests["plain words, best first"] = Request("water quality", forgiving=True)
        requests |= {text: Request(text, forgiving=True) for text in self.given.query}
        database, path = self.loads[0]
        with Catalogue.open(database) as server, Catalogue.open(path) as file:
            for name, request in requests.items():
                searches = [partial(first_page, catalogue, request) for catalogue in (server, file)]
                (hits,) = {search() for search in searches}
                turns = [[milliseconds([search] * 20) for search in searches] for _ in range(50)]
                times = map(statistics.median, zip(*turns, strict=True))
                report(f"{name} ({hits} hits), against a file", *times, "ms", 3.0)

    @cached_property
    def library(self) -> str:
        """The real records, with accounts, a policy and readers."""
        address = next(iter(self.loads[-1]))
        with Catalogue.open(address) as catalogue:
            staff.add(catalogue, "ana", "administrator", PASSWORD)
            policies.set_policy(catalogue, "any", "any", days=14, renewals=1)
            policies.keep_settings(catalogue, policies.Settings(ceiling=max(self.given.turns + 1, 10)))
            for card in ("A1", "B1", "C1", "D1", *(f"R{n}" for n in range(self.given.clients))):
                readers.add_reader(catalogue, readers.Reader(0, card, f"Lector {card}"))
        return address

    @contextmanager
    def far_away(self) -> Iterator[tuple[Catalogue, Callable[..., object]]]:
        """The library through the relay, and a block that counts and times what is done in it."""

        @contextmanager
        def counted(work: str, most: int = 0) -> Iterator[None]:
            with relay.counting() as trips:
                began = time.perf_counter()
                yield
                seconds = time.perf_counter() - began
            verdict = f"(at most {most}: {'met' if len(trips) <= most else 'MISSED'})" if most else ""
            print(f"{work:52} {len(trips):3} round trips {seconds * 1000:6.0f} ms  {verdict}", flush=True)

        with Relay(self.library) as relay, signed_in(relay.address) as catalogue:
            relay.delay = self.given.delay / 1000
            yield catalogue, counted

    def trips(self) -> None:
        with self.far_away() as (catalogue, counted):
            with counted("save a new record", 10):
                keyed = save(catalogue, book("first", "T1"), proposed_inventory="T1").saved
            real = records.get(catalogue, 20)
            with counted("save an edit of a real record", 10):
                noted = real.record.adding(Field.data("700", "1 ", [("a", "Rulfo, Juan.")]))
                assert save(catalogue, noted, editing=real).saved
            with counted("lend", 5):
                lending.lend(catalogue, "A1", "T1")
            with counted("renew"):
                lending.renew(catalogue, "T1")
            with counted("reserve"):
                reserving.reserve(catalogue, "B1", keyed.number)
            with counted("return, and set aside"):
                returning.take_back(catalogue, "T1")
            with counted("lend to the reader who reserved it", 5):
                lending.lend(catalogue, "B1", "T1")
            wanted = save(
                catalogue, book("wanted", "T2").adding(Field.data("852", "  ", [("p", "T3")]))
            ).saved
            reserving.reserve(catalogue, "B1", wanted.number)
            with counted("lend the spare copy of a title that has a queue", 5):
                lending.lend(catalogue, "A1", "T2")
            returning.take_back(catalogue, "T2")
            reserving.reserve(catalogue, "D1", wanted.number)
            with counted("lend, and pass on the copy held for that reader", 5):
                assert lending.lend(catalogue, "B1", "T3").freed.reserved_for
            with counted("lend, overruling another's reservation", 5):
                lending.lend(catalogue, "A1", "T2", Occasion(overrule=True))
            with counted("lend a copy that is not catalogued", 5):
                lending.lend(catalogue, "A1", "T4", uncatalogued=True)
            save(catalogue, book("mislaid", "T5"))
            known = require_copy(catalogue, "T5")
            change_copy(catalogue, known, replace(known.copy, status="missing"))
            with counted("lend a missing copy, which changes its record", 5):
                lending.lend(catalogue, "A1", "T5", Occasion(overrule=True))
            with counted("enter a charge or a payment"):
                fines.enter(catalogue, "A1", "charge", 100)

    def waits(self) -> None:
        """How long each kind of work at the desk takes while the records are being imported."""
        address, file = self.cluster.database(), self.file
        with Catalogue.open(address) as catalogue:
            policies.set_policy(catalogue, "any", "any", days=14)
            readers.add_reader(catalogue, readers.Reader(0, "A1", "Lector"))
            number = save(catalogue, book("first", "T1")).saved.number
            steps = {
                "lend": partial(lending.lend, catalogue, "A1", "T1"),
                "return": partial(returning.take_back, catalogue, "T1"),
                "reserve": partial(reserving.reserve, catalogue, "A1", number),
                "cancel": partial(reserving.cancel, catalogue, "A1", number),
                "charge": partial(fines.enter, catalogue, "A1", "charge", 100),
                "pay": partial(fines.enter, catalogue, "A1", "payment", 100),
                "lend an uncatalogued copy": partial(lending.lend, catalogue, "A1", "T2", uncatalogued=True),
                "return it, under the write lock": partial(returning.take_back, catalogue, "T2"),
            }
            took = {name: [] for name in steps}
            with ThreadPoolExecutor() as threads:
                importing = threads.submit(run, ASIENTO, "--catalogue", address, "import", file)
                while not importing.done():
                    for name, step in steps.items():
                        # At any moment of a batch, and not only just after the wait for one.
                        time.sleep(random.uniform(0, 0.3))
                        took[name].append(milliseconds([step]))
        print(f"during an import of {importing.result().seconds:.0f} s:")
        for name, times in took.items():
            print(f"  {name:32} median {statistics.median(times):5.0f} ms, slowest {max(times):5.0f} ms")

    def screens(self) -> None:
        with self.far_away() as (catalogue, counted):
            assert save(catalogue, book("second", "T-22")).saved
            asyncio.run(_screens(catalogue, counted))

    def sites(self) -> None:
        clients, turns = self.given.clients, self.given.turns
        with signed_in(self.library) as catalogue:
            shared = save(catalogue, book("shared", "ONLY")).saved.number
            before, out = records.count(catalogue), len(accounts.loans_out(catalogue))
        with multiprocessing.Manager() as between, ProcessPoolExecutor(clients) as pool:
            site = partial(_site, self.library, shared, turns, between.Barrier(clients, timeout=600))
            sites = list(pool.map(site, range(clients)))
        lent = {code: f"R{n}" for n, (own, _times) in enumerate(sites) for code in own}
        with signed_in(self.library) as catalogue:
            on_loan = {one.item.code: one.reader.card for one in accounts.loans_out(catalogue)}
            notes = Counter(note.get("a") for note in records.get(catalogue, shared).record.all("500"))
            checks = {
                "records": records.count(catalogue) - before == clients * turns,
                "loans": lent.items() <= on_loan.items() and len(on_loan) - out == clients * turns + 1,
                "one loan of the copy that all wanted": sum("ONLY" in own for own, _times in sites) == 1,
                "edits of one record": notes == Counter(map(str, range(clients))),
                "verify": not soundness.verify(catalogue).problems,
            }
        print(f"{clients} clients each keyed and lent {turns} copies at once:")
        for work in ("save", "loan"):
            times = [seconds * 1000 for _own, took in sites for seconds in took[work]]
            print(f"  a {work}: median {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms")
        if failed := [name for name, holds in checks.items() if not holds]:
            raise SystemExit(f"  LOST OR DOUBLED: {', '.join(failed)}")
        print(f"  nothing lost or doubled ({', '.join(checks)})")


@contextmanager
def signed_in(address: str) -> Iterator[Catalogue]:
    with Catalogue.open(address) as catalogue:
        signing_in.sign_in(catalogue, "ana", PASSWORD)
        yield catalogue


def _site(
    address: str, shared: int, turns: int, barrier, own: int
) -> tuple[list[str], dict[str, list[float]]]:
    lent, took = [], {"save": [], "loan": []}
    with signed_in(address) as catalogue:
        barrier.wait()
        with suppress(lending.StillOutError):
            lent.append(lending.lend(catalogue, f"R{own}", "ONLY").item.code)
        for turn in range(turns):
            proposed, began = next_inventory(catalogue), time.perf_counter()
            saved = save(catalogue, book(f"{own}-{turn}", proposed), proposed_inventory=proposed).saved
            took["save"].append((then := time.perf_counter()) - began)
            lent.append(lending.lend(catalogue, f"R{own}", copies(saved.record)[0].inventory).item.code)
            took["loan"].append(time.perf_counter() - then)
        # A conflict means that another client has got through, so there are fewer than clients.
        for _attempt in range(barrier.parties):
            opened = records.get(catalogue, shared)
            try:
                save(
                    catalogue,
                    opened.record.adding(Field.data("500", "  ", [("a", str(own))])),
                    editing=opened,
                )
                break
            except ConflictError:
                continue
    return lent, took


async def _screens(catalogue: Catalogue, counted) -> None:
    """The times include Textual's test driver, and the pause after which a screen follows the typing."""

    async def rest(pilot, seconds=0.0):
        await pilot.pause(seconds)
        await pilot.app.workers.wait_for_complete()
        await pilot.pause()

    app = Asiento(catalogue, MenuScreen())
    async with app.run_test(size=(120, 30)) as pilot:
        # What a terminal asks by itself, in the background, is no part of what a key costs.
        await app._watch.stop()

        async def opening(name, screen):
            with counted(f"open {name}"):
                await app.push_screen(screen)
                await rest(pilot)

        await opening("the entry screen", EntryScreen())
        with counted("a key in the title"):
            await type_text(pilot, "L")
        await type_text(pilot, "os ríos profundos")
        with counted("a pause, in which the record is checked"):
            await rest(pilot, 0.5)
        with counted("Ctrl+S, until the next worksheet is ready", 10):
            await pilot.press("ctrl+s")
            await until(pilot, "Saved as record")
        await rest(pilot, 0.5)
        await opening("Consult", ConsultScreen())
        with counted("a search, with its list and first record"):
            await type_text(pilot, "water quality")
            await rest(pilot, 0.2)
        await pilot.press("enter")
        await rest(pilot)
        with counted("the next hit"):
            await pilot.press("down")
        await opening("the desk", DeskScreen())
        for work, code in (("a card", "C1"), ("a copy: its loan, and the account again", "T-22")):
            with counted(f"scan {work}"):
                await type_text(pilot, code)
                await pilot.press("enter")
                await rest(pilot)
        assert "Lent" in screen_text(app), screen_text(app)


def main() -> None:
    parts = ("import", "search", "trips", "waits", "screens", "sites")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", choices=parts)
    parser.add_argument("--records", type=Path, default=SHARED)
    parser.add_argument("--clients", type=int, default=32)
    parser.add_argument("--turns", type=int, default=10)
    parser.add_argument("--delay", type=float, default=50)
    parser.add_argument("--query", action="append", default=[], help="a further search, as a reader types it")
    given = parser.parse_args()
    given.parts = given.parts or parts
    with tempfile.TemporaryDirectory(prefix="asiento-") as folder, Cluster.started(durable=True) as cluster:
        os.environ["XDG_DATA_HOME"] = folder
        bench = Bench(cluster, Path(folder), given)
        for part in (part for part in parts if part in given.parts):
            getattr(bench, "import_" if part == "import" else part)()


if __name__ == "__main__":
    main()
