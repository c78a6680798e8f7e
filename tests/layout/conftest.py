import re
from pathlib import Path

import pytest

from app.layout.catalogue import built_in_station


@pytest.fixture(scope="session")
def manual():
    return (Path(__file__).parents[2] / "docs" / "stations.md").read_text(encoding="utf-8")


@pytest.fixture(scope="session")
def halt(manual):
    """The manual's worked example."""
    return re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[0]


@pytest.fixture(scope="session")
def halt_positions(manual):
    return re.findall(r"```toml\n(.*?)```", manual, re.DOTALL)[1]


@pytest.fixture(scope="session")
def cabin_1():
    return built_in_station("paris-nord-1")


@pytest.fixture(scope="session")
def terminus():
    """Writes a station around some pointwork: a platform at x = 0 and a line at x = `width` for each y."""

    def write(body, roads=(0, 8), width=100):
        platforms = [f'{{ id = "P{y}", at = [0, {y}] }}' for y in roads]
        lines = [
            f'{{ id = "L{y}", at = [{width}, {y}], limit = [{width - 10}, {y}], way = "out" }}' for y in roads
        ]
        signals = [f'{{ id = "P{y}", at = [10, {y}], faces = "right" }}' for y in roads]
        return f"""format = 1
id = "test"
name = "Test"
frame = "fractional"
metres_per_unit = 4
speed_kmh = 40
platforms = [{", ".join(platforms)}]
lines = [{", ".join(lines)}]
signals = [{", ".join(signals)}]
{body}"""

    return write
