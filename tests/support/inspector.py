"""Invariants, checked from the drawing and the true state. Nothing here asks the interlocking its opinion."""

import json
from collections import defaultdict
from itertools import combinations

from app.layout.model import PlaceKind, SignalKind

WRECKS = {"collision", "derailment", "run_through"}
MAX_EVENTS_IN_AN_INSTANT = 5000
TOUCHING_M = 0.2


class UnsafeError(AssertionError):
    pass


def no_wreck(cabin, moment):
    for event in moment.events:
        if event.kind == "incident" and event.detail in WRECKS:
            raise UnsafeError(f"{event.detail}: {cabin.view['incidents'][-1]}")


def instants_end(_, moment):
    assert len(moment.events) < MAX_EVENTS_IN_AN_INSTANT, moment.events[-20:]


def view_is_true(cabin, _=None):
    """The view kept from changes is the one that a newcomer would be sent."""
    for name, table in cabin.simulation.view().items():
        assert table == cabin.view[name], f"{name}: kept {cabin.view[name]}, but it is {table}"


def snapshot_is_whole(cabin):
    again = cabin.reopened()
    assert json.loads(again.simulation.snapshot()) == json.loads(cabin.simulation.snapshot())
    assert again.view == cabin.view, [name for name in cabin.view if again.view[name] != cabin.view[name]]


def trains_keep_apart(cabin, _):
    """Two trains never share a metre of rail, unless they have been reported wrecked."""
    for piece, extents in _trains_by_piece(cabin).items():
        for (one, near, far), (other, start, end) in combinations(extents, 2):
            if min(far, end) - max(near, start) > TOUCHING_M and not (one.wrecked and other.wrecked):
                raise UnsafeError(f"{one.id} and {other.id} overlap on {piece}")


def open_signals_are_safe(cabin, _):
    """Beyond a lit signal the blades are closed and agree, and nothing stands there or can come there."""
    lit = {
        id: lamp["aspect"]
        for id, lamp in cabin.view["lamps"].items()
        if lamp["aspect"] not in ("stop", None) and _gives_authority(cabin, id)
    }
    standing = _trains_by_piece(cabin) if lit else {}
    promised = {}
    for id, aspect in lit.items():
        signal = cabin.station.signals[id]
        path = _real_path(cabin, signal)
        for step in path:
            for piece in (step.piece.id, *step.piece.fouls):
                for train, *_ in standing.get(piece, ()):
                    if not _is_expected(cabin, train, aspect, path):
                        raise UnsafeError(f"signal {id} shows {aspect} towards {train.id} on {piece}")
            other, its_step = promised.setdefault(step.piece.id, (signal, step))
            reads_through = its_step is step and SignalKind.GROUND in (signal.kind, other.kind)
            if other is not signal and not reads_through:
                raise UnsafeError(f"signals {id} and {other.id} both lead over {step.piece.id}")


def _gives_authority(cabin, signal_id):
    """A distant gives none, and a mechanical signal is allowed the moment that it takes to close."""
    head = cabin.simulation.state.world.lamps.heads[signal_id]
    return cabin.station.signals[signal_id].kind is not SignalKind.DISTANT and head.moving_to != "stop"


def _real_path(cabin, signal):
    path, blades = [signal.step], cabin.view["blades"]
    while path[-1].exits:
        ways = [
            way
            for way in path[-1].exits
            if all(blades[points]["lie"] == lie for points, lie in way.facing + way.trailing)
        ]
        if not ways:
            raise UnsafeError(f"signal {signal.id} is off, and the blades at {path[-1].end} are not set")
        onto = ways[0].onto
        if onto.signal and onto.signal.kind is not SignalKind.GROUND:
            break
        path.append(onto)
    return path


def _is_expected(cabin, train, aspect, path):
    """A signal may be lit for a train that is partly past it. Lunar white may also lead up to another."""
    astride = [
        other.id
        for other in cabin.simulation.state.world.trains.values()
        if any(span.step == path[0].id for span in other.spans[1:])
    ]
    if train.id in astride or aspect != "shunt":
        return train.id in astride
    end = path[-1].piece.section
    platforms = cabin.station.places_of(PlaceKind.PLATFORM)
    berth = next((place.sections for place in platforms if end in place.sections), ())
    # A follower would be on sight. The signal waits for this circuit to clear if its approach never does.
    going_away = any(span.step == step.id for span in train.spans for step in path)
    just_past = going_away and path[0].piece.section in cabin.under(train.id)
    return bool(astride) or just_past or not set(berth).isdisjoint(cabin.under(train.id))


def _trains_by_piece(cabin):
    found = defaultdict(list)
    for train in cabin.simulation.state.world.trains.values():
        head_m = train.head_at(cabin.now_ms)
        for span in train.spans:
            step = cabin.station.steps[span.step]
            length_m = step.piece.length_m
            near, far = max(0, head_m - train.length_m - span.start_m), min(length_m, head_m - span.start_m)
            if step.start != step.piece.start:
                near, far = length_m - far, length_m - near
            found[step.piece.id].append((train, near, far))
    return found


def watch(cabin, *checks):
    cabin.watchers += [lambda moment, check=check: check(cabin, moment) for check in checks]
