import asyncio
import json
import os
import signal
import subprocess
import sys
import threading
from urllib.request import ProxyHandler, build_opener

import pytest

from tests.support import PROGRAM, ROOT, put
from tests.web_support import served
from workstation.commands.cli import run
from workstation.intake import merging
from workstation.store import records
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.store.time_limit import TooSlowError, seconds_left
from workstation.web import lanes
from workstation.web.application import listening


def test_json_gives_pages_of_records_and_follows_a_merge(catalogue, web):
    put(
        catalogue,
        *(
            f"245 00 $a Agua {n}\n852 ## $b Main $p {n} $x status: {s}"
            for n, s in enumerate(["", "lost", ""])
        ),
    )
    first = web.get("/api/search?q=agua&limit=2&sort=number").json()
    assert (first["total"], [one["copies"][0]["available"] for one in first["records"]]) == (3, [True, False])
    last = web.get(first["next"]).json()
    assert ([one["title"] for one in last["records"]], last["next"]) == (["Agua 2"], None)

    kept = records.get(catalogue, 1)
    merging.merge(catalogue, kept, records.get(catalogue, 3), kept.record)
    whole = web.get("/api/records/3", follow_redirects=True).json()
    assert whole["number"] == 1
    assert {"245": {"ind1": "0", "ind2": "0", "subfields": [{"a": "Agua 0"}]}} in whole["marc"]["fields"]
    assert web.get("/api").json()["records"] == 2


def test_each_request_has_its_own_language(web):
    def error(query="", **headers):
        return web.get(f"/api/nothing{query}", headers=headers).json()["error"]

    assert error(**{"Accept-Language": "fr, en;q=0.5, es-MX;q=0.9"}) == error("?lang=es") != error()
    assert error() == error("?lang=en", Cookie="lang=es") == "There is no such page."


def test_links_come_from_the_public_address_and_never_from_headers(catalogue, catalogue_path, web):
    forged = {
        "Host": "stranger.example",
        "X-Forwarded-Host": "stranger.example",
        "X-Forwarded-Proto": "https",
    }
    assert web.get("/api/", headers=forged).json()["sru"] == f"{web.base_url}/sru"
    with served(catalogue_path, public_url="https://library.example/opac") as behind:
        for path in ("/opac/api", "/api"):
            assert behind.get(path, headers=forged).json()["sru"] == "https://library.example/opac/sru"


def test_a_search_that_takes_too_long_is_refused_in_each_protocol(catalogue, catalogue_path):
    with served(catalogue_path, seconds=0) as web:
        assert web.get("/api/search?q=agua").status_code == 422
        assert "diagnostic/1/47" in web.get("/sru?query=agua").text
        assert web.get("/oai?verb=Identify").headers["retry-after"]


@pytest.mark.file_only
def test_a_lost_catalogue_is_an_outage_that_does_not_say_where_it_was(catalogue_path, web):
    catalogue_path.rename(away := catalogue_path.with_name("away"))
    reply = web.get("/api")
    away.rename(catalogue_path)
    assert (reply.status_code, catalogue_path.name in reply.text) == (503, False)
    assert web.get("/api").status_code == 200


async def test_costly_work_and_a_greedy_visitor_keep_nobody_else_waiting():
    running, release = lanes.Lanes(seconds=60), threading.Event()

    def costly():
        if seconds_left() <= lanes.FIRST_TRY_SECONDS:
            raise TooSlowError
        return release.wait(30)

    waiting = [asyncio.create_task(running.read(f"visitor {n}", costly)) for n in range(10)]
    waiting += [asyncio.create_task(running.read("greedy", lambda: release.wait(30))) for _ in range(100)]
    await asyncio.sleep(0.05)
    with pytest.raises(lanes.BusyError):
        await running.read("greedy", lambda: True)
    assert await running.read("another", lambda: "answered") == "answered"
    assert not any(task.done() for task in waiting)
    release.set()
    assert all(await asyncio.gather(*waiting))
    running.close()


def test_the_command_serves_a_read_only_file_and_logs_no_request(catalogue, catalogue_path, tmp_path):
    put(catalogue, "245 00 $a Agua")
    catalogue.engine.backup(fixed := tmp_path / "fixed.asiento")
    fixed.chmod(0o444)
    command = [sys.executable, *PROGRAM, "--catalogue", fixed, "serve", "--port", "0"]
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        try:
            address = next(word for word in server.stdout.readline().split() if "://" in word).rstrip(".")
            opener = build_opener(ProxyHandler({}))
            assert json.load(opener.open(f"{address}api/search?q=agua"))["total"] == 1
            assert b"Agua" in opener.open(f"{address}oai?verb=ListRecords&metadataPrefix=oai_dc").read()
            assert os.getpriority(os.PRIO_PROCESS, server.pid) > os.nice(0)
        finally:
            server.send_signal(signal.SIGINT)
        assert (server.communicate(timeout=30)[0], server.returncode) == ("", 0)


def test_the_command_says_why_it_cannot_start(catalogue, asiento):
    with listening("127.0.0.1", 0) as taken:
        assert "Cannot listen" in asiento("serve", "--port", taken.getsockname()[1]).err
    assert "https://" in asiento("serve", "--public-url", "library").err
    assert "IP address" in asiento("serve", "--proxy", "*").err


def assert_serves_agua(address):
    with served(address) as web:
        assert web.get("/api/records/1").json()["title"] == "Agua"
        assert ">Agua<" in web.get("/sru?query=agua").text
        assert ">Agua<" in web.get("/oai?verb=ListRecords&metadataPrefix=oai_dc").text


def test_it_serves_a_replica_and_a_role_for_the_public(cluster, database):
    with Catalogue.open(database, operator="ana") as catalogue:
        put(catalogue, "245 00 $a Agua")
    cluster.administer("CREATE ROLE visitors LOGIN")
    assert run(["--catalogue", database, "grant", "visitors"]) == 0
    name = database.rpartition("/")[2]
    assert_serves_agua(Server(cluster.url(name, "visitors")))
    with cluster.replica() as replica:
        assert_serves_agua(Server(replica.url(name)))
