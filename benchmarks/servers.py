"""Servers on loopback, each in a process of its own that ends with the block that started it."""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx
from prometheus_client.parser import text_string_to_metric_families

from app.shifts.limits import Limits
from app.web.options import Options
from app.web.serving import serve

PATIENCE_S = 60


@dataclass(frozen=True, slots=True)
class Shift:
    http: httpx.Client
    id: str
    tokens: dict[str, str]

    def do(self, do: str, **fields: object) -> None:
        headers = {"Authorization": f"Bearer {self.tokens['instructor']}"}
        command = {"do": do} | fields
        self.http.post(f"/api/shifts/{self.id}/commands", json=command, headers=headers).raise_for_status()

    def socket_url(self, role: str) -> str:
        return f"ws://127.0.0.1:{self.http.base_url.port}/ws/shifts/{self.id}?token={self.tokens[role]}"

    def panel_url(self, role: str) -> str:
        return f"http://127.0.0.1:{self.http.base_url.port}/shifts/{self.id}#token={self.tokens[role]}"


@dataclass(frozen=True, slots=True)
class Server:
    http: httpx.Client

    def new_shift(self, station: str, **fields: object) -> Shift:
        started = self.http.post("/api/shifts", json={"station": station} | fields).raise_for_status().json()
        return Shift(self.http, started["id"], started["tokens"])

    def metric(self, name: str) -> float:
        families = text_string_to_metric_families(self.http.get("/metrics").raise_for_status().text)
        for sample in (sample for family in families for sample in family.samples if sample.name == name):
            return sample.value
        raise RuntimeError(f"The server does not report {name}. Only Linux gives a process's own figures.")


@contextmanager
def listening(module: str, *arguments: str) -> Iterator[int]:
    """Runs a module that begins by printing its address, and gives the port."""
    command = [sys.executable, "-m", module, *arguments]
    with subprocess.Popen(command, cwd=Path(__file__).parent.parent, stdout=subprocess.PIPE) as process:
        try:
            address = process.stdout and re.search(rb"http://127\.0\.0\.1:(\d+)", process.stdout.readline())
            if not address:
                raise RuntimeError(f"{module} did not start")
            yield int(address[1])
        finally:
            process.kill()


@contextmanager
def cabine(**limits: float) -> Iterator[Server]:
    """As `cabine serve` runs, on a new SQLite file."""
    with (
        TemporaryDirectory() as folder,
        listening(__name__, f"sqlite:///{folder}/cabine.db", json.dumps(limits)) as port,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=PATIENCE_S, trust_env=False) as http,
    ):
        yield Server(http)


if __name__ == "__main__":
    serve("127.0.0.1", 0, Options(sys.argv[1], Limits(**json.loads(sys.argv[2]))))
