"""The faults of a box whose detection is fused (BD-10): symptom, safe reaction, and way out."""

from tests.support.table import TableCabin
from tests.support.trainee import is_not_told


def departure_despite(kind):
    """Train 1 stands at V3, and its lever halts for points 8, which need not even move."""
    cabin = TableCabin()
    cabin.watchers.append(is_not_told)
    cabin.fault(kind, "8")
    cabin.train("1", at="V3", to="Départ")
    assert cabin.keep_hand_on("lever", id="5", sense="odd", notch="D") == "points_not_proved"
    assert (cabin.notch("5"), cabin.striped(), cabin.open_signals()) == ("2", {"8"}, set())
    assert cabin.alarms() == {("points", "8"), ("fuse", "8")}
    assert cabin.view["box"]["buzzer"]["sounding"]
    return cabin


def gets_away(cabin):
    cabin.give("5", "odd")
    cabin.until_event("train_left", "1")
    assert (cabin.incidents(), cabin.alarms()) == ([], set())


def test_points_fuse():
    cabin = departure_despite("points_fuse")
    cabin.do("fuse", id="8")
    gets_away(cabin)


def test_points_crossed_wires():
    cabin = departure_despite("points_crossed_wires")
    cabin.do("fuse", id="8")
    assert ("fuse", "8") in cabin.alarms()
    assert cabin.send_for("lineman", kind="points", id="8") == "mended"
    gets_away(cabin)


def test_points_crossed_wires_can_be_passed_with_the_emergency_plug():
    cabin = departure_despite("points_crossed_wires")
    cabin.manette("5", "upright")
    cabin.do("plug", kind="signal", id="V3", reason="Points 8 seen to lie right")
    cabin.until_event("train_passed", "1", "V3")
    cabin.do("unplug")
    assert cabin.manette("C9", "tilted") is None
    cabin.until_event("train_left", "1")
    assert cabin.incidents() == []
