import pytest

from app.kernel.errors import InputError
from app.training.setup import built_in_setup, open_simulation
from app.training.timetables.clocktime import parse_time
from tests.support.cabin import Cabin

HEAD = '''format = 1
name = "Night work"
start = "23:55"
timetable_csv = """
train,time,from,to
79,23:56,Z,GL 2
2,24:10,Nord retour,X
"""
'''


def setup_of(more):
    return built_in_setup("paris-nord-1", None).with_exercise(HEAD + more)


def test_scripted_faults_come_at_the_start_at_their_time_and_with_their_train():
    cabin = Cabin(
        setup_of("""faults = [
  { kind = "points_slow", id = "3" },
  { kind = "signal_dark", id = "R1", at = "00:05" },
  { kind = "points_gaping", id = "53", when_train = "2" },
]""")
    )
    cabin.wait(1200)
    began_ms = {event.subject: ms for ms, event in cabin.log if event.kind == "fault_began"}
    comes_ms = next(ms for ms, event in cabin.log if event[:2] == ("train_entered", "2"))
    assert began_ms == {"3": parse_time("23:55") + 1, "R1": parse_time("24:05"), "53": comes_ms}


def test_it_can_switch_the_time_lock_off_and_ask_for_random_faults():
    cabin = Cabin(setup_of("time_lock = false\nrandom_faults = { per_hour = 30 }"))
    cabin.wait(1200)
    assert cabin.view["box"]["time_lock"] == {"on": False}
    assert cabin.view["faults"]


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ('faults = [{ kind = "points_slow", id = "99" }]', "unknown_thing"),
        ('faults = [{ kind = "points_slow", id = "3", at = "soon" }]', "bad_time"),
        ('timetable = "../../secret.csv"', "timetable_not_beside"),
    ],
)
def test_a_mistake_names_its_line(more, code):
    with pytest.raises(InputError) as raised:
        open_simulation(setup_of(more))
    assert (raised.value.code, raised.value.line) == (code, 9)


def test_an_examination_turns_every_aid_off():
    cabin = Cabin(setup_of("examination = true"))
    for ask in (lambda: cabin.route("Z", "GL 2"), lambda: cabin.simulation.advise("Z", "GL 2")):
        with pytest.raises(InputError, match="aid_withheld"):
            ask()
    refusal = cabin.why_locked("17", "odd")
    assert (refusal.code, refusal.blockers, refusal.facts) == ("unexplained", (), {})
    assert cabin.events("refused")[0].detail == "unexplained"
    cabin.pull("26", "17", "10", "2")
    assert cabin.view["waits"] == {}
    cabin.until_event("train_left", "79")
    assert not any(hand["spent"] for hand in cabin.view["hands"].values())


def test_one_aid_can_be_taken_away_alone():
    cabin = Cabin(setup_of("aids = { assisted = false }"))
    assert cabin.simulation.advise("Z", "GL 2")
    assert cabin.why_locked("17", "odd").code == "farthest_first"
    with pytest.raises(InputError, match="aid_withheld"):
        cabin.route("Z", "GL 2")
