"""Station files that join other stations."""

import re
from collections import Counter

import pytest

from app.kernel.errors import InputError
from app.kernel.textfile import read_text
from app.layout.catalogue import built_in_folder, built_in_station, built_in_text, made_whole, open_station
from app.layout.loader import load_station
from app.layout.model import PlaceKind
from app.web.workshop.drafting import try_out
from app.words import LANGUAGES, explain


@pytest.fixture(scope="module")
def junction(manual):
    """The manual's example, which joins its halt to a copy with other names."""
    return next(text for text in re.findall(r"```toml\n(.*?)```", manual, re.DOTALL) if "cabins" in text)


@pytest.fixture
def folder(tmp_path, halt, junction):
    lower = re.sub(r'"(A|B|a|North|South)\b', r'"lower \1', halt)
    for name, text in {"halt": halt, "lower": lower, "both": junction}.items():
        (tmp_path / f"{name}.toml").write_text(text, encoding="utf-8")
    return tmp_path


def test_pn_1_cabin_2_has_roads_xiv_to_xxviii_78_levers_and_370_routes():
    station = built_in_station("paris-nord-2")
    names = " ".join(place.id for place in station.places_of(PlaceKind.PLATFORM))
    assert names == "XIV XV XVI XVII XVIII XIX XX XXI XXII XXIII XXIV XXV XXVI XXVII XXVIII"
    assert list(station.levers) == [str(number) for number in range(1, 79)]
    assert Counter(len(route.levers) for route in station.routes) == {4: 187, 5: 183}
    assert all(route.legs[0].destination.kind is PlaceKind.SAS for route in station.routes)
    assert {leg.lever for leg in station.legs.values() if leg.usable} == set(station.levers)


@pytest.mark.parametrize(("cabin", "renumber"), [("1", 0), ("2", 200)])
def test_the_whole_station_keeps_each_cabins_levers_routes_and_circuits(cabin, renumber):
    whole, alone = built_in_station("paris-nord"), built_in_station(f"paris-nord-{cabin}")

    def moved(id):
        return re.sub(r"^(z?)(\d+)$", lambda found: f"{found[1]}{int(found[2]) + renumber}", id)

    for id, lever in alone.levers.items():
        joined = whole.levers[moved(id)]
        assert (joined.ends, joined.position, whole.cabin_of(joined.id)) == (
            lever.ends,
            lever.position,
            cabin,
        )
        assert joined.first_leg.sections == tuple(map(moved, lever.first_leg.sections))
        assert joined.first_leg.lies.items() >= {(moved(id), lie) for id, lie in lever.first_leg.lies.items()}
    own = [route.levers for route in whole.routes if set(map(whole.cabin_of, route.levers)) == {cabin}]
    assert sorted(own) == sorted(tuple(map(moved, route.levers)) for route in alone.routes)


def test_the_link_adds_one_lever_and_only_routes_that_use_it():
    whole = built_in_station("paris-nord")
    assert (len(whole.levers), list(whole.links)) == (70 + 78 + 1, ["279"])
    assert Counter("279" in route.levers for route in whole.routes) == {False: 424 + 370, True: 56}


def test_what_is_stored_needs_no_other_file(folder):
    text = open_station(str(folder / "both.toml")).source
    assert made_whole(text) == text
    (folder / "halt.toml").unlink()
    station = load_station(text)
    assert list(station.levers) == ["1", "2", "3", "4", "101", "102", "103", "104", "105"]
    assert {id: cabin.positions for id, cabin in station.cabins.items()} == {"1": ("1",), "2": ("2",)}
    assert ("A", "lower North") in station.moves
    assert built_in_text("paris-nord-1") in built_in_text("paris-nord")


def test_a_cabins_file_may_be_saved_any_way_and_hold_any_quotes(folder, halt):
    (folder / "halt.toml").write_text(f"# ''' \\ \"\"\"\n{halt}", encoding="utf-16", newline="\r\n")
    assert len(open_station(str(folder / "both.toml")).levers) == 9


# The code, the file to spoil, the edit, and a text found on the line to be blamed.
MISTAKES = [
    ("cabin_not_found", "both", ('"lower.toml"', '"../lower.toml"'), "../lower"),
    ("cabin_not_included", "both", ("links = ", "included = {}\nlinks = "), "halt.toml"),
    ("cannot_be_a_cabin", "both", ('"lower.toml"', '"both.toml"'), 'id = "2"'),
    ("cannot_be_a_cabin", "both", ('"lower.toml"', '"hirson-2"'), 'id = "2"'),
    ("cabins_differ", "lower", ("speed_kmh = 40", "speed_kmh = 30"), "lower.toml"),
    ("cabins_too_large", "both", ("[0, 16]", "[0, 100000]"), "cabins = "),
    ("duplicate_id", "both", ('id = "2", station', 'id = "1", station'), "lower.toml"),
    ("duplicate_id", "both", ("renumber = 100", "renumber = 0"), "lower.toml"),
    ("duplicate_id", "both", ('lever = "105"', 'lever = "4"'), "links = "),
    ("duplicate_id", "both", ('id = "3"', 'id = "101"'), "points = "),
    ("unknown_position", "both", ('position = "2"', 'position = "3"'), "links = "),
    ("lever_without_track", "both", ('["a", ', '["A", '), "links = "),
    ("track_without_lever", "both", ("links = ", "links = []\n# "), "links = "),
    ("off_track", "both", ("joints = [[61, 12]]", "joints = [[61, 13]]"), "joints = "),
]


@pytest.mark.parametrize(("code", "name", "edit", "blamed"), MISTAKES)
def test_a_mistake_is_placed_in_the_joining_file(folder, code, name, edit, blamed):
    spoilt, both = folder / f"{name}.toml", folder / "both.toml"
    spoilt.write_text(spoilt.read_text(encoding="utf-8").replace(*edit), encoding="utf-8")
    with pytest.raises(InputError) as refused:
        open_station(str(both))
    error = refused.value
    assert (error.code, error.source) == (code, str(both))
    assert blamed in both.read_text(encoding="utf-8").splitlines()[error.line - 1]
    assert all("{" not in explain(error, language) for language in LANGUAGES)


def test_a_mistake_in_a_cabin_is_placed_in_its_own_file(folder, halt):
    (folder / "halt.toml").write_text(halt.replace("speed_kmh", "sped_kmh"), encoding="utf-8")
    with pytest.raises(InputError) as refused:
        open_station(str(folder / "both.toml"))
    assert (refused.value.code, refused.value.source, refused.value.line) == ("unknown_key", "halt.toml", 6)


def test_an_upload_may_join_built_in_stations_but_finds_no_file(junction):
    joining = read_text(built_in_folder("paris-nord") / "station.toml")
    assert try_out(joining) == built_in_text("paris-nord")
    with pytest.raises(InputError) as refused:
        try_out(junction)
    assert refused.value.code == "cabin_not_found"
