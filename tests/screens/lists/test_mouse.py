"""Clicks as a real terminal reports them."""

from tests.screens.form.test_terminal import click, point
from tests.terminal import Terminal
from workstation.acquisitions import funds, parties


def test_menus_rows_dialogs_and_the_key_line_are_clicked(tmp_path, monkeypatch, catalogue):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ASIENTO_CATALOGUE", str(catalogue.path))
    monkeypatch.delenv("TMUX", raising=False)
    for code, name in (("CEN", "Central"), ("SUR", "Meridional")):
        parties.save_branch(catalogue, parties.Branch(code, name))
    with Terminal() as terminal:
        for text in ("Acquisitions", "Branches and funds", "SUR"):
            terminal.keys("-l", click(point(terminal, text)))
        terminal.shows("Meridional")
        year = funds.open_year(catalogue)
        terminal.keys("c")
        terminal.keys("-l", click(point(terminal, "Y yes")))
        terminal.shows(f"Funds of {year + 1}")
        terminal.keys("-l", click(point(terminal, "Esc Back")))
        terminal.shows("Shelf check")
