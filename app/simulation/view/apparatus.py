"""The frame, the diagram and the alarms: what the box's own apparatus shows."""

from collections.abc import Iterable
from dataclasses import asdict

from app.frames.frame import AnyFrame
from app.interlocking import indications, locking
from app.kernel.events import Event, Happened
from app.kernel.faults import BUZZER, Fault
from app.kernel.tables import Keyed, Row, Touched, Whole, subject
from app.layout.model import Aspect, SignalKind
from app.simulation.aids import Aids
from app.simulation.state import RobotState
from app.world.world import World

CIRCUITS = (Happened.SECTION_OCCUPIED, Happened.SECTION_CLEARED)
DETECTION = (Happened.PLANE_SET, Happened.POINTS_DETECTED, Happened.DETECTION_LOST)
PROOFS = (Happened.SIGNAL_COMMANDED, Happened.SIGNAL_PROVED, Happened.PROOF_LOST, Happened.SIGNAL_OVERDUE)
BARS = (Happened.ROAD_BARRED, Happened.ROAD_UNBARRED)
ROUTES = (Happened.ROUTE_LOCKED, Happened.ROUTE_RELEASED, Happened.LEVER_MOVED, Happened.CONTROL_WORKED)
FAULTS = (Happened.FAULT_BEGAN, Happened.FAULT_ENDED)
PERMITS = (Happened.PERMIT_GIVEN, Happened.PERMIT_ENDED)
SEALS = (Happened.SEAL_BROKEN, Happened.RESEALED)
TIME_LOCKS = (Happened.TIME_LOCK_STARTED, Happened.TIME_LOCK_ENDED)
ALARMS = (*DETECTION, *PROOFS, Happened.ALARM_RAISED, Happened.ALARM_ENDED, Happened.SUPPLY_CHANGED)
LOCKING = (*CIRCUITS, *DETECTION, *PROOFS, *PERMITS, *SEALS, *BARS, *ROUTES, Happened.SUPPLY_CHANGED)


def apparatus_tables(
    frame: AnyFrame, world: World, robot: RobotState, aids: Aids
) -> dict[str, Keyed | Whole]:
    rows, station, box = (
        _Apparatus(frame, world, robot, aids),
        world.context.station,
        frame.interlocking.box.state,
    )
    blocks = [id for id, signal in station.signals.items() if signal.kind is SignalKind.BLOCK]
    worked = [id for id in station.signals if id not in blocks]

    def repeaters(ids: list[str]) -> Keyed:
        return Keyed(
            ids, rows.repeater, dict.fromkeys(PROOFS, lambda event: {event.subject}.intersection(ids))
        )

    return {
        **frame.tables(),
        "points": Keyed(station.points, rows.points, dict.fromkeys(DETECTION, subject)),
        "sections": Keyed(station.sections, rows.window, rows.windows_touched()),
        "signals": repeaters(worked),
        "blocks": repeaters(blocks),
        "alarms": Whole(rows.alarms, ALARMS),
        "waits": Whole(rows.waits, LOCKING),
        "hands": Whole(rows.hands, LOCKING + TIME_LOCKS),
        "permits": Whole(lambda: [{"kind": str(kind), "id": id} for kind, id in box.permits], PERMITS),
        "releases": Whole(
            lambda: _listed("section", box.cancelled_sections) + _listed("signal", box.released_signals),
            SEALS,
        ),
        "barred": Whole(lambda: _listed("place", box.barred), BARS),
        "flags": Whole(
            lambda: _listed("signal", world.state.lamps.flagged),
            (Happened.FLAG_POSTED, Happened.FLAG_WITHDRAWN),
        ),
        "box": Whole(rows.cabin, (*ALARMS, *FAULTS, Happened.TIME_LOCK_SWITCHED, Happened.ROBOT_POSTED)),
    }


def _listed(kind: str, ids: Iterable[str]) -> list[Row]:
    return [{"kind": kind, "id": id} for id in ids]


class _Apparatus:
    def __init__(self, frame: AnyFrame, world: World, robot: RobotState, aids: Aids) -> None:
        self._frame = frame
        self._world = world
        self._robot = robot
        self._aids = aids
        self._box = frame.interlocking.box
        self._station = world.context.station

    def points(self, id: str) -> Row:
        return {"commanded": self._box.state.planes[id], "detected": self._box.state.detected[id]}

    def window(self, id: str) -> Row:
        dead = not self._box.state.powered or self._world.context.has(Fault.SECTION_LAMP, id)
        row = {"lamp": "dark" if dead else indications.window(self._box, id)}
        return row | ({"light": "dark" if dead else self._frame.light(id)} if self._frame.coloured else {})

    def windows_touched(self) -> dict[Happened, Touched]:
        station = self._station
        if self._frame.coloured:  # one change may light a whole route
            return dict.fromkeys((*LOCKING, *FAULTS), lambda _: station.sections)

        def of_leg(event: Event) -> Iterable[str]:
            leg = station.legs[event.subject]
            return leg.sections + leg.berth

        def of_points(event: Event) -> Iterable[str]:
            legs = [leg for id in station.points[event.subject].sections for leg in self._box.locked_over(id)]
            return [section for leg in legs for section in leg.sections + leg.berth]

        return {
            **dict.fromkeys(CIRCUITS, subject),
            **dict.fromkeys(DETECTION, of_points),
            **dict.fromkeys((Happened.ROUTE_LOCKED, Happened.ROUTE_RELEASED), of_leg),
            **dict.fromkeys(
                FAULTS, lambda event: subject(event) if event.detail == Fault.SECTION_LAMP else ()
            ),
            Happened.SUPPLY_CHANGED: lambda _: station.sections,
        }

    def repeater(self, id: str) -> Row:
        return {"aspect": (self._box.state.proved[id] or Aspect.STOP).value}

    def alarms(self) -> list[Row]:
        level = self._world.state.supply.level
        return [
            *_listed("points", indications.disagreeing_points(self._box)),
            *_listed("signal", indications.disagreeing_signals(self._box)),
            *({"kind": kind, "id": id} for kind, id in self._box.state.warnings),
            *_listed("supply", [level] if level != "mains" else []),
        ]

    def waits(self) -> dict[str, Row]:
        readings = self._frame.interlocking.signalling.readings if self._aids.explanations else {}
        return {id: reading.reason.as_json() for id, reading in readings.items() if reading.reason}

    def hands(self) -> dict[str, Row]:
        rows, box = {}, self._box
        timed = {leg: lock.until_ms for lock in box.state.time_locks.values() for leg in lock.legs}
        for leg in filter(self._frame.instruction, box.held_legs()):
            id = leg.id
            # The time lock also runs unnoticed behind every train, until the train is proved past.
            waited_for = id in timed and not (
                locking.transit(box, leg) or locking.continuity_of_transit(box, leg)
            )
            rows[leg.lever] = {
                "by": self._frame.state.moved_by.get(leg.lever, ""),
                "spent": self._aids.hints and self._frame.is_spent(leg),
                "until_ms": timed[id] if waited_for and self._aids.hints else None,
            }
        return rows

    def cabin(self) -> dict[str, Row]:
        level = self._world.state.supply.level
        has_current = self._box.state.powered or self._station.rules.buzzer_battery
        can_sound = has_current and not self._world.context.has(Fault.BOX_BUZZER, BUZZER)
        return {
            "buzzer": {"sounding": can_sound and bool(indications.disagreeing_points(self._box))},
            "supply": {"source": "battery" if level == "low" else level},
            "time_lock": {"on": self._box.state.time_lock_on},
            "aids": asdict(self._aids),
            "robot": {"positions": list(self._robot.positions)},
        }
