"""What signals show: PN-5, PN-12, PN-13 and PN-16."""

import pytest

from app.training.setup import Setup, built_in_setup
from tests.support.cabin import Cabin
from tests.support.scenes import CX_TO_II, II_TO_GL_1, LANDY_TO_II, POINTS_S, altered, departure, reaches


def test_pn5_a_signal_clears_only_once_all_its_points_are_detected():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S - 0.001)
    assert (cabin.aspect("R2"), cabin.waits("R2")) == ("stop", "points_undetected")
    cabin.wait(0.001)
    assert cabin.aspect("R2") == "clear"


@pytest.mark.parametrize("points", ["16", "22", "25", "27", "36", "46"])
def test_pn5_it_returns_to_stop_by_itself_if_any_of_them_gapes(points):
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.fault("points_gaping", points)
    assert (cabin.aspect("R2"), cabin.view["waits"]["R2"]["facts"]["points"]) == ("stop", points)
    cabin.do("repair", kind="points_gaping", id=points)
    assert cabin.aspect("R2") == "clear"


def test_pn5_points_off_the_route_do_not_matter():
    cabin = Cabin()
    cabin.fault("points_gaping", "28")
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    assert cabin.aspect("R2") == "clear"


def test_ours_a_signal_needs_every_lever_of_its_route_at_c():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.do("lever", id="15", notch="A")
    assert (cabin.aspect("R2"), cabin.waits("R2")) == ("stop", "lever_short")
    cabin.restore("15")
    assert (cabin.aspect("R2"), cabin.waits("R2")) == ("stop", "route_incomplete")
    cabin.pull("15")
    assert cabin.aspect("R2") == "clear"


def towards_an_occupied_platform(line, levers, length_m):
    cabin = Cabin()
    cabin.train("there", at="II", length_m=100)
    cabin.push(*levers)
    cabin.wait(POINTS_S)
    cabin.train("1", at=line, length_m=length_m)
    return cabin


def test_pn12_an_occupied_platform_keeps_inbound_signals_at_stop():
    cabin = towards_an_occupied_platform("Landy", LANDY_TO_II, 200)
    cabin.until_event("train_stopped", "1", "Landy")
    assert cabin.aspect("Landy") == cabin.aspect("S2") == "stop"
    assert cabin.waits("Landy") == "platform_occupied"
    cabin.do("cancel", id="there")
    assert cabin.aspect("Landy") == "warning"


def test_pn12_but_not_the_signal_of_the_depot_road():
    cabin = towards_an_occupied_platform("Cx", CX_TO_II, 200)
    assert cabin.aspect("Cx") == cabin.aspect("S2") == "shunt"
    cabin.until_event("train_arrived", "1", "II")
    assert cabin.incidents() == []


@pytest.mark.parametrize(("length_m", "admitted"), [(18, True), (139, True), (140, False), (141, False)])
def test_pn13_only_a_move_under_140_m_enters_an_occupied_platform(length_m, admitted):
    cabin = towards_an_occupied_platform("Landy", LANDY_TO_II, length_m)
    cabin.until_event("train_stopped", "1")
    assert cabin.under("1")[-1] == ("II" if admitted else "Landy.1")
    assert [event.detail for event in cabin.events("signal_proved", "Landy")] == ["shunt", "stop"] * admitted
    assert cabin.incidents() == []


def test_pn13_the_lunar_white_comes_at_the_last_moment_when_it_has_slowed():
    cabin = towards_an_occupied_platform("Landy", LANDY_TO_II, 100)
    assert cabin.view["motion"]["1"]["speed_kmh"] == 60
    cabin.until(lambda: cabin.aspect("Landy") == "shunt")
    assert cabin.under("1")[-1] == "Landy.1"
    assert 0 < cabin.view["motion"]["1"]["speed_kmh"] < 30


def test_pn13_a_short_move_does_not_vouch_for_the_long_one_behind_it():
    cabin = towards_an_occupied_platform("Landy", LANDY_TO_II, 100)
    cabin.train("2", at="Landy", length_m=150)
    cabin.until_event("train_arrived", "1")
    cabin.route("Landy", "II")
    cabin.wait(300)
    assert (cabin.under("2")[-1], cabin.waits("Landy")) == ("Landy.1", "platform_occupied")


def test_pn13_two_sets_of_four_join_and_split_again():
    cabin, lengths = Cabin("school", "starter"), {}
    signalled = set()
    while cabin.view["due"]:
        cabin.wait(5)
        cabin.restore_spent()
        for due in cabin.view["due"]:
            move = {"from": due["from"], "to": due["to"]}
            if due["status"] == "ready" and due["id"] not in signalled and not cabin.send("route", **move):
                signalled.add(due["id"])
        lengths |= {id: row["length_m"] for id, row in cabin.view["motion"].items()}
        assert cabin.now_ms < 10 * 3_600_000
    assert (lengths["8"], lengths["9"]) == (100, 200)
    assert (lengths["11"], lengths["13"]) == (80, 80)
    assert [event.detail for event in cabin.events("signal_proved", "Soissons")].count("shunt") == 1
    assert len(cabin.events("movement_completed")) == 12


def test_pn16_each_signal_warns_while_the_next_is_at_stop():
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    assert [cabin.aspect(id) for id in ("II", "R2", "GL 1")] == ["clear", "clear", "clear"]
    cabin.fault("section_occupied", "GL 1.2")
    assert [cabin.aspect(id) for id in ("II", "R2", "GL 1")] == ["clear", "warning", "stop"]
    cabin.do("lever", id="11", notch="A")
    assert [cabin.aspect(id) for id in ("II", "R2")] == ["warning", "stop"]
    cabin.do("repair", kind="section_occupied", id="GL 1.2")
    cabin.pull("11")
    assert [cabin.aspect(id) for id in ("II", "R2", "GL 1")] == ["clear", "clear", "clear"]


def test_pn16_a_block_signal_protects_the_train_beyond_it():
    cabin = departure()
    reaches(cabin, "GL 1.2")
    assert cabin.aspect("GL 1") == "stop"
    cabin.until_event("train_left")
    assert cabin.aspect("GL 1") == "clear"


def test_pn16_lunar_white_allows_a_move_as_far_as_the_relay_signal():
    cabin = Cabin()
    cabin.pull("4")
    cabin.wait(POINTS_S)
    assert (cabin.aspect("II"), cabin.aspect("R2")) == ("shunt", "stop")
    cabin.train("1", at="II", length_m=20)
    cabin.until_event("train_stopped", "1", "R2")
    assert cabin.under("1") == ["sas 2"]


def test_pn16_lunar_white_leads_into_a_stabling_road():
    cabin = altered("school", '{ id = "IV", at = [0, 24],', '{ id = "IV", stabling = true, at = [0, 24],')
    cabin.route("Lille", "IV")
    cabin.wait(POINTS_S)
    assert cabin.aspect("Lille") == "shunt"


def test_ours_an_entry_signal_reads_through_the_sas_and_the_ground_signal_clears_with_it():
    cabin = Cabin()
    cabin.push(*LANDY_TO_II)
    cabin.wait(POINTS_S)
    assert (cabin.aspect("Landy"), cabin.aspect("S2")) == ("warning", "shunt")
    cabin.fault("points_gaping", "4")
    assert (cabin.aspect("Landy"), cabin.aspect("S2")) == ("stop", "stop")


def test_ours_an_entry_signal_does_not_clear_only_as_far_as_the_sas():
    cabin = Cabin()
    cabin.push("11", "22")
    cabin.wait(POINTS_S)
    assert (cabin.aspect("Cx"), cabin.waits("Cx")) == ("stop", "route_incomplete")


@pytest.mark.parametrize(("line", "aspect"), [('way = "out"', "warning"), ('way = "both"', "stop")])
def test_ours_a_signal_towards_a_two_way_line_needs_it_clear_beyond_its_block_signal(line, aspect):
    gl_1 = '{ id = "GL 1", at = [184, 16], limit = [164, 16], '
    setup = built_in_setup("paris-nord-1", None)
    text = setup.station_text.replace(f'{gl_1}way = "out"', gl_1 + line)
    if aspect == "stop":
        text = text.replace("signals = [", 'signals = [{ id = "In", at = [164, 16], faces = "left" },', 1)
    cabin = Cabin(Setup(text))
    cabin.do("fault", kind="section_occupied", id="GL 1.2")
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    assert cabin.aspect("R2") == aspect
