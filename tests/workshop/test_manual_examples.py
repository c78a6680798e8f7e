"""The examples and fragments of the workshop's pages of the manual do what those pages say."""

import re
from pathlib import Path

import pytest

from app.kernel.tomlwriting import toml_lines
from app.layout.catalogue import STATION_FILE, built_in_folder
from app.layout.loader import load_station
from app.training.setup import Setup
from app.training.trial import run_with_robot
from app.web.workshop.verify_job import work_on_station
from app.workshop.locking.examples import examples
from app.workshop.verifying.verifier import verify
from tests.support.stations import example

DOCS = Path(__file__).parents[2] / "docs"
STATIONS, LOCKING = ((DOCS / name).read_text(encoding="utf-8") for name in ("stations.md", "locking.md"))
HALT, POSITIONS, YARD, GROUPS, JOINED = re.findall(r"(?s)```toml\n(.*?)```", STATIONS)


@pytest.mark.parametrize(
    ("frame", "fragment", "from_b_to_south"),
    [("fractional", POSITIONS, ["12", "22"]), ("key_table", YARD, ["12"]), ("lever_manette", GROUPS, ["4"])],
    ids=["positions", "yard", "groups"],
)
def test_each_fragment_added_to_the_halt_is_verified_and_worked(frame, fragment, from_b_to_south):
    text = example("halt", frame) + fragment
    station = load_station(text)
    assert [list(route.levers) for route in station.moves["B", "South"]] == [from_b_to_south]
    assert not verify(station, explore=False).failures
    outcome = run_with_robot(Setup(text).with_generated_traffic())
    assert outcome.completed == outcome.movements > 0
    assert not outcome.incidents


def test_the_page_verifies_a_joined_file_that_includes_its_cabins():
    lower = re.sub(r'"(A|B|a|North|South)\b', r'"lower \1', HALT)
    whole = f"{JOINED}[included]\n'halt.toml' = {toml_lines(HALT)}\n'lower.toml' = {toml_lines(lower)}\n"
    result = work_on_station(whole.encode(), {"language": "en"})
    assert result["summary"].startswith("Passed")
    assert "105" in {row["lever"] for row in result["document"]["table"]["levers"]}


def test_the_page_fetches_the_built_in_cabins_of_a_joined_file(monkeypatch):
    class ReachedError(Exception):
        pass

    def stop(station, _report):  # the whole of Paris-Nord would take half a minute
        raise ReachedError(*station.cabins)

    monkeypatch.setattr("app.web.workshop.verify_job.verify", stop)
    with pytest.raises(ReachedError) as reached:
        work_on_station((built_in_folder("paris-nord") / STATION_FILE).read_bytes(), {"language": "en"})
    assert reached.value.args == ("1", "2")


def test_the_locking_table_is_sound_and_the_examples_are_those_named(study):
    table = study(re.search(r"(?s)```text\n(.*?)```", LOCKING)[1])
    assert table.findings == []
    assert table.why("2- 3-")["holds"]
    named = re.search(r"The examples are ([^.]*)", LOCKING)[1]
    assert re.findall("`(.*?)`", named) == list(examples("en"))
