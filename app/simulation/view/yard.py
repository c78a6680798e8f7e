"""The small diagram of the sidings, in a box that has one."""

from app.kernel.events import Happened
from app.kernel.tables import Row, Whole
from app.world.world import World

_YARD = (
    Happened.SIDING_HELD,
    Happened.SIDING_THROWN,
    Happened.SIDING_WANTED,
    Happened.SIDING_REACHED,
    Happened.TRAIN_REMOVED,
)


def yard_tables(world: World) -> dict[str, Whole]:
    shunter = world.shunter
    if shunter is None:
        return {}
    state = shunter.state

    def points() -> dict[str, Row]:
        return {id: {"lie": shunter.lie_of(id), "held": id in state.held} for id in shunter.yard.forks}

    def sidings() -> dict[str, Row]:
        coming = {siding: train for train, siding in reversed(state.coming.items())}
        return {id: {"coming": coming.get(id), "last": state.last_in.get(id)} for id in shunter.yard.sidings}

    return {"siding_points": Whole(points, _YARD), "sidings": Whole(sidings, _YARD)}
