"""What the editor draws and says of a file, right or wrong."""

import json
import random
import re
from collections import Counter
from contextlib import suppress

import pytest

from app.layout.drawn.schema import StationFile
from app.layout.loader import load_station
from app.web.workshop import drafting
from app.web.workshop.drafting import Refused, draft, within_budget
from app.workshop.drafting.figures import read_figures
from app.workshop.drafting.json_schema import station_schema
from tests.layout.test_fuzz import mutate
from tests.support.stations import FRAMES, example, line_with

HALT = example("halt")
NETWORK = """format = 1
id = "net"
name = "Net"
frame = "route_buttons"
speed_kmh = 60
nodes = [
  { id = "west", at = [0, 0], kind = "line" },
  { id = "j", at = [30, 0] },
  { id = "k", at = [50, 0] },
  { id = "end", at = [80, 8], kind = "buffer" },
]
edges = [
  { ends = [["west", "a"], ["j", "a"]], length_m = 500 },
  { ends = [["j", "b"], ["k", "a"]], length_m = 100 },
  { ends = [["k", "b"], ["end", "a"]], length_m = 300, bends = [[58, 8]] },
]
signals = [{ id = "In", guards = ["j", "b"] }, { id = "Out", guards = ["k", "a"] }]
platforms = [{ id = "P", on = ["end", "a"] }]
"""


def marks(drafted):
    """Each mark's line, and its spot in the file's units."""
    found = re.findall(
        r'class="mistake" data-line="(\d+)" transform="translate\((\S+) (\S+)\)', drafted["drawing"]
    )
    return [(int(line), float(x) / 10, float(y) / 10) for line, x, y in found]


@pytest.mark.parametrize(
    ("right", "wrong", "on_line", "spots", "words"),
    [
        ("[24, 8], faces", "[24, 9], faces", "[24, 9]", [(24, 9)], "no track at [24, 9]"),
        ('  { id = "2", at = [54, 8] },\n', "", "[[54, 8]", [(54, 8)], "Add points"),
        ('[24, 0], faces = "right"', '[24, 0], faces = "up"', '"up"', [(24, 0)], "must be one of"),
        ('"B", at = [24, 8]', '"B, at = [24, 8]', '"B, at', [(24, 8)], "not valid TOML"),
        ('  { id = "B", at = [24, 8], faces = "right" },\n', "", "length_m = 200", [(0, 8)], "signal"),
        ('id = "A", at = [24', 'id =\N{NO-BREAK SPACE}"A", at = [24', "[24, 0]", [(24, 0)], "no-break space"),
        ("speed_kmh = 40", "speed_kmh = 4000", "4000", [], "too large"),
    ],
)
def test_a_mistake_is_marked_on_its_line_and_on_the_drawing(right, wrong, on_line, spots, words):
    text = HALT.replace(right, wrong)
    drafted, line = draft(text, "en"), line_with(text, on_line)
    (mistake,) = drafted["mistakes"]
    assert mistake["line"] == line
    assert words in mistake["message"]
    assert marks(drafted) == [(line, *spot) for spot in spots]
    assert drafted["drawing"].count('class="figure track"') == 3


def test_independent_mistakes_are_all_told_and_their_consequences_are_not():
    text = HALT.replace("[24, 0], f", "[24, 1], f").replace("[70, 0], f", "[70, 1], f")
    assert marks(draft(text, "en")) == [
        (line_with(text, "[24, 1]"), 24, 1),
        (line_with(text, "[70, 1]"), 70, 1),
    ]
    text = HALT.replace("limit = [70, 8]", "limmit = [70, 8]").replace("length_m = 250", "length_m = -1")
    lines = [mistake["line"] for mistake in draft(text, "en")["mistakes"]]
    assert lines == [line_with(text, "= -1"), line_with(text, "limmit")]


@pytest.mark.parametrize("text", [example("paris-nord-1"), example("landy-11"), NETWORK], ids=len)
def test_a_file_that_is_not_toml_is_still_drawn_whole(text):
    def drawn(text):
        return Counter((f.kind, f.spots, f.label, f.forward, f.entry.line) for f in read_figures(text))

    assert len(drawn(text)) >= 10
    assert drawn(text.replace("format = 1", "format = ")) == drawn(text)


def test_what_was_derived_is_shown_and_the_authors_words_stay_text():
    drafted = draft(HALT.replace('"North"', '"<b>N</b>"'), "fr")
    assert (drafted["mistakes"], drafted["name"]) == ([], "La halte")
    assert drafted["counts"] == {"levers": 4, "routes": 4, "signals": 3}
    first_lever = re.findall(r"<t[hd][^>]*>([^<]*)</t[hd]>", drafted["derived"].partition("<tbody>")[2])[:5]
    assert first_lever == ["1", "A", "a", "1 à droite", "2"]
    for part in ("drawing", "panel", "derived"):
        assert "&lt;b&gt;N" in drafted[part]
        assert "<b>" not in drafted[part]


def test_a_lines_arrows_show_which_way_it_is_worked():
    def arrows(way):
        drawing = draft(HALT.replace('way = "out"', f'way = "{way}"'), "en")["drawing"]
        path = re.search(r'is-line[^>]*>\s*<title>South</title>\s*<path d="([^"]*)"', drawing)[1]
        return [int(tip) > int(tail) for tail, tip in re.findall(r"M(\S+) -9L(\S+) 0", path)]

    assert [arrows(way) for way in ("out", "in", "both")] == [[True], [False], [True, False]]


def test_a_joined_file_is_drawn_among_its_cabins_even_with_a_mistake():
    text = """format = 1
id = "both"
name = "Both"
cabins = [
  { id = "1", station = "school" },
  { id = "2", station = "halt.toml", offset = [0, 40], renumber = 100 },
]
points = [{ id = "9", at = [57, 47] }]
"""
    text += f"[included]\nschool = '''\n{example('school')}'''\n'halt.toml' = '''\n{HALT}'''\n"
    drafted = draft(text, "en")
    assert drafted["mistakes"]
    assert len(marks(drafted)) <= 1
    platforms = {f.label: (*f.spots, f.entry.line) for f in read_figures(text) if f.kind == "platform"}
    assert (platforms["I"], platforms["B"]) == (((0, 0), 5), ((0, 48), 6))
    assert "IV" in {figure.label for figure in read_figures(text.partition("[included]")[0])}


def test_json_is_sent_to_the_importer():
    assert "imported first" in draft('{"track_sections": []}', "en")["mistakes"][0]["message"]


def test_any_text_is_drawn_or_refused_in_words():
    chance = random.Random(0)
    samples = [example(id, frame) for id in ("halt", "passing-loop") for frame in FRAMES] + [NETWORK]
    outcomes = Counter()
    for _ in range(300):
        text = mutate(chance, mutate(chance, chance.choice(samples)))
        drafted = draft(text, "fr")
        assert bool(drafted["mistakes"]) != ("panel" in drafted)
        outcomes[bool(drafted["mistakes"]), bool(drafted["drawing"])] += 1
    assert outcomes[False, True] > 5
    assert outcomes[True, True] > 200


def test_a_costly_station_is_stopped_at_its_budget(monkeypatch):
    monkeypatch.setattr(drafting, "MAX_STATION_CPU_S", 0.1)

    def load_for_ever(text):
        while True:
            with suppress(Exception):
                load_station(text)

    assert within_budget(load_for_ever, b"[") == Refused("station_too_costly", None, {"limit": "0.1"})


def test_the_schema_has_both_forms_and_only_what_any_validator_knows():
    schema = station_schema(str.upper)
    text, forms = json.dumps(schema), schema["$defs"]
    assert set(re.findall(r'"#/\$defs/([^"]+)"', text)) == set(forms)
    assert forms["StationFile"]["properties"].keys() == StationFile.model_fields.keys()
    assert forms["StationFile"]["properties"]["tracks"]["description"] == "TRACKS"
    assert forms["NetworkFile"]["required"][-2:] == ["nodes", "edges"]
    assert "null" not in text
    id = forms["PointsEntry"]["properties"]["id"]
    assert id["type"] == ["string", "number"]
    assert [bool(re.search(id["pattern"], name)) for name in ("Voie 1 bis", "a\tb")] == [True, False]
