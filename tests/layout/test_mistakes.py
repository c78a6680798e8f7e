"""Every way in which a drawing can be wrong gives its own code, on the line of the entry at fault."""

import re
from pathlib import Path

import pytest

from app import layout
from app.kernel.errors import InputError
from app.layout.catalogue import built_in_text
from app.layout.loader import load_station
from app.words import LANGUAGES, sentences
from tests.support.stations import diamonds

RING = "[[0, 20], [20, 20], [20, 40], [0, 40], [0, 20]]"
YARD = 'yard.line = "South"\nyard.points = [{ id = "y", left = "G1", right = "G2" }]\njoints ='

# The code, the edits that spoil the manual's example, and a text found on the line to be blamed.
MISTAKES = [
    ("duplicate_id", {'id = "2"': 'id = "1"'}, "at = [54, 8]"),
    ("duplicate_id", {'id = "South"': 'id = "A"'}, 'way = "out"'),
    ("duplicate_id", {'"North far"': '"B"'}, "at = [85, 0]"),
    ("off_track", {"[80, 0]]": "\n[80, 1]]"}, "[80, 1]"),
    ("off_track", {"at = [0, 8]": "at = [0, 9]"}, "at = [0, 9]"),
    ("off_track", {'id = "North far", at = [85, 0]': "at = [85, 3]"}, "[85, 3]"),
    ("on_a_joint", {"[77, 0]": "[74, 0]"}, "North gauge"),
    ("track_overlaps", {"]],\n]": "]],\n[[2, 8], [9, 8]]]"}, "[2, 8]"),
    ("track_overlaps", {"[30, 0],": "[30, 0], [30, 0],"}, "[30, 0]"),
    ("tracks_meet", {'  { id = "2", at = [54, 8] },\n': ""}, "[62, 0]"),
    ("tracks_meet", {"]],\n]": "]],\n[[10, -5], [11, 5]]]"}, "[10, -5]"),
    ("sharp_bend", {"]],\n]": "]],\n[[0, 20], [9, 20], [0, 22]]]"}, "[9, 20]"),
    ("loose_end", {'  { id = "B", at = [0, 8], length_m = 200 },\n': ""}, "[[0, 8], [90, 8]]"),
    (
        "track_loops",
        {"]],\n]": f"]],\n{RING}]", "[46, 8] }": '[46, 8] }, { id = "b", at = [9, 20] }'},
        RING,
    ),
    ("bad_plane", {"\npoints = [": '\nplanes = [{ id = "1", same = ["9"] }]\npoints = ['}, "planes ="),
    ("unlisted_lever", {"\npoints = [": '\nspare_levers = ["99"]\npoints = ['}, "spare_levers"),
    ("bad_distant", {'id = "B", at = [24, 8],': 'id = "B", announces = "A", at = [24, 8],'}, "announces"),
    ("points_legs", {"at = [38, 8]": "at = [40, 8]"}, "at = [40, 8]"),
    ("points_angles", {"[30, 0], [38, 8]": "[38, 0], [38, 8]"}, "at = [38, 8]"),
    ("crowded_points", {"[80, 0]]": "[80, 0], [54, 8]]"}, "at = [54, 8]"),
    ("shared_section", {"[85, 0]": "[78, 0]"}, "North far"),
    ("place_not_plain", {'  { id = "B", at = [24, 8], faces = "right" },\n': ""}, "length_m = 200"),
    ("places_touch", {"[46, 8]": "[24, 8]"}, "nodal_points"),
    ("places_touch", {"[46, 8] }": '[46, 8] },\n{ id = "b", at = [46, 8] }'}, 'id = "b"'),
    ("places_touch", {"at = [0, 8]": "at = [80, 8]"}, 'id = "South"'),
    (
        "isolated_place",
        {"]],\n]": "]],\n[[0, 20], [9, 20]]]", "200 },": '200 },\n{ id = "C", at = [0, 20] },'},
        'id = "C"',
    ),
    ("length_without_sas", {"[46, 8]": "[46, 8], length_m = 80"}, "nodal_points"),
    ("line_end", {"at = [90, 8]": "at = [88, 8]"}, "at = [88, 8]"),
    ("line_limit", {"limit = [70, 8]": "limit = [50, 8]"}, "limit = [50, 8]"),
    ("signal_direction", {"true },": 'true },\n{ id = "C", at = [0, 0], faces = "left" },'}, '"C"'),
    ("stray_signal", {"true },": 'true },\n{ id = "C", at = [42, 8], faces = "left" },'}, '"C"'),
    ("unguarded_place", {'way = "out"': 'way = "both"'}, 'id = "South"'),
    ("unguarded_place", {'[24, 0], faces = "right"': '[24, 0], faces = "left"'}, "length_m = 250"),
    ("cannot_measure", {"[[74, 0], [80, 0]]": "[[80, 0]]"}, "measures"),
    ("unknown_thing", {"joints =": 'excluded = [{ 9 = "left" }]\njoints ='}, "excluded"),
    ("bad_yard_line", {"joints =": YARD.replace("South", "A")}, "yard.line"),
    ("bad_yard_points", {"joints =": YARD.replace("G2", "G1")}, "yard.points"),
]
MISTAKES_IN_POSITIONS = [
    ("duplicate_id", {"21 =": "11 ="}, '["a", "North"]'),
    ("lever_without_track", {'["a", "South"]': '["A", "South"]'}, '["A", "South"]'),
    ("track_without_lever", {', 22 = ["a", "South"]': ""}, "[[positions]]"),
]


def spoil(text, edits):
    for right, wrong in edits.items():
        assert text.count(right) == 1, right
        text = text.replace(right, wrong)
    return text


def check_refusal(text, code, blamed):
    with pytest.raises(InputError) as refused:
        load_station(text)
    error = refused.value
    assert error.code == code
    assert blamed in text.splitlines()[error.line - 1]
    for language in LANGUAGES:
        slots = re.findall(r"\{(\w+)", sentences(language)[f"problem.{code}"])
        assert all(error.facts[slot] for slot in slots)


@pytest.mark.parametrize(("code", "edits", "blamed"), MISTAKES, ids=[row[0] for row in MISTAKES])
def test_a_mistake_in_the_drawing(halt, code, edits, blamed):
    check_refusal(spoil(halt, edits), code, blamed)


@pytest.mark.parametrize(("code", "edits", "blamed"), MISTAKES_IN_POSITIONS)
def test_a_mistake_in_the_list_of_levers(halt, halt_positions, code, edits, blamed):
    check_refusal(spoil(halt + halt_positions, edits), code, blamed)


def passing_loops(count, nodal):
    """One road with loops in a row, each of which doubles the ways along it."""
    starts = range(20, 20 + 20 * count, 20)
    loops = [[[x, 0], [x + 4, 4], [x + 8, 4], [x + 12, 0]] for x in starts]
    points = [f'{{ id = "{x}", at = [{x}, 0] }}' for start in starts for x in (start, start + 12)]
    cuts = [f'{{ id = "n{x}", at = [{x + 16}, 0] }}' for x in starts if nodal]
    return f"""tracks = {[[[0, 0], [1000, 0]], *loops]}
points = [{", ".join(points)}]
nodal_points = [{", ".join(cuts)}]
"""


OVER_A_LIMIT = {
    "too_much_track": f"tracks = {[[[x, y] for x in range(50)] for y in range(170)]}",
    "too_tangled": f"tracks = {[[[0, y], [1000, y]] for y in range(1500)]}",
    "circuit_too_intricate": "tracks = [[[0, 0], [1000, 0]], {}]\npoints = [{}]".format(*diamonds(40, y=20)),
    "too_many_levers": passing_loops(12, nodal=False),
    "too_many_paths": passing_loops(11, nodal=False) + f"joints = {[[x, 0] for x in range(500, 700)]}",
    "too_many_routes": passing_loops(16, nodal=True),
}


@pytest.mark.parametrize("code", OVER_A_LIMIT)
def test_a_station_over_a_limit(terminus, code):
    check_refusal(terminus(OVER_A_LIMIT[code], roads=(0,), width=1000), code, "tracks =")


def test_a_station_where_no_train_can_run(terminus):
    text = terminus("tracks = [[[0, 0], [100, 0]]]", roads=(0,))
    two_outward_lines = {
        'platforms = [{ id = "P0", at = [0, 0] }]\n': "",
        "lines = [": 'lines = [{ id = "West", at = [0, 0], limit = [10, 0], way = "out" }, ',
    }
    check_refusal(spoil(text, two_outward_lines), "no_routes", "tracks =")


def test_a_double_slip_needs_two_planes(terminus):
    body = """tracks = [[[0, 0], [36, 0], [52, 8], [100, 8]], [[0, 8], [36, 8], [52, 0], [100, 0]]]
slips = [{ ids = ["1", "2"], at = [44, 4] }]
planes = [{ id = "1", same = ["2"] }]
"""
    check_refusal(terminus(body), "slip_on_one_plane", "planes =")


def test_a_drawing_that_no_key_table_fits(halt, terminus):
    roads = range(0, 80, 8)
    signal = '{ id = "a", at = [46, 8], faces = "right" },'
    for text, code, blamed in (
        (terminus(f"tracks = {[[[0, y], [100, y]] for y in roads]}", roads), "too_many_roads", "frame"),
        (terminus(passing_loops(2, nodal=True), roads=(0,), width=1000), "too_many_ways", "frame"),
        (halt.replace("signals = [", f"signals = [{signal}"), "whole_routes_only", "nodal_points"),
    ):
        check_refusal(text.replace("fractional", "key_table"), code, blamed)


def test_a_drawing_that_no_table_of_end_levers_fits(halt, terminus):
    roads = range(0, 112, 8)
    for text, code, blamed in (
        (terminus(f"tracks = {[[[0, y], [100, y]] for y in roads]}", roads), "too_many_ends", "frame"),
        (halt + 'spare_levers = ["1"]', "ends_are_derived", "frame"),
        (halt.replace("length_m = 250", "circuits = 2"), "bad_divided_platform", "circuits"),
    ):
        check_refusal(text.replace("fractional", "end_levers"), code, blamed)


AT_A_HUMP = {
    "hump_points_too_near": ("points_s = 0.6", "points_s = 2", "points ="),
    "grades_out_of_order": ("from_m = 30", "from_m = 300", "grades"),
    "grades_without_hump": ('"push_buttons"', '"fractional"', "grades"),
    "hump_road_short": ("sections = [", "sections = [{ at = [100, 0], length_m = 60 },", "lines"),
    "not_a_hump": ('faces = "right" }', 'faces = "right", kind = "ground" }', "frame"),
}


@pytest.mark.parametrize("code", AT_A_HUMP)
def test_a_drawing_over_which_cuts_could_not_run_safely(code):
    right, wrong, blamed = AT_A_HUMP[code]
    check_refusal(built_in_text("altoona-hump").replace(right, wrong), code, blamed)


def test_every_code_of_the_layout_is_tried_here():
    folder = Path(layout.__file__).parent
    source = "".join(path.read_text("utf-8") for path in (*folder.glob("*.py"), *folder.glob("drawn/*.py")))
    tried = (
        {row[0] for row in MISTAKES + MISTAKES_IN_POSITIONS}
        | {*OVER_A_LIMIT, *AT_A_HUMP}
        | {"too_many_ends", "ends_are_derived", "bad_divided_platform"}
        | {"no_routes", "slip_on_one_plane", "too_many_roads", "too_many_ways", "whole_routes_only"}
    )
    assert set(re.findall(r'DrawingError\(\s*"(\w+)"', source)) == tried
