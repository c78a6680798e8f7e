"""Complete routes, derived from the fractions and never listed."""

from collections import defaultdict
from itertools import islice

from app.layout.model import Leg, PlaceKind, Route, Sense, SignalKind
from app.layout.schema import DrawingError

MAX_CHAINS = 40_000


def find_chains(legs: list[Leg]) -> list[Route]:
    """Every chain of legs that starts and ends where a train can stand: a platform, a line or a sas."""
    chains = []
    paths: list[tuple[Leg, ...]] = [
        (leg,) for leg in reversed(legs) if leg.origin.kind is not PlaceKind.NODAL
    ]
    tried = 0
    while paths:
        path = paths.pop()
        tried += 1
        if tried > MAX_CHAINS:
            raise DrawingError("too_many_routes", ("tracks",), limit=MAX_CHAINS)
        last = path[-1]
        if last.destination.kind is not PlaceKind.NODAL:
            chains.append(Route(path))
        if not last.destination.ends_routes:
            # No route crosses itself: its own levers would lock each other out.
            levers = {leg.lever for leg in path}
            points = {id for leg in path for id in leg.lies}
            paths += [
                (*path, leg)
                for leg in reversed(last.onward)
                if leg.lever not in levers and points.isdisjoint(leg.lies)
            ]
    return chains


def complete_routes(chains: list[Route]) -> tuple[Route, ...]:
    """Those between platforms and lines, each once, from left to right where it runs that way."""
    once: dict[frozenset[str], Route] = {}
    for chain in chains:
        if chain.origin.ends_routes and chain.destination.ends_routes:
            key = frozenset(chain.levers)
            if key not in once or chain.legs[0].sense is Sense.ODD:
                once[key] = chain
    return tuple(once.values())


def possible_moves(chains: list[Route]) -> dict[tuple[str, str], tuple[Route, ...]]:
    """Chains that respect the lines' directions and that a signal can be cleared for."""
    moves: dict[tuple[str, str], list[Route]] = defaultdict(list)
    for chain in (*chains, *_non_stop(chains)):
        if chain.origin.inbound and chain.destination.outbound and not _stops_at_ground_signal(chain):
            moves[chain.origin.id, chain.destination.id].append(chain)
    return {ends: tuple(sorted(routes, key=lambda route: route.length_m)) for ends, routes in moves.items()}


def _non_stop(chains: list[Route]) -> list[Route]:
    """From line to line: a route into a platform that trains run through, and a route on from it."""
    outward: dict[Leg, list[Route]] = defaultdict(list)
    for chain in chains:
        if chain.origin.runs_through is chain.legs[0].sense and chain.destination.kind is PlaceKind.LINE:
            outward[chain.legs[0]].append(chain)
    pairs = (
        (chain, beyond)
        for chain in chains
        if chain.origin.kind is PlaceKind.LINE
        for leg in chain.legs[-1].onward
        for beyond in outward[leg]
    )
    found = list(islice(pairs, MAX_CHAINS + 1))
    if len(found) > MAX_CHAINS:
        raise DrawingError("too_many_routes", ("tracks",), limit=MAX_CHAINS)
    return [Route(one.legs + other.legs) for one, other in found if one.lies.keys().isdisjoint(other.lies)]


def _stops_at_ground_signal(chain: Route) -> bool:
    signal = chain.legs[-1].next_signal
    return signal is not None and signal.kind is SignalKind.GROUND and not chain.destination.ends_routes
