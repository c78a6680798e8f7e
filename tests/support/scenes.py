"""Situations at cabin 1 that many tests start from. Levers are listed in the order to work them.

I   ------------.                      a2        b2
II  ==>-- z3 --4-10- z2 --<S2 sas 2 R2>-- 11 --+-- 15 --+-- 24 -- GL 1
III ==>-- z4 -'                                 `- 22 -- Cx       `- 25 -- Landy
"""

from dataclasses import replace

from app.training.setup import built_in_setup
from tests.support.cabin import Cabin

II_TO_GL_1 = ("24", "15", "11", "4")  # pulled
LANDY_TO_II = ("4", "11", "15", "25")  # pushed
CX_TO_II = ("4", "11", "22")  # pushed
POINTS_S = 2
TIME_LOCK_S = 60


def departure(length_m=120, **train):
    """Train 1 at platform II, just given a clear road to GL 1."""
    cabin = Cabin()
    cabin.pull(*II_TO_GL_1)
    cabin.wait(POINTS_S)
    cabin.train("1", at="II", length_m=length_m, **train)
    return cabin


def arrival(length_m=120, **train):
    """Train 1 coming on from Le Landy, with a clear road to platform II."""
    cabin = Cabin()
    cabin.push(*LANDY_TO_II)
    cabin.wait(POINTS_S)
    cabin.train("1", at="Landy", length_m=length_m, **train)
    return cabin


def arrived(length_m):
    """Train 1 has stopped at platform II, which holds 400 m, and its levers are back."""
    cabin = arrival(length_m)
    cabin.until_event("train_arrived", "1")
    cabin.restore(*reversed(LANDY_TO_II))
    cabin.wait(30)
    return cabin


def engine_in_the_sas(cabin, length_m=20):
    """Engine M runs from platform I into sas 2 and stops there."""
    cabin.train("M", at="I", length_m=length_m, kind="engine")
    cabin.pull("3")
    cabin.until_event("train_stopped", "M")
    cabin.restore("3")
    return cabin


def reaches(cabin, section, train="1"):
    """Run until a train's head enters a track circuit."""
    return cabin.until_event("train_entered", train, section)


def leaves(cabin, section, train="1"):
    return cabin.until_event("train_vacated", train, section)


def altered(station, old, new):
    """An empty built-in station with one thing changed in its file."""
    setup = built_in_setup(station, None)
    assert old in setup.station_text
    return Cabin(replace(setup, station_text=setup.station_text.replace(old, new)))
