"""A throwaway PostgreSQL server on loopback, for tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import count
from pathlib import Path

OWNER = "library"
# The server refuses to run as root.
_ACCOUNT = {"user": "nobody", "group": "nogroup", "extra_groups": []} if os.getuid() == 0 else {}
_QUICK = "fsync = off\nfull_page_writes = off\n"


def programs():
    found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), *filter(None, [shutil.which("initdb")])]
    return Path(found[-1]).resolve().parent if found else None


def what_is_missing():
    if not find_spec("psycopg"):
        return "psycopg is not installed"
    return None if programs() else "PostgreSQL is not installed"


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        self._names = count()
        self._has_template = False

    @classmethod
    @contextmanager
    def _in_a_folder(cls):
        with tempfile.TemporaryDirectory(prefix="asiento-postgres-") as folder:
            if _ACCOUNT:
                shutil.chown(folder, _ACCOUNT["user"])
            cluster = cls(Path(folder, "data"))
            try:
                yield cluster
            finally:
                if (cluster.folder / "postmaster.pid").exists():
                    cluster.stop()

    @classmethod
    @contextmanager
    def started(cls, durable=False):
        """Its locale files `ñ`, capitals and punctuation otherwise than the catalogue must."""
        with cls._in_a_folder() as cluster:
            cluster.run(
                "initdb", "--username=postgres", "--auth=trust", "--no-sync", "--encoding=UTF8",
                "--locale=C.UTF-8", "--locale-provider=icu", "--icu-locale=es-u-ka-shifted",
            )  # fmt: skip
            with (cluster.folder / "postgresql.conf").open("a") as settings:
                settings.write("listen_addresses = '127.0.0.1'\nunix_socket_directories = ''\n")
                settings.write("" if durable else _QUICK)
            rules = cluster.folder / "pg_hba.conf"
            rules.write_text(f"host all guarded 127.0.0.1/32 scram-sha-256\n{rules.read_text()}")
            cluster.start()
            cluster.administer(f"CREATE ROLE {OWNER} LOGIN")
            yield cluster

    @contextmanager
    def replica(self):
        with self._in_a_folder() as standby:
            standby.run(
                "pg_basebackup",
                "-d",
                self.url("postgres", "postgres"),
                "-R",
                "--checkpoint=fast",
                "--no-sync",
            )
            standby.start()
            yield standby

    def run(self, program, *arguments):
        command = [programs() / program, "-D", self.folder, *arguments]
        done = subprocess.run(command, cwd="/", capture_output=True, text=True, timeout=120, **_ACCOUNT)
        assert done.returncode == 0, done.stdout + done.stderr

    def start(self):
        self.run("pg_ctl", "start", "-l", self.folder.with_name("log"), "-o", f"-p {self.port}")

    def stop(self):
        """As a power cut would."""
        self.run("pg_ctl", "stop", "--mode=immediate")

    def url(self, database, role=OWNER):
        return f"postgresql://{role}@127.0.0.1:{self.port}/{database}"

    def administer(self, sql, database="postgres"):
        import psycopg

        with psycopg.connect(self.url(database, "postgres"), autocommit=True) as connection:
            cursor = connection.execute(sql)
            return cursor.fetchall() if cursor.description else None

    def database(self, template="template1"):
        self.administer(
            f"CREATE DATABASE {(name := f'books{next(self._names)}')} OWNER {OWNER} TEMPLATE {template}"
        )
        return self.url(name)

    @contextmanager
    def catalogue(self):
        from workstation.store.catalogue import Catalogue

        if not self._has_template:
            self.administer(f"CREATE DATABASE empty OWNER {OWNER}")
            Catalogue.open(self.url("empty")).close()
            self._has_template = True
        yield (address := self.database("empty"))
        self.administer(f"DROP DATABASE {address.rpartition('/')[2]} WITH (FORCE)")
