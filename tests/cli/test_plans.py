import json
import re
from pathlib import Path

from app.layout.catalogue import built_in_ids, built_in_text

MANUAL = Path(__file__).parents[2] / "docs" / "stations.md"


def test_stations_as_json_are_the_same_in_any_language(cabine):
    rows = json.loads(cabine("stations", "--json", CABINE_LANG="fr").stdout)
    assert [row["id"] for row in rows] == built_in_ids()
    assert {"id": "school", "name": "School frame"} in rows


def test_stations_as_a_table_follow_the_locale(cabine):
    table = cabine("stations", CABINE_LANG="", LC_ALL="", LC_MESSAGES="", LANG="fr_FR.UTF-8").stdout
    assert re.search(r"^school +Poste-école$", table, re.MULTILINE)


def test_routes_as_json(cabine):
    rows = json.loads(cabine("routes", "paris-nord-1", "--json").stdout)
    assert len(rows) == 424
    row = next(row for row in rows if row["levers"] == ["2", "9", "21"])
    assert (row["from"], row["to"]) == ("Z", "Cx")
    assert row["points"] == {"3": "left", "13": "left", "32": "right", "35": "left"}


def test_the_manuals_example_prints_what_the_manual_shows(cabine, tmp_path):
    manual = MANUAL.read_text(encoding="utf-8")
    example = re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1]
    (tmp_path / "halt.toml").write_text(example, encoding="utf-16", newline="\r\n")
    assert f"$ cabine routes halt.toml\n{cabine('routes', 'halt.toml').stdout}```" in manual


def test_a_mistake_names_the_file_the_line_and_the_points(refusal, tmp_path):
    text = built_in_text("school").replace("at = [62, 8]", "at = [60, 8]")
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    line = text[: text.index("at = [60, 8]")].count("\n") + 1
    assert refusal("routes", "mine.toml").startswith(
        f"cabine: mine.toml, line {line}: Points “4” need 3 legs"
    )
    assert f"ligne {line}\xa0: L’aiguille «\xa04\xa0»" in refusal(
        "routes", "mine.toml", "--json", CABINE_LANG="fr"
    )


def test_an_unknown_station_lists_the_known_ones(refusal):
    assert re.search("“paris”.*paris-nord-1, school", refusal("routes", "paris"))
