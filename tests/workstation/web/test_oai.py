import threading
import time
from datetime import UTC, date, datetime, timedelta
from xml.etree import ElementTree

import pytest
import time_machine
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from tests.support import put
from tests.web_support import served
from workstation.holdings import writing
from workstation.intake import merging, saving
from workstation.publishing import oai, site
from workstation.record.marc import Record
from workstation.serials import check_in, subscribing
from workstation.serials.schedule import Schedule, first_issue
from workstation.store import records
from workstation.upkeep import backups


def books(catalogue, count):
    with time_machine.travel(datetime(2020, 5, 17, 12, tzinfo=UTC), tick=False):
        put(catalogue, *(f"245 00 $a Book {n}" for n in range(1, count + 1)))


def retitle(catalogue, number, title):
    writing.revise(catalogue, [(number, records.entry_of(Record.from_lines(f"245 00 $a {title}")))], "edited")


def listed(web, **arguments):
    return Sickle(f"{web.base_url}/oai").ListRecords(metadataPrefix="oai_dc", **arguments)


def titles(found):
    return {
        int(one.header.identifier.rpartition(":")[2]): None if one.deleted else one.metadata["title"][0]
        for one in found
    }


def response_date(found):
    return found.oai_response.xml.findtext("{*}responseDate")


def stamp(**ago):
    return f"{datetime.now(UTC) - timedelta(**ago):%Y-%m-%dT%H:%M:%SZ}"


def test_sickle_uses_every_verb(catalogue, web):
    books(catalogue, oai.PAGE * 2)
    client = Sickle(f"{web.base_url}/oai", http_method="POST")
    site.keep_web_choices(catalogue, site.WebSettings(contact="Write to desk@library.example."), "A & B")
    identity = client.Identify()
    assert (identity.repositoryName, identity.adminEmail) == ("A & B", "desk@library.example")
    assert identity.baseURL == f"{web.base_url}/oai"
    assert [one.metadataPrefix for one in client.ListMetadataFormats()] == ["oai_dc", "marc21", "marcxml"]
    headers = list(client.ListIdentifiers(metadataPrefix="marc21"))
    assert len({one.identifier for one in headers}) == len(headers) == oai.PAGE * 2
    assert headers[0].datestamp == "2020-05-17T12:00:00Z"
    record = client.GetRecord(identifier=headers[4].identifier, metadataPrefix="marc21")
    assert record.metadata["subfield"] == ["Book 5"]


def test_each_fault_has_its_code(catalogue, web):
    books(catalogue, 1)
    listing = "verb=ListRecords&metadataPrefix=oai_dc"
    for query, code in {
        "": "badVerb",
        "verb=Identify&verb=Identify": "badVerb",
        "verb=Identify&colour=red": "badArgument",
        "verb=ListRecords": "badArgument",
        f"{listing}&metadataPrefix=oai_dc": "badArgument",
        f"{listing}&resumptionToken=oai_dc.0.1.1": "badArgument",
        f"{listing}&from=2020-02-30": "badArgument",
        f"{listing}&from=2020-01-01&until=2021-01-01T00:00:00Z": "badArgument",
        f"{listing}&from=2021-01-01&until=2020-01-01": "badArgument",
        f"{listing}&set=a": "noSetHierarchy",
        "verb=ListSets": "noSetHierarchy",
        f"{listing}&until=0001-01-01": "noRecordsMatch",
        f"{listing}&from=2020-05-17T12:00:01Z": "noRecordsMatch",
        f"{listing}&from=2020-05-17&until=2020-05-17": None,
        f"{listing}&from=2020-05-17T12:00:00Z&until=2020-05-17T12:00:00Z": None,
        "verb=ListRecords&resumptionToken=junk": "badResumptionToken",
        "verb=ListIdentifiers&metadataPrefix=mods": "cannotDisseminateFormat",
        "verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:127.0.0.1:2": "idDoesNotExist",
        "verb=ListMetadataFormats&identifier=%22%3C": "idDoesNotExist",
    }.items():
        tree = ElementTree.fromstring(web.get(f"/oai?{query}").content)
        assert next((error.get("code") for error in tree.iterfind("{*}error")), None) == code, query
        assert bool(tree.find("{*}request").attrib) == (code not in ("badVerb", "badArgument"))


def test_a_harvest_during_edits_and_the_next_miss_nothing(catalogue, web):
    books(catalogue, 250)
    harvest = listed(web)
    began = response_date(harvest)
    for number in (3, 240):
        retitle(catalogue, number, "Edited")
    for number in (4, 150):
        saving.delete(catalogue, records.get(catalogue, number))
    kept = records.get(catalogue, 5)
    merging.merge(catalogue, kept, records.get(catalogue, 6), kept.record)
    put(catalogue, "245 00 $a New")

    copy = titles(harvest)
    assert list(copy) == list(range(1, 252))
    changes = titles(listed(web, **{"from": began}))
    assert list(changes) == [3, 4, 5, 6, 150, 240, 251]
    now = {stored.number: stored.record.value("245", "a") for stored in records.every(catalogue)}
    assert {number: title for number, title in (copy | changes).items() if title} == now


def test_a_harvest_waits_for_a_save_that_is_dated_but_not_committed(catalogue, web):
    books(catalogue, 2)
    dated = threading.Event()

    def slow_save():
        with catalogue.transaction():
            retitle(catalogue, 1, "Slow")
            dated.set()
            time.sleep(0.4)

    saver = threading.Thread(target=slow_save)
    saver.start()
    dated.wait(30)
    harvest = Sickle(f"{web.base_url}/oai", max_retries=2).ListRecords(metadataPrefix="oai_dc")
    saver.join()
    assert titles(harvest)[1] == "Slow"


def test_a_server_that_cannot_wait_sends_recent_changes_again(catalogue, catalogue_path):
    books(catalogue, 2)
    with time_machine.travel(datetime.now(UTC) - timedelta(minutes=5)):
        retitle(catalogue, 2, "Late to the replica")
    with served(catalogue_path, read_only=True) as web:
        assert titles(listed(web, **{"from": stamp(seconds=5)})) == {2: "Late to the replica"}


def test_times_are_compared_as_moments_whatever_their_offset(catalogue, web):
    books(catalogue, 1)
    with catalogue.transaction():
        catalogue.execute("UPDATE versions SET at = '2020-05-17T20:30:00-06:00'")
    (found,) = listed(web, **{"from": "2020-05-18"})
    assert found.header.datestamp == "2020-05-18T02:30:00Z"


def test_a_restore_is_harvested_with_the_records_that_it_took_away(catalogue, catalogue_path, web, tmp_path):
    books(catalogue, 2)
    backups.backup(catalogue, tmp_path / "backup")
    retitle(catalogue, 1, "Edited")
    put(catalogue, "245 00 $a New")
    began = response_date(listed(web))
    backups.restore(catalogue_path, tmp_path / "backup")
    assert titles(listed(web, **{"from": began})) == {1: "Book 1", 2: "Book 2", 3: None}


def test_a_check_in_is_harvested_though_it_makes_no_version(catalogue, web):
    with time_machine.travel(datetime(2025, 1, 2, tzinfo=UTC)):
        (journal,) = put(catalogue, "LDR 00000nas a2200000 i 4500\n245 00 $a Agua.")
        first = first_issue(Schedule(volume="7", number="1", when="2025-01"))
        taken = subscribing.subscribe(catalogue, subscribing.proposal(catalogue, journal), first, "")
    recent = {"from": stamp(hours=1)}
    with pytest.raises(NoRecordsMatch):
        listed(web, **recent)
    check_in.receive_expected(catalogue, taken.number, date(2025, 1, 20))
    (found,) = Sickle(f"{web.base_url}/oai").ListRecords(metadataPrefix="marc21", **recent)
    assert "v.7:no.1" in found.raw
