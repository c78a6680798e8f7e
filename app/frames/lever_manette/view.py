"""What screens are told of the table: its fixed fittings, and the tables that it adds to the state."""

from collections.abc import Callable
from typing import Any

from app.frames.lever_manette.block import leg_of_block
from app.frames.lever_manette.central import CentralPost
from app.frames.lever_manette.controls import Manette, controls_of
from app.frames.lever_manette.plug import sockets
from app.frames.lever_manette.table import Table
from app.kernel.events import Happened
from app.kernel.tables import Keyed, Row, Whole
from app.layout.model import Leg, Lever, LeverRole, Sense
from app.layout.station import Station

WORKED = (Happened.CONTROL_WORKED, Happened.LEVER_MOVED)

# A handle that meets one of these has only halted for a proof.
PROOFS_AWAITED = (
    "needs_consent",
    "points_not_proved",
    "points_not_normal",
    "stop_signal_closed",
    "distant_not_closed",
    "block_not_freed",
)


def fittings(station: Station) -> dict[str, Any]:
    controls = controls_of(station)
    name_of = {id: name for name, ids in controls.groups.items() for id in ids}
    levers: dict[str, list[str]] = {}
    for lever in station.fitted_levers:
        levers.setdefault(name_of.get(lever.id, lever.id), []).append(lever.id)
    return {
        "levers": levers,
        "bays": _bays(levers, {id: manette.id for id, manette in controls.manette_of.items()}),
        "manettes": {id: _manette(manette) for id, manette in controls.manettes.items()},
        "ends": {lever.id: _ends(station, lever) for lever in station.fitted_levers},
        "central": controls.central,
        "platform_of": controls.platform_of,
        "treadle_buzzer": controls.treadle_buzzer,
        "sockets": {kind: sockets(station, kind) for kind in ("points", "signal")},
        "awaited": PROOFS_AWAITED,
    }


def _ends(station: Station, lever: Lever) -> tuple[str, str]:
    """From left to right, for its plate. A route that leads up to a block signal goes by the line beyond."""

    def end_of(leg: Leg) -> str:
        blocks = [onward for onward in leg.onward if station.levers[onward.lever].role is LeverRole.AUXILIARY]
        return (blocks[0] if blocks else leg).destination.id

    return end_of(lever.legs[Sense.EVEN]), end_of(lever.legs[Sense.ODD])


def _bays(levers: dict[str, list[str]], manette_of: dict[str, str]) -> list[dict[str, list[str]]]:
    """The table from left to right: each lever with its manettes, or each shared manette with its levers."""
    bays: dict[tuple[str, ...], list[str]] = {}
    for name, routes in levers.items():
        bays.setdefault(tuple(manette_of[id] for id in routes), []).append(name)
    return [{"levers": names, "manettes": list(manettes)} for manettes, names in bays.items()]


def _manette(manette: Manette) -> Row:
    signal = leg_of_block(manette).signal if manette.is_block else None
    return {
        "levers": [lever.id for lever in manette.levers],
        "senses": manette.senses,
        "distants": manette.distants,
        "block": signal and signal.id,
    }


def tables(table: Table, central: CentralPost, lever_row: Callable[[str], Row]) -> dict[str, Keyed | Whole]:
    state, controls = table.state, table.controls
    fitted = [lever.id for lever in table.box.station.fitted_levers]

    def manette_row(id: str) -> Row:
        tilt = state.tilts.get(id)
        place = table.place_of(controls.manettes[id])
        return {"sense": tilt and tilt.sense.value, "place": place, "block": state.blocks.get(id)}

    def bells() -> list[Row]:
        treadle = controls.treadle_buzzer
        return [
            *({"kind": "block", "id": id} for id, block in state.blocks.items() if block == "ringing"),
            *({"kind": "crossings", "id": id} for id in central.crossing_bells()),
            *([{"kind": "treadle", "id": treadle}] if treadle in table.box.state.occupied else []),
        ]

    def sealed() -> dict[str, Row]:
        kind, id = state.plug or (None, None)
        return {"switch": {"lifted": state.consent_lifted}, "plug": {"kind": kind, "id": id}}

    return {
        "levers": Keyed(fitted, lever_row, dict.fromkeys((*WORKED, Happened.ROUTE_LOCKED), lambda _: fitted)),
        "manettes": Keyed(
            controls.manettes, manette_row, {Happened.CONTROL_WORKED: lambda _: controls.manettes}
        ),
        "consents": Whole(
            lambda: {
                id: {"asked": id in state.asked, "given": id in state.consents} for id in central.platforms
            },
            WORKED,
        ),
        "bells": Whole(bells, (*WORKED, Happened.SECTION_OCCUPIED, Happened.SECTION_CLEARED)),
        "sealed": Whole(sealed, WORKED),
    }
