"""The true state, which only the instructor sees."""

from functools import lru_cache

from app.kernel.events import Happened
from app.kernel.faults import Fault, Thing
from app.kernel.tables import Keyed, Row, Whole, subject
from app.layout.model import KMH, XY
from app.layout.station import Station
from app.simulation.view.apparatus import FAULTS
from app.simulation.view.traffic import TRAIN_LIST
from app.world.trains.train import Sighting, Train
from app.world.world import World

_WHEELS = (*TRAIN_LIST, Happened.TRAIN_ENTERED, Happened.TRAIN_VACATED, Happened.TRAIN_STARTED)


def truth_tables(world: World) -> dict[str, Keyed | Whole]:
    station, state = world.context.station, world.state
    return {
        "trains": Whole(
            lambda: {id: {"sections": list(world.track.sections_under(t))} for id, t in state.trains.items()},
            _WHEELS,
        ),
        "motion": Whole(
            lambda: {id: _motion(world, train) for id, train in state.trains.items()},
            (*_WHEELS, *FAULTS, Happened.TRAIN_STOPPED, Happened.TRAIN_PACED),
        ),
        "blades": Keyed(
            station.points,
            lambda id: {"lie": world.points.closed_lie(id)},
            {
                **dict.fromkeys(
                    (Happened.PLANE_SET, Happened.BLADES_OPENED, Happened.BLADES_CLOSED), subject
                ),
                **dict.fromkeys(
                    FAULTS, lambda e: subject(e) if Fault(e.detail).strikes is Thing.POINTS else ()
                ),
            },
        ),
        "lamps": Keyed(
            station.signals,
            lambda id: {"aspect": (shown := state.lamps.heads[id].shown) and shown.value},
            dict.fromkeys((Happened.SIGNAL_PROVED, Happened.PROOF_LOST), subject),
        ),
        "faults": Whole(
            lambda: [{"kind": kind.value, "id": id} for kind, id in state.faults],
            (*FAULTS, Happened.TRAIN_CHANGED),
        ),
        "planned": Whole(lambda: _planned(world), (Happened.FAULT_PLANNED,)),
        "desk": Whole(lambda: {"random_faults": _random_faults(world)}, (Happened.FAULT_PLANNED,)),
        "incidents": Whole(lambda: incident_rows(world), (Happened.INCIDENT,)),
    }


def _motion(world: World, train: Train) -> Row:
    if train.wrecked or train.held:
        status = "wrecked" if train.wrecked else "held"
    elif world.context.has(Fault.TRAIN_FAILED, train.id):
        status = "failed"
    else:
        status = "outside" if not train.spans else "standing" if train.standing else "running"
    return {
        "path": [list(spot) for spot in _outline(world.context.station, train.sighting)],
        "speed_kmh": round(train.sighting.speed_mps / KMH),
        "length_m": train.length_m,
        "status": status,
    }


@lru_cache(maxsize=4096)  # most trains stand still while one moves
def _outline(station: Station, seen: Sighting) -> tuple[XY, ...]:
    """The train on the diagram, from tail to head."""
    spots: dict[XY, None] = {}
    for span in seen.spans:
        step = station.steps[span.step]
        (x0, y0), (x1, y1), length_m = step.start, step.end, step.piece.length_m
        for end_m in (seen.tail_m, seen.head_m):
            share = min(max(0, end_m - span.start_m), length_m) / length_m
            spots[round(x0 + (x1 - x0) * share, 2), round(y0 + (y1 - y0) * share, 2)] = None
    return tuple(spots)


def _planned(world: World) -> list[Row]:
    return [
        {"kind": plan.kind.value, "id": plan.id, "at_ms": plan.at_ms, "when_train": plan.when_train}
        for plan in world.state.mischief.planned
    ]


def _random_faults(world: World) -> Row:
    state = world.state.mischief
    return {"per_hour": state.per_hour, "kinds": [kind.value for kind in state.kinds], "id": state.only_id}


def incident_rows(world: World) -> list[Row]:
    return [
        {
            "kind": incident.kind.value,
            "time_ms": incident.time_ms,
            "trains": list(incident.trains),
            "at": {"kind": incident.at[0], "id": incident.at[1]},
        }
        for incident in world.state.incidents
    ]
