"""The network form of the station file: the manual's example, and each way of spoiling it."""

import re
from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.layout import network
from app.layout.loader import load_station
from app.layout.network import legs
from tests.support.foreign import routes_of
from tests.support.networks import LOOP

LAST = '{ id = "2", on = ["w2", "b"], group = "Loop" },\n]'


def adding(text):
    return {LAST: f"{LAST}\n{text}"}


def routing(end, points):
    return adding(f'routes = [{{ start = ["w", "b"], end = "{end}", points = {{ {points} }} }}]')


def edited(edits):
    text = LOOP
    for old, new in edits.items():
        assert text.count(old) == 1, old
        text = text.replace(old, new)
    return text


# The code, the edits, and a text found on the line to be blamed.
MISTAKES = [
    ("duplicate_id", {'id = "w2"': 'id = "w1"'}, "[38, 8]"),
    ("no_such_port", {'guards = ["w", "b"]': 'guards = ["w", "c"]'}, '"c"'),
    ("port_taken", {'["P1", "loop"]': '["P1", "main"]'}, "[32, 8]"),
    ("edge_not_drawn", {"[20, 0]": "[0, 0]"}, '["West", "b"]'),
    ("node_edges", {"[20, 0]": '[20, 0], kind = "buffer"'}, "[20, 0]"),
    ("unknown_node_kind", {"[20, 0]": '[20, 0], kind = "wye"'}, "wye"),
    ("junction_ports", {'["P2", "loop"]': '["P2", "side"]'}, "[80, 0]"),
    ("ambiguous_junction", {'[["toe", "main"]]': '[["toe", "main"], ["toe", "loop"]]'}, "[26, 0]"),
    ("shared_section", {'on = ["w2", "b"]': 'on = ["e1", "a"]'}, '"2", on'),
    (
        "idle_joint",
        {s: f'{s}, kind = "plain"' for s in ("[38, 0]", "[68, 0]", "[68, 8]")}
        | {'{ id = "1", on = ["w1", "b"], group = "Loop" },': ""},
        "[38, 8]",
    ),
    ("bad_crossing", adding('crossings = [{ id = "X", nodes = ["w1", "w2"] }]'), "crossings"),
    ("signal_not_at_joint", {'guards = ["w", "b"]': 'guards = ["P1", "toe"]'}, 'id = "W"'),
    ("stray_signal", {'guards = ["w", "b"]': 'guards = ["w", "b"], kind = "block"'}, "block"),
    ("place_not_plain", {'on = ["w1", "b"]': 'on = ["w1", "a"]'}, '"1", on'),
    (
        "line_without_circuit",
        {"[20, 0]": '[20, 0], kind = "plain"', '{ id = "W", guards = ["w", "b"] },': ""},
        '"West", at',
    ),
    ("bad_pair", {"[26, 0]": '[26, 0], paired = "w"'}, "paired"),
    ("bad_route_points", routing("e1", 'P1 = "left"'), "routes"),
    ("route_astray", routing("e1", 'P1 = "loop"'), "routes"),
    ("route_ends", routing("w1", 'P1 = "main"'), "routes"),
    (
        "buffer_without_platform",
        {'[106, 0], kind = "line"': '[106, 0], kind = "buffer"'} | routing("East", 'P1 = "main"'),
        "[106, 0]",
    ),
    ("no_signalled_routes", {re.search(r"signals = \[.*?\n\]", LOOP, re.DOTALL)[0]: ""}, "edges"),
    ("no_flexible_transit", adding("rules.flexible_transit = true"), "flexible_transit"),
]
OVER_A_LIMIT = {"too_many_levers": "MAX_LEGS", "too_many_paths": "MAX_SEARCH_STEPS"}


def test_with_no_list_each_signal_leads_to_each_exit():
    assert sorted(routes_of(load_station(LOOP))) == [
        ("1", "East", {"P2": "main"}),
        ("1", "West", {"P1": "main"}),
        ("2", "East", {"P2": "loop"}),
        ("2", "West", {"P1": "loop"}),
        ("East", "1", {"P2": "main"}),
        ("East", "2", {"P2": "loop"}),
        ("West", "1", {"P1": "main"}),
        ("West", "2", {"P1": "loop"}),
    ]


def test_a_listed_route_has_a_leg_for_each_signal_and_locks_the_points_that_it_names():
    station = load_station(edited(routing("East", 'P1 = "loop"')))
    (route,) = station.routes
    assert [leg.signal.id for leg in route.legs] == ["W", "2E"]
    (route,) = load_station(edited(routing("e1", 'P1 = "main", P2 = "loop"'))).routes
    assert route.lies == {"P1": "main", "P2": "loop"}


@pytest.mark.parametrize(("code", "edits", "blamed"), MISTAKES, ids=[row[0] for row in MISTAKES])
def test_a_mistake_is_found_on_its_line(code, edits, blamed):
    text = edited(edits)
    with pytest.raises(InputError) as refusal:
        load_station(text)
    assert refusal.value.code == code
    assert blamed in text.splitlines()[refusal.value.line - 1]


@pytest.mark.parametrize(("code", "limit"), OVER_A_LIMIT.items())
def test_a_limit_is_stated(code, limit, monkeypatch):
    monkeypatch.setattr(legs, limit, 3)
    with pytest.raises(InputError) as refusal:
        load_station(f"{LOOP}# {code}")
    assert (refusal.value.code, refusal.value.facts) == (code, {"limit": "3"})


def test_every_code_of_a_network_is_tried_here():
    source = "".join(path.read_text(encoding="utf-8") for path in Path(network.__file__).parent.glob("*.py"))
    assert set(re.findall(r'DrawingError\(\s*"(\w+)"', source)) == {row[0] for row in MISTAKES} | {
        *OVER_A_LIMIT
    }
