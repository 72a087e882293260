"""A terminal under another account: `python -m tests.reliability.account CATALOGUE USER GROUP...`.

It evaluates each line that it is given and answers with one line of JSON.
"""

import io
import json
import os
import sqlite3
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout

from workstation import api
from workstation.commands.cli import run

path, user, *groups = sys.argv[1:]
kept = {}


def asiento(*arguments, catalogue=path):
    with redirect_stdout(said := io.StringIO()), redirect_stderr(said):
        return run(["--catalogue", catalogue, *arguments]), said.getvalue()


def consult(read_only=True):
    if not kept:
        kept["catalogue"] = api.Catalogue.open(path, read_only=read_only)
    return len(list(api.search(kept["catalogue"])))


def open_as_the_first_release_did():
    kept["connection"] = sqlite3.connect(path)
    return kept["connection"].execute("PRAGMA user_version").fetchall()


# Python itself may be installed where only root can read, so all that is imported late is used once first.
with tempfile.TemporaryDirectory() as folder:
    for command in (
        ["branch", "add", "A"],
        ["search", "--json"],
        *[["backup", f"{folder}/b"]] * 2,
        ["restore", f"{folder}/b"],
    ):
        asiento(*command, catalogue=f"{folder}/a")
os.setgroups(list(map(int, groups)))
os.setgid(int(user))
os.setuid(int(user))
os.umask(0o022)
for line in sys.stdin:
    try:
        answer = eval(line)
    except api.AsientoError as error:
        answer = str(error)
    print(json.dumps(answer), flush=True)
