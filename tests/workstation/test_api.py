import re

from tests.support import ROOT
from workstation import api

PAGE = (ROOT / "docs" / "commands.md").read_text()


def test_the_documented_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    assert "Primera edición" in (tmp_path / "rulfo.xml").read_text()


def test_every_public_name_is_documented():
    assert [name for name in api.__all__ if f"`{name}" not in PAGE] == []
