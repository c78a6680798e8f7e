"""A hand on the keys of an Aster table. Le Landy 11 is laid out like this:

Paris 1 -->--1------------5--6--<-- Gaz, St-Denis
Paris 2 -->---1x2---5-----------<-- Plaine
Chapelle ->------2x3------------<-- Atelier
T1 |------>---------3x4---------<-- Lavage
T2 |------>------------4-<R sas L>-<-- Garages
"""

from tests.support.cabin import Cabin

CLEARS_S = 4


def landy():
    return Cabin("landy-11")


def turn(cabin, key, sense="odd", notch="D"):
    cabin.do("lever", id=key, sense=sense, notch=notch)
    cabin.wait(CLEARS_S)


def turn_back(cabin, key):
    cabin.do("lever", id=key, notch="A")
    cabin.wait(1)
    cabin.restore(key)


def open_signals(cabin):
    return {id for id, row in cabin.view["signals"].items() if row["aspect"] != "stop"}
