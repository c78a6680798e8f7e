"""Whatever is done to a station file, loading gives a sound station or an InputError."""

import random
import re

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_text
from app.layout.loader import load_station
from app.words import explain

TRIES_PER_SEED = 400
ODD_VALUES = [
    *("0", "-1", "0.0001", "0.001", "1000", "50000", "1e400", "nan", "0x" + "f" * 5000, "9" * 5000),
    *("true", "[]", "{}", '""', '"\\u0000"', "[[1]]", "1935-05-15", "07:32:00", "{ a.b = 1.5 }"),
]
NUMBER = r"(?<![\w\"])\d+(?![\w\"])"
SPOT = r"\[\d+, \d+\]"
TEXT = r'"[^"\n]*"'


def replace_one(chance, text, pattern, change):
    found = chance.choice(list(re.finditer(pattern, text)))
    return text[: found.start()] + change(found[0]) + text[found.end() :]


def mutate(chance, text):
    def spot(_=None):
        return chance.choice(re.findall(SPOT, text))

    def nudge(number):
        return str(int(number) + chance.choice((-8, -4, -1, 0.001, 0.003, 1, 4, 8)))

    def move_everywhere(old):
        return text.replace(old, re.sub(r"\d+", lambda found: nudge(found[0]), old))

    return chance.choice(
        [
            lambda: replace_one(chance, text, NUMBER, nudge),
            lambda: replace_one(chance, text, SPOT, spot),
            lambda: move_everywhere(spot()),
            lambda: replace_one(chance, text, TEXT, lambda _: chance.choice(re.findall(TEXT, text))),
            lambda: replace_one(chance, text, f"{NUMBER}|{SPOT}|{TEXT}", lambda _: chance.choice(ODD_VALUES)),
            lambda: replace_one(chance, text, r".+\n", lambda line: chance.choice(("", line * 2))),
            lambda: replace_one(chance, text, r".", lambda _: chance.choice("[]{}\"'#.,=\\\n")),
            lambda: text.replace("tracks = [", f"tracks = [[{spot()}, {spot()}],"),
            lambda: text.replace("nodal_points = [", f'nodal_points = [{{ id = "n", at = {spot()} }},'),
            lambda: text.replace("platforms = [", f'platforms = [{{ id = "p", at = {spot()} }},'),
        ]
    )()


def check_sound(station):
    assert station.routes or station.moves
    assert len(station.legs) == 2 * len(station.levers)
    assert all(step.piece.length_m > 0 for step in station.steps.values())
    assert all(leg.lever in station.levers for route in station.routes for leg in route.legs)


@pytest.mark.parametrize("seed", range(3))
def test_a_mutated_file_loads_or_is_refused_in_words(seed, halt, halt_positions):
    chance = random.Random(seed)
    samples = [halt, halt + halt_positions, built_in_text("school")]
    outcomes = set()
    for _ in range(TRIES_PER_SEED):
        text = chance.choice(samples)
        for _ in range(chance.choice((1, 1, 2, 3))):
            text = mutate(chance, text)
        try:
            check_sound(load_station(text))
            outcomes.add("loaded")
        except InputError as error:
            outcomes.add(error.code)
            explain(error, "fr")
    # The mutations reach well past the TOML parser.
    assert {"loaded", "bad_toml", "tracks_meet", "places_touch"} <= outcomes
