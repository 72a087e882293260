import pytest

from screens.main import SCREEN_COMMANDS
from workstation.commands.cli import COMMANDS, run


@pytest.mark.parametrize("name", [*SCREEN_COMMANDS, *COMMANDS])
def test_every_command_explains_itself(asiento, name):
    result = asiento(name, "--help")
    assert result.status == 0 and f"asiento {name}" in result.out


def test_global_options_work_after_the_command_and_from_the_environment(tmp_path, monkeypatch, capfd):
    monkeypatch.setenv("ASIENTO_CATALOGUE", str(tmp_path / "first"))
    assert run(["branch", "add", "CEN"]) == 0
    assert run(["branch", "add", "CEN", "--catalogue", str(tmp_path / "second"), "--lang", "es"]) == 0
    assert capfd.readouterr().err == "Branch CEN is saved.\nSe guardó la sucursal CEN.\n"


@pytest.mark.file_only
def test_the_language_follows_the_locale(asiento, monkeypatch):
    monkeypatch.setenv("LC_ALL", "es_MX.UTF-8")
    assert "No hay ningún catálogo" in asiento("verify").err


def test_a_screen_without_a_terminal_is_refused(asiento):
    result = asiento("new", "book")
    assert result.status == 2 and "terminal" in result.err


def test_a_wrong_command_exits_with_2(asiento):
    assert asiento("serch").status == 2
