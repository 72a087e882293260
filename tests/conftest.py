import json
import os
import socket
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from screens.main import SCREEN_COMMANDS
from tests.cluster import Cluster, what_is_missing
from workstation.commands.cli import run
from workstation.language import set_language
from workstation.store.address import Server, local_stand_in
from workstation.store.catalogue import Catalogue

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60,
    suppress_health_check=list(HealthCheck),
)  # fmt: skip
settings.load_profile("seeded")

os.environ["XDG_CACHE_HOME"] = str(Path(tempfile.gettempdir(), f"asiento-tests-{os.getuid()}"))


def pytest_addoption(parser):
    parser.addoption(
        "--engine",
        choices=("sqlite", "postgres"),
        default="sqlite",
        help="where the `catalogue`, `catalogue_path` and `asiento` fixtures keep the library",
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "file_only: makes sense only for a catalogue that is a file")


def pytest_collection_modifyitems(config, items):
    """With `--engine postgres`, only the tests that would then use a server are run."""
    if config.getoption("engine") == "postgres":
        served = {"catalogue_path", "cluster"}
        kept = {i for i in items if served & set(i.fixturenames) and not i.get_closest_marker("file_only")}
        config.hook.pytest_deselected(items=[item for item in items if item not in kept])
        items[:] = [item for item in items if item in kept]


def pytest_make_parametrize_id(val, argname):
    """A file's bytes may hold the time it was made, and parallel runs must agree on a test's name."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture(autouse=True)
def apart(tmp_path, monkeypatch):
    """No test sees the user's own catalogue, logs or language."""
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "user-data"))
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "user-state"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.delenv("ASIENTO_CATALOGUE", raising=False)
    set_language("en")


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """The national libraries' servers are in the program's list, and no test may reach them."""
    look_up = socket.getaddrinfo

    def on_loopback(host, *arguments, **options):
        if host not in ("127.0.0.1", "::1", "localhost"):
            raise socket.gaierror(f"tests stay on loopback, and {host} is not")
        return look_up(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", on_loopback)


@pytest.fixture(scope="session")
def cluster(request):
    """A PostgreSQL server of this run's own."""
    if lacking := what_is_missing():
        (pytest.fail if request.config.getoption("engine") == "postgres" else pytest.skip)(lacking)
    with Cluster.started() as started:
        yield started


@pytest.fixture
def database(cluster):
    """The address of an empty catalogue on that server, whose owner is no superuser."""
    with cluster.catalogue() as address:
        yield address


@pytest.fixture
def catalogue_path(request, tmp_path, apart):
    if request.config.getoption("engine") == "postgres":
        server = Server(request.getfixturevalue("database"))
        local_stand_in(server).parent.mkdir(parents=True)
        return server
    return tmp_path / "library.asiento"


@pytest.fixture
def catalogue(catalogue_path):
    with Catalogue.open(catalogue_path, operator="ana") as opened:
        yield opened


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def asiento(catalogue_path, capfd):
    """Runs a command line, in this process, on the same file as the `catalogue` fixture."""

    def command(*arguments):
        capfd.readouterr()
        status = run(["--catalogue", str(catalogue_path), *map(str, arguments)], SCREEN_COMMANDS)
        return Result(status, *capfd.readouterr())

    return command
