"""A real server in a process of its own, and the databases that it can use."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, closing
from pathlib import Path

import pytest

from app.shifts.storage.database import Database
from tests.support.client import Client
from tests.support.services import PATIENCE_S, Postgres

_SERVE = """
import json, sys
from app.shifts.limits import Limits
from app.web.options import Options
from app.web.serving import serve
limits, options = map(json.loads, sys.argv[3:])
serve("127.0.0.1", int(sys.argv[1]), Options(sys.argv[2], Limits(**limits), **options))
"""


class Server(Client):
    """Started again, it keeps its port and its database."""

    def __init__(self, folder, database_url=None, options=None, **limits):
        self.database = folder / "cabine.db"
        self.database_url = database_url or f"sqlite:///{self.database}"
        if not (database_url or self.database.exists()):
            Database(self.database_url).close()  # this process has loaded the migrations once for all
        self.log = folder / "server.log"
        self.port = 0
        self._settings = [json.dumps(limits), json.dumps(options or {})]
        self.start()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _SERVE, str(self.port), self.database_url, *self._settings],
                cwd=Path(__file__).parent.parent,
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
            )
        address = re.search(r"http://\S+:(\d+)", self.process.stdout.readline())
        assert address, self.log.read_text()
        super().__init__(int(address[1]))
        self.http.get("/healthz").raise_for_status()

    def stop(self, how=signal.SIGTERM):
        if self.process.poll() is None:
            os.kill(self.process.pid, how)
            printed, _ = self.process.communicate(timeout=PATIENCE_S)
            with self.log.open("a") as log:
                log.write(printed)
        self.http.close()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """Shared: start your own shift on it, and never stop it."""
    shared = Server(tmp_path_factory.mktemp("server"))
    yield shared
    shared.stop()
    assert "Traceback" not in shared.log.read_text(), shared.log.read_text()


@pytest.fixture
def own_server(tmp_path_factory):
    """Starts a server to stop, kill or starve, with `Limits` of your own as keywords."""
    with ExitStack() as started:

        def start(**options):
            server = Server(tmp_path_factory.mktemp("server"), **options)
            started.callback(server.stop, signal.SIGKILL)
            return server

        yield start


@pytest.fixture(scope="session")
def postgres():
    with closing(Postgres()) as cluster:
        yield cluster


@pytest.fixture(scope="session")
def server_on_postgresql(postgres, tmp_path_factory):
    """Shared, like `server`."""
    shared = Server(tmp_path_factory.mktemp("server"), postgres.new_database())
    yield shared
    shared.stop()
    assert "Traceback" not in shared.log.read_text(), shared.log.read_text()


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """An empty database of each kind in turn."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path / 'cabine.db'}"
    return request.getfixturevalue("postgres").new_database()
