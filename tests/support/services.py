"""A real PostgreSQL and a real nginx, on loopback, for tests to start and stop."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from itertools import count
from pathlib import Path

import psycopg
import pytest

PATIENCE_S = 30
NGINX_CONF = Path(__file__).parents[2] / "deploy" / "nginx.conf"


def program(name, *folders):
    """`make test` needs only Python, so it skips what is missing. `.ci/run` installs them and insists."""
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], *map(str, folders)]))
    if not found:
        (pytest.fail if os.environ.get("CABINE_NEED_SERVICES") else pytest.skip)(f"{name} is not installed")
    return Path(found).resolve()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(attempt, tolerating=()):
    """The first answer that is true."""
    give_up_s = time.monotonic() + PATIENCE_S
    while True:
        try:
            if answer := attempt():
                return answer
        except tolerating as error:
            answer = error
        assert time.monotonic() < give_up_s, f"it never came true: {answer}"
        time.sleep(0.05)


class Postgres:
    def __init__(self):
        self._programs = program("initdb", *sorted(Path("/usr/lib/postgresql").glob("*/bin"))).parent
        self._folder = Path(tempfile.mkdtemp(prefix="cabine-postgres-"))
        self._owner = {"user": "nobody"} if os.geteuid() == 0 else {}  # it refuses to run as root
        if self._owner:
            shutil.chown(self._folder, "nobody")
        self._numbers = count()
        self.port = free_port()
        options = ["--no-sync", "--auth=trust", "--username=cabine", "--encoding=UTF8", "--no-locale"]
        assert self._run("initdb", *options, "data").wait() == 0
        self.start()

    def _run(self, name, *arguments):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen([self._programs / name, *arguments], cwd=self._folder, **quiet, **self._owner)

    def connect(self):
        return psycopg.connect(
            host="127.0.0.1", port=self.port, user="cabine", dbname="postgres", autocommit=True
        )

    def start(self):
        # Without fsync it still keeps every commit, unless the machine itself stops.
        self._process = self._run(
            "postgres", "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", "", "-F"
        )
        eventually(self.connect, psycopg.OperationalError).close()

    def stop(self):
        self._process.send_signal(signal.SIGQUIT)  # as a crash would, with no checkpoint
        self._process.wait(PATIENCE_S)

    def new_database(self):
        name = f"shifts_{next(self._numbers)}"
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return f"postgresql://cabine@127.0.0.1:{self.port}/{name}"

    def close(self):
        self.stop()
        shutil.rmtree(self._folder)


class Nginx:
    """The project's own configuration, with nothing changed but its three addresses."""

    def __init__(self, folder, node_ports):
        self.port = free_port()
        conf = NGINX_CONF.read_text().replace("listen 8080", f"listen 127.0.0.1:{self.port}")
        for number, port in enumerate(node_ports, start=1):
            conf = conf.replace(f"node-{number}:8000", f"127.0.0.1:{port}")
        (folder / "nginx.conf").write_text(conf)
        self.log = folder / "nginx.log"
        command = [program("nginx", "/usr/sbin"), "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"]
        with self.log.open("w") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log)
        eventually(lambda: socket.create_connection(("127.0.0.1", self.port)), OSError).close()

    def close(self):
        self._process.terminate()
        self._process.wait(PATIENCE_S)
