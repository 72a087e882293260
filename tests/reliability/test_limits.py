"""A damaged cache, and files made to exhaust a reader."""

import bz2
import gzip
import json
import lzma

import pytest

from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.formats.source import MEGABYTE, Source, StoppedError
from workstation.resources import compiled

RECORD = {"leader": "00000nam a2200000 i 4500", "fields": [{"001": "1"}]}


def test_a_cache_with_any_byte_changed_or_cut_short_is_built_again(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    value = {"words": ["uno", "dos"], "size": 2}
    compiled("trial", [], lambda: value)
    (kept,) = tmp_path.glob("asiento/trial-*")
    whole = kept.read_bytes()
    assert compiled("trial", [], dict) == value
    for place, byte in enumerate(whole):
        for spoilt in (whole[:place], whole[:place] + bytes([byte ^ 0x41]) + whole[place + 1 :]):
            kept.write_bytes(spoilt)
            assert compiled("trial", [], lambda: value) == value
            assert kept.read_bytes() != spoilt


@pytest.mark.parametrize(("depth", "passes"), [(64, True), (65, False), (70, False)])
@pytest.mark.parametrize("where", ["lists around", "objects around", "inside"])
def test_json_may_nest_64_deep_and_no_more(tmp_path, where, depth, passes):
    text = {
        "lists around": "[" * (depth - 3) + json.dumps(RECORD) + "]" * (depth - 3),
        "objects around": '{"a":' * (depth - 3) + json.dumps(RECORD) + "}" * (depth - 3),
        "inside": json.dumps(RECORD)[:-1] + ', "a": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}",
    }[where]
    (path := tmp_path / "deep.json").write_text(text)
    items = list(read_file(path, "marcjson"))
    assert [isinstance(item, Read) for item in items] == [passes]
    assert passes or "deeper than 64" in str(items[0].reason)


def test_many_answers_one_after_another_do_not_add_up_to_a_depth(tmp_path):
    (path := tmp_path / "pages.json").write_text(f"{json.dumps({'total': 1, 'records': [RECORD]})}\n" * 100)
    assert [isinstance(item, Read) for item in read_file(path, "marcjson")] == [True] * 100


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lambda data: lzma.compress(data, preset=0)])
def test_an_overpacked_file_is_refused_before_its_content_is_handed_on(tmp_path, pack):
    (path := tmp_path / "bomb").write_bytes(pack(b"\n" * 4 * MEGABYTE) * 40)
    handed = 0
    with pytest.raises(StoppedError, match="500 times"):
        for block in Source(path).blocks():
            handed += len(block)
    assert handed < MEGABYTE


def test_a_small_file_may_pack_as_well_as_it_likes(tmp_path):
    (path := tmp_path / "blank").write_bytes(gzip.compress(b"\n" * 20 * MEGABYTE))
    assert sum(map(len, Source(path).blocks())) == 20 * MEGABYTE
