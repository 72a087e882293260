import re

import pytest

from workstation.commands.cli import COMMANDS

ENGLISH = re.compile(
    r"Usage|OPTIONS|Options|Arguments|Commands|Show this|default:|required|Try |Missing|No such|Invalid"
    r"|Input should|requires|does not|unexpected"
)


@pytest.mark.parametrize(
    ("line", "spanish"),
    [
        ("search --limit x", "Valor incorrecto en '--limit': debe ser un número entero"),
        ("show", "Falta el argumento 'NUMBER'."),
        ("serch", "No existe la orden 'serch'."),
        ("search --autor x", "No existe la opción: --autor (Quizá sea: --author"),
        ("show 1 {2}", "Sobran argumentos ({2})"),
        ("search --author", "La opción '--author' necesita un valor."),
        ("search --json=3", "La opción '--json' no lleva valor."),
        ("duplicates --distinct 1", "La opción '--distinct' necesita 2 valores."),
        ("authority establish --used -1", "debe ser mayor o igual que 0"),
        ("loan", "Uso: asiento loan [OPCIONES] ORDEN"),
    ],
)
def test_a_mistyped_command_line_is_explained_in_spanish(asiento, line, spanish):
    result = asiento("--lang", "es", *line.split())
    assert (result.status, ENGLISH.findall(result.err)) == (2, [])
    assert spanish in result.err
    assert ENGLISH.search(asiento("--lang", "en", *line.split()).err)


@pytest.mark.parametrize("command", ["", *COMMANDS, "loan out", "staff add"])
def test_help_has_no_english_of_typer_s(asiento, command):
    result = asiento("--lang", "es", *command.split(), "--help")
    assert result.out.startswith("Uso: asiento")
    assert (result.status, ENGLISH.findall(result.out)) == (0, [])
