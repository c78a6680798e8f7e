"""Agreement with brute force on seeded random tables."""

import random

import pytest

from tests.support.locking import Enumeration, enumerate_with_deadlocks, locks_in, random_table

TABLES = 250


@pytest.fixture(scope="module")
def cases(study):
    made = []
    for seed in range(TABLES):
        chance = random.Random(seed)
        levers = chance.choice((2, 3, 4, 4, 5, 5, 6))
        text = random_table(
            chance, levers, chance.randint(1, levers + 2), chance.choice(("+-", "+--±", "+-±"))
        )
        ids = " ".join(f"{id}-" for id in chance.sample(range(1, levers + 1), 2))
        found = study(f"{text}\nmove M: {ids}")
        given = locks_in(text)
        made.append((found, given, *enumerate_with_deadlocks(found.table.levers, given)))
    return made


def test_the_tables_reach_every_kind_of_finding(cases):
    codes = {code for found, *_ in cases for code in found.codes}
    assert codes >= {"immobile", "stuck", "no_start", "deadlock", "redundant", "simpler", "move_unreached"}


def test_the_closure_is_every_minimal_lock(cases):
    for found, given, _, minimal in cases:
        assert found.closure == minimal, given


def test_a_lock_is_redundant_only_if_the_others_imply_it(cases):
    for found, given, _, _ in cases:
        levers = found.table.levers
        for number, lock in enumerate(given):
            others = given[:number] + given[number + 1 :]
            if Enumeration(levers, others).holds(lock):
                assert lock in found.redundant, given
            elif lock in found.redundant:
                assert enumerate_with_deadlocks(levers, others)[0].holds(lock), given


def test_all_the_removable_locks_can_go_at_once(cases):
    for found, given, enumeration, _ in cases:
        gone = {each.given.line for each in found.analysis.redundant if each.removable}
        kept = [lock for line, lock in enumerate(given, 1) if line not in gone]
        if gone and enumeration.start in enumeration.frames:
            assert set(Enumeration(found.table.levers, kept).reachable()) == set(enumeration.reachable()), (
                given
            )


def test_the_levers_that_never_move_are_those_that_no_order_reverses(cases):
    for found, given, enumeration, _ in cases:
        levers = found.table.levers
        assert found.json["immobile"] == [id for id in levers if enumeration.holds({id + "±"})], given
        if enumeration.start in enumeration.frames:
            seen = set().union(*Enumeration(levers, given).reachable())
            never = {id for id in levers if id + "-" not in seen}
            assert {*found.json["immobile"], *found.json["stuck"]} == never, given


def test_a_move_holds_what_enumeration_says_and_its_order_can_be_worked(cases):
    for found, given, enumeration, _ in cases:
        (move,) = found.json["moves"]
        commands = set(move["commands"])
        if enumeration.start in enumeration.frames:
            plain = Enumeration(found.table.levers, given)
            assert move["impossible"] == (not any(commands <= frame for frame in plain.reachable())), given
            frame = plain.start
            for stroke in move["order"]:
                ends = {stroke[:-1] + "+", stroke[:-1] + "-"}
                assert frame | ends | {stroke[:-1] + "±"} in plain.strokes, given
                frame ^= ends
            assert move["impossible"] or commands <= frame
        expected = {"held_reversed": "+±", "held_normal": "-±", "held_either_way": "±", "free": ""}
        for column, signs in expected.items():
            for id in move[column]:
                assert "".join(s for s in "+-±" if enumeration.holds(commands | {id + s})) == signs, given


def joined(normal, reversed_, lever):
    signs = {}
    for term in [*normal, *reversed_]:
        signs[term[:-1]] = term[-1] if signs.get(term[:-1], term[-1]) == term[-1] else "±"
    return {id + sign for id, sign in signs.items() if id != lever}


def test_every_step_of_every_derivation_follows_a_rule(cases):
    for found, given, _, _ in cases:
        for lock in filter(None, found.closure):
            steps = found.why(" ".join(lock))["steps"]
            assert set(steps[-1]["lock"]) == lock, given
            for number, step in enumerate(steps, 1):
                assert all(source < number for source in step["from"])
                sources = [steps[source - 1]["lock"] for source in step["from"]]
                if step["rule"] == "given":
                    assert given[step["line"] - 1] == set(step["lock"])
                elif step["rule"] == "join":
                    assert step["lever"] + "+" in sources[0]
                    assert step["lever"] + "-" in sources[1]
                    assert joined(*sources, step["lever"]) == set(step["lock"]), given
                else:
                    (first_moving, second), (first, second_moving) = sources
                    assert (first_moving, second_moving) == (first[:-1] + "±", second[:-1] + "±"), given
                    never_reversed = ([first[:-1] + "-"], [second[:-1] + "-"])
                    assert step["lock"] in (
                        never_reversed if first[-1] == second[-1] == "+" else ([first, second],)
                    )


def test_a_lock_that_does_not_follow_has_a_counterexample(cases):
    for seed, (found, given, enumeration, _) in enumerate(cases):
        chance = random.Random(seed)
        first, second = chance.sample(found.table.levers, 2)
        lock = {first + chance.choice("+-"), second + chance.choice("+-±")}
        answer = found.why(" ".join(sorted(lock)))
        assert answer["holds"] == enumeration.holds(lock), given
        if not answer["holds"]:
            positions = set(answer["counterexample"])
            assert lock <= positions
            assert len(positions) == len(found.table.levers)
            assert not enumeration.holds(positions), given
