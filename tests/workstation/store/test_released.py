"""A catalogue stored by any release opens whole. Each file in released/ is frozen: add, never replace."""

import lzma
from pathlib import Path

import pytest

from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue


@pytest.mark.parametrize("version", [1])
def test_the_sample_of_each_format_opens_whole(version, catalogue_path, asiento):
    frozen = Path(__file__).with_name("released") / f"format-{version}.asiento.xz"
    catalogue_path.write_bytes(lzma.decompress(frozen.read_bytes()))
    assert asiento("verify", "--json").json == {"records": 63, "problems": []}
    assert (
        asiento("search", "--author", "Rulfo", "--descriptor", "Novela mexicana", "--json").json["total"] == 1
    )
    assert asiento("search", "--descriptor", "Papas", "--json").json["total"] == 1
    assert len(asiento("queue", "--json").json["held"]) == 1
    assert asiento("fund", "show", "CEN", "--json").json["funds"][0]["available"] == "3880.00"
    with Catalogue.open(catalogue_path) as catalogue:
        assert load_profile(catalogue).defaults == {"language": "spa"}
