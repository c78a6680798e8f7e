"""No rule is kept only by accident of another: take any one out of its list, and its own test fails."""

import pytest

from tests.frames.key_table import test_around_the_keys
from tests.frames.push_buttons import test_hump_rules
from tests.interlocking import test_aspects, test_locking, test_signalling, test_timelock
from tests.support.rules import every_rule, take_out
from tests.world import test_faults_of_equipment

PROOFS = {
    "line_direction": lambda: test_locking.test_ours_no_lever_is_set_against_the_direction_of_a_line(
        "70", "odd"
    ),
    "planes_free": test_locking.test_pn4_a_lever_off_neutral_holds_its_planes,
    "no_head_on": lambda: test_locking.test_as9_two_moves_never_enter_a_nodal_point_towards_each_other(
        ("4", "odd"), ("11", "even")
    ),
    "track_free": test_locking.test_pn10_it_holds_the_points_that_it_stands_on,
    "farthest_first": test_locking.test_pn9_levers_are_set_against_the_direction_of_travel,
    "not_humping": test_hump_rules.test_the_signal_is_off_for_pushing_or_for_a_route_and_never_for_both,
    "current_to_unlock": test_faults_of_equipment.test_box_supply_once_the_batteries_are_flat,
    "transit": test_locking.test_pn7_a_lever_stops_at_a_while_its_own_zone_is_occupied,
    "continuity_of_transit": test_locking.test_pn8_a_lever_held_by_a_train_holds_every_lever_ahead_of_it,
    "proved_at_stop": test_locking.test_pn6_a_lever_stops_at_a_until_its_signal_really_shows_stop,
    "time_lock": test_timelock.test_us2_a_signal_put_back_before_a_train_holds_its_whole_route_for_a_minute,
    "route_complete": test_aspects.test_ours_a_signal_needs_every_lever_of_its_route_at_c,
    "road_given": test_around_the_keys.test_as8_the_next_box_holds_every_signal_towards_a_road,
    "points_detected": test_aspects.test_pn5_a_signal_clears_only_once_all_its_points_are_detected,
    "track_clear": test_signalling.test_pn11_a_signal_waits_for_a_circuit_that_was_already_occupied,
    "platform_free": test_aspects.test_pn12_an_occupied_platform_keeps_inbound_signals_at_stop,
}


@pytest.mark.parametrize("rule", every_rule(), ids=lambda rule: rule.__name__)
def test_a_rule_is_missed_when_it_is_taken_out(monkeypatch, rule):
    proof = PROOFS[rule.__name__]
    proof()
    take_out(monkeypatch, rule)
    with pytest.raises(AssertionError):
        proof()
