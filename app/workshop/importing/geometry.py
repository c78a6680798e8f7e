"""Makes a source's own diagram fit to be drawn, or finds that it cannot be."""

from app.layout.geometry import TOLERANCE, cross, dot, heading
from app.layout.model import XY
from app.layout.network.schema import MAX_BENDS
from app.layout.schema import MAX_COORDINATE
from app.workshop.importing.plan import Plan

MOST_UNDRAWN = 0.2  # the share of edges that may have no length on the diagram
NUDGE = 0.3


def tidy_drawing(plan: Plan) -> bool:
    """False if the plan has no diagram, or one that says nothing."""
    edges = plan.edges
    spots = [node.at for node in plan.nodes] + [bend for edge in edges for bend in edge.bends]
    if any(spot is None or max(map(abs, spot)) >= MAX_COORDINATE - 1 for spot in spots):
        return False
    undrawn = 0
    for edge in edges:
        start, end = (port.node.at or (0, 0) for port in edge.ends)
        edge.bends = _corners([start, *edge.bends, end])[1:-1][:MAX_BENDS]
        if start == end and not edge.bends:
            undrawn += 1
            edge.bends = [(round(start[0] + NUDGE, 3), start[1])]
    return undrawn <= MOST_UNDRAWN * len(edges)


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
