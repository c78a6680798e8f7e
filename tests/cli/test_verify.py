import json

from app.layout.catalogue import built_in_text


def test_a_station_that_passes_with_its_control_table(cabine):
    document = json.loads(cabine("verify", "hirson-2", "--json", "--table").stdout)
    assert document["failures"] == []
    assert document["checks"] == sum(document["topics"].values()) > 1000
    assert len(document["table"]["routes"]) == document["routes"]["train"] == 18


def test_a_failure_prints_its_commands_and_exits_1(cabine, tmp_path):
    hasty = built_in_text("hirson-2").replace("time_lock_s = 60", "time_lock_s = 4")
    (tmp_path / "hasty.toml").write_text(hasty, encoding="utf-8")
    printed = cabine("verify", "hasty.toml", "--table", status=1, CABINE_LANG="fr").stdout
    assert "Tableau des mouvements\xa0: leviers" in printed
    assert "une temporisation de 4 s est trop courte.\n   1. " in printed
    assert "Levier 11 ramené au neutre." in printed
    assert printed.splitlines()[-1].startswith("Non conforme.")


def test_bad_controls_are_bad_input(refusal, tmp_path):
    text = built_in_text("hirson-2").replace('rows = ["', 'rows = ["nowhere", "')
    (tmp_path / "bad.toml").write_text(text, encoding="utf-8")
    assert refusal("verify", "bad.toml").startswith("cabine: bad.toml, line ")
