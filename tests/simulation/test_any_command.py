"""Whatever is sent, the simulation goes on, its changes add up to its view, and its snapshots are whole."""

import os
from typing import get_args

import pytest

from app.frames.catalogue import AnyFrameCommand
from app.simulation.commands import AnyCommand, ReplaceFuse
from tests.support import inspector
from tests.support.cabin import Cabin
from tests.support.monkeys import Vandal

SEEDS = range(int(os.environ.get("CABINE_SEEDS", "3")))
ROUNDS, TURNS = 10, 50


def vandalised(station, seed):
    cabin = Cabin(station, "starter" if seed % 2 else None, seed)
    inspector.watch(cabin, inspector.instants_end, inspector.trains_keep_apart)
    vandal = Vandal(cabin, seed)
    for round in range(ROUNDS):
        for _ in range(TURNS // 10):
            vandal.play(10)
            inspector.view_is_true(cabin)
        inspector.snapshot_is_whole(cabin)
        if round == seed % (ROUNDS - 1):
            twin, sent, logged = cabin.reopened(), len(cabin.sent), len(cabin.log)
    twin.replay(cabin.sent[sent:], cabin.now_ms)
    assert twin.log == cabin.log[logged:], f"seed {seed}"
    assert twin.view == cabin.view, f"seed {seed}"
    return cabin


@pytest.mark.parametrize("station", ["paris-nord-1", "school"])
def test_no_sequence_of_commands_breaks_the_simulation(station):
    cabins = [vandalised(station, seed) for seed in SEEDS]
    for_other_boxes = {ReplaceFuse, *get_args(AnyFrameCommand)} - set(cabins[0].simulation.frame.commands)
    every_command = {
        command.model_fields["do"].default for command in {*get_args(AnyCommand)} - for_other_boxes
    }
    assert {command["do"] for cabin in cabins for _, command in cabin.sent} == every_command
    assert sum(len(cabin.events("train_passed")) for cabin in cabins) > 5 * len(cabins)
    assert any(cabin.incidents() for cabin in cabins)
