"""What a hump's operator has before him: the list of cuts, and the wagons outside the window (US-5)."""

from dataclasses import asdict

from app.kernel.events import MOVEMENT_ENDS, Happened
from app.kernel.tables import Keyed, Row, Whole
from app.simulation.view.traffic import TRAIN_LIST
from app.world.hump.foreman import Foreman
from app.world.hump.runners import runner_of
from app.world.trains.cut import Cut
from app.world.trains.train import Train
from app.world.world import World

_LISTS = (*TRAIN_LIST, *MOVEMENT_ENDS, Happened.MOVEMENT_CHANGED, Happened.TRAIN_ENTERED, Happened.CUT_SORTED)
_SEEN = (
    *TRAIN_LIST,
    Happened.TRAIN_STARTED,
    Happened.TRAIN_STOPPED,
    Happened.TRAIN_PACED,
    Happened.TRAIN_ENTERED,
    Happened.TRAIN_VACATED,
    Happened.BLADES_CLOSED,
)


def hump_tables(world: World) -> dict[str, Keyed | Whole]:
    if not (foreman := world.foreman):
        return {}
    trains = world.state.trains
    return {
        "cuts": Whole(lambda: _cuts(world, foreman), _LISTS),
        "tally": Whole(lambda: {"wagons": asdict(foreman.state.tally)}, (Happened.CUT_SORTED,)),
        "wagons": Whole(
            lambda: {id: _wagons(world, foreman, t) for id, t in trains.items() if t.sighting.spans}, _SEEN
        ),
    }


def _cuts(world: World, foreman: Foreman) -> list[Row]:
    def row(cut: Cut, status: str, went: str | None = None) -> Row:
        runner = runner_of(world.context.seed, cut).value
        listed = {"train": cut.train, "cut": cut.number, "road": cut.road, "wagons": cut.wagons}
        return listed | {"runner": runner, "status": status, "went": went}

    running, waiting = foreman.cuts_in_hand()
    return [
        *(row(s.cut, "right" if s.road == s.cut.road else "wrong", s.road) for s in foreman.state.sorted),
        *(row(cut, "running") for cut in running),
        *(row(cut, "waiting") for cut in waiting or foreman.next_train_cuts()),
    ]


def _wagons(world: World, foreman: Foreman, train: Train) -> Row:
    """As of its last event, with enough of its motion and its way for a screen to carry it on."""
    seen, steps = train.sighting, world.context.station.steps
    path = [[*steps[span.step].start, round(span.start_m, 2)] for span in seen.spans]
    step, end_m = steps[seen.spans[-1].step], seen.spans[-1].start_m
    while True:
        end_m += step.piece.length_m
        path.append([*step.end, round(end_m, 2)])
        way = world.track.way_on(step) if seen.speed_mps or seen.acceleration else None
        if not way:
            break
        step = way.onto
    return {
        "cuts": [{"road": cut.road, "wagons": cut.wagons} for cut in train.cuts],
        "status": "wrecked" if train.wrecked else train.humping.value if train.humping else "driven",
        "road": foreman.road_under(train),
        "length_m": round(train.length_m, 2),
        "path": path,
        "at_ms": seen.at_ms,
        "head_m": round(seen.head_m, 2),
        "speed_mps": round(seen.speed_mps, 3),
        "acceleration": round(seen.acceleration, 4),
    }
