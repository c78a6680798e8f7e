"""Makes a source's own diagram fit to be drawn, or finds that it cannot be."""

import math
from itertools import accumulate, pairwise

from app.layout.geometry import TOLERANCE, cross, dot, heading
from app.layout.model import XY
from app.layout.network.schema import MAX_BENDS
from app.layout.schema import MAX_COORDINATE
from app.workshop.importing.plan import Edge, Plan

MOST_UNDRAWN = 0.2  # the share of edges that may have no length on the diagram
LEAST_APART = 0.5  # the share of nodes that must have a spot to themselves
NUDGE = 0.3
WIDEST_GAP = 9  # room for the names of two signals
PLATFORM_WIDTH = 22


def tidy_drawing(plan: Plan) -> bool:
    """False if the plan has no diagram, or one that says nothing."""
    edges = plan.edges
    given = [node.at for node in plan.nodes] + [bend for edge in edges for bend in edge.bends]
    if any(spot is None or max(map(abs, spot)) >= MAX_COORDINATE - 1 for spot in given):
        return False
    if len({node.at for node in plan.nodes}) < LEAST_APART * len(plan.nodes):
        return False
    undrawn = 0
    for edge in edges:
        start, *_, end = spots = _spots_of(edge)
        edge.bends = _corners(spots)[1:-1][:MAX_BENDS]
        if start == end and not edge.bends:
            undrawn += 1
            edge.bends = [(round(start[0] + NUDGE, 3), start[1])]
    _close_up(plan)
    return undrawn <= MOST_UNDRAWN * len(edges)


def _close_up(plan: Plan) -> None:
    """Narrows each stretch of the diagram that holds only level track, so that more of it can be seen."""
    drawn = {edge: _spots_of(edge) for edge in plan.edges}
    xs = sorted({x for spots in drawn.values() for x, _ in spots})
    gaps = [right - left for left, right in pairwise(xs)]
    kept, index = [min(gap, WIDEST_GAP) for gap in gaps], {x: index for index, x in enumerate(xs)}
    for edge, spots in drawn.items():
        for left, right in map(sorted, pairwise(spots)):
            needed = math.inf if left[1] != right[1] else PLATFORM_WIDTH if edge.platform else 0
            for gap in range(index[left[0]], index[right[0]]) if needed else ():
                kept[gap] = max(kept[gap], gaps[gap] * min(1, needed / (right[0] - left[0])))
    moved = dict(zip(xs, accumulate(kept, initial=xs[0]), strict=True))
    for edge, spots in drawn.items():
        start, *edge.bends, end = [(round(moved[x], 3), y) for x, y in spots]
        edge.ends[0].node.at, edge.ends[1].node.at = start, end


def _spots_of(edge: Edge) -> list[XY]:
    start, end = (port.node.at or (0, 0) for port in edge.ends)
    return [start, *edge.bends, end]


def _corners(spots: list[XY]) -> list[XY]:
    kept = spots[:1]
    for spot in spots[1:]:
        if spot != kept[-1]:
            if len(kept) > 1 and _runs_on(kept[-2], kept[-1], spot):
                kept.pop()
            kept.append(spot)
    return kept


def _runs_on(start: XY, middle: XY, end: XY) -> bool:
    before, after = heading(start, middle), heading(middle, end)
    return abs(cross(before, after)) < TOLERANCE and dot(before, after) > 0
