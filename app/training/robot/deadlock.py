"""Whether trains that share track can all get where they are going, in some order.

Track circuits are bits of an integer. Time is left out: a train may wait at a signal for as long as it must.
"""

from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

MAX_STATES = 1500  # beyond that, the answer is no


class Stretch(NamedTuple):
    """From one signal to the next."""

    needs: int
    holds: int  # while the train waits at the end of it


Itinerary = tuple[Stretch, ...]  # the first is where the train is now


@lru_cache(maxsize=512)
def can_all_finish(itineraries: tuple[Itinerary, ...]) -> bool:
    """The most urgent train first, since that is the order in which they are tried."""
    parked = reduce(or_, (stretches[0].holds for stretches in itineraries if len(stretches) == 1), 0)
    trains = [_short_of(stretches, parked) for stretches in itineraries]
    to_come = [
        [
            reduce(or_, (stretch.needs for stretch in stretches[index + 1 :]), 0)
            for index in range(len(stretches))
        ]
        for stretches in trains
    ]
    goal = tuple(len(stretches) - 1 for stretches in trains)
    frontier, seen = [(0,) * len(trains)], set[tuple[int, ...]]()
    while frontier and len(seen) < MAX_STATES:
        state = frontier.pop()
        if state == goal:
            return True
        if state not in seen:
            seen.add(state)
            frontier += reversed(_moves(trains, to_come, state))
    return False


def _short_of(stretches: Itinerary, parked: int) -> Itinerary:
    """No order of trains helps one whose way is blocked by a train that is going nowhere."""
    blocked = (index for index, stretch in enumerate(stretches) if index and stretch.needs & parked)
    return stretches[: next(blocked, len(stretches))]


def _moves(
    trains: list[Itinerary], to_come: list[list[int]], state: tuple[int, ...]
) -> list[tuple[int, ...]]:
    moves = []
    for train, stretches in enumerate(trains):
        others = [other for other in range(len(trains)) if other != train]
        taken = reduce(or_, (trains[other][state[other]].holds for other in others), 0)
        wanted = reduce(or_, (to_come[other][state[other]] for other in others), 0)
        for index in range(state[train] + 1, len(stretches)):
            if stretches[index].needs & taken:
                break
            moved = (*state[:train], index, *state[train + 1 :])
            if not stretches[index].holds & wanted:
                return [moved]  # it will be in nobody's way there, so nothing else need be tried
            if index == state[train] + 1:
                moves.append(moved)
    return moves
