import pytest

from tests.workstation.remote.servers import mock, over_z3950, zebra
from workstation.formats.files import read_file
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.remote import servers
from workstation.remote.asking import Wanted
from workstation.remote.searching import adopted, search
from workstation.store import records

LIST = "Donados\nN;ISBN\n1;978-8437604947\n2;140449132\n3;843760494X\n4;9780306406157\n5;9780306406150\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with zebra(tmp_path_factory.mktemp("zebra")) as started:
        yield over_z3950(started)


def outcomes(result):
    return [line["outcome"] for line in result.json["isbns"]]


def test_a_list_comes_in_once_with_a_copy_each_and_can_be_undone(asiento, catalogue, server, tmp_path):
    (listed := tmp_path / "donados.csv").write_text(LIST, encoding="utf-16")
    assert "No server is chosen" in asiento("fetch", listed).err
    servers.save(catalogue, server)
    assert asiento("fetch", listed, "--dry-run", "--json").json["accepted"] == 2
    assert records.count(catalogue) == 0

    first = asiento("fetch", listed, "--json")
    assert (first.status, outcomes(first)) == (1, ["found", "found", "repeated", "missing", "invalid"])
    held = [
        (summary.title(s.record), [c.inventory for c in copies(s.record)]) for s in records.every(catalogue)
    ]
    assert held == [("Cien años de [soledad]", ["1"]), ("हिन्दी साहित्य", ["2"])]
    asiento("export", "--format", "marc", "-o", tmp_path / "out.mrc")
    assert [read.record.value("001") for read in read_file(tmp_path / "out.mrc")] == ["1", "2"]
    assert asiento("import", tmp_path / "out.mrc", "--json").json["skipped"] == 2
    assert outcomes(asiento("fetch", listed, "--json"))[:2] == ["known", "known"]
    asiento("undo", first.json["change"])
    assert records.count(catalogue) == 0


def test_a_failing_server_is_given_up_and_its_isbns_are_not_called_missing(asiento, server):
    asked = []
    isbns = ["9780306406157", "9780262033848", "9780131103627", "9780201633610", "9788437604947 (v. 2)"]
    with mock(lambda handler, ended: (asked.append(1), handler.reply(status=404))) as failing:
        result = asiento(
            "fetch", *isbns, "--server", failing.url, "--server", server.url, "--no-copies", "--json"
        )
    assert (outcomes(result), len(asked)) == (["unanswered"] * 4 + ["found"], 3)
    assert "404" in result.json["isbns"][3]["detail"]


@pytest.mark.parametrize("protocol", [lambda server: server, over_z3950])
def test_a_unimarc_reply_is_converted(tmp_path, protocol):
    unimarc = Record.from_lines(
        "001 FR1\n010 ## $a 2-07-036002-4\n100 ## $a 19720101d1972    m  y0frey50      ba\n101 0# $a fre\n"
        "200 1# $a L'étranger $f Albert Camus\n210 ## $a Paris $c Gallimard $d 1972\n"
        "700 #1 $a Camus $b Albert\n999 ## $a local"
    )
    with zebra(tmp_path, [unimarc], syntax="unimarc") as started:
        (found,) = search(protocol(started), Wanted(title="étranger")).records
    taken = adopted(found, Record())
    assert (summary.title(taken), summary.authors(taken), summary.year(taken)) == (
        "L'étranger",
        ["Camus, Albert"],
        1972,
    )
    assert not taken.all("200", "886", "999")
