"""Who is at their post, and so which positions are left to the robot."""

from collections.abc import Iterable
from time import monotonic

from app.shifts.entries import Json, difference
from app.shifts.live.audience import Audience
from app.shifts.live.recorder import Recorder
from app.simulation.commands import HandToRobot


class Attendance:
    def __init__(self, audience: Audience, grace_s: float):
        self._audience = audience
        self._grace_s = grace_s
        self._awaited_until_s: dict[str, float] = {}

    def expect(self, person_ids: Iterable[str]) -> None:
        """Keeps their positions for a moment, so that a reloaded page does not bring the robot in."""
        self._awaited_until_s |= dict.fromkeys(person_ids, monotonic() + self._grace_s)

    def grace_left_s(self) -> float | None:
        """Until `settle` next has someone to give up on."""
        return min(self._awaited_until_s.values()) - monotonic() if self._awaited_until_s else None

    def settle(self, recorder: Recorder, robot_covers: bool | None = None) -> None:
        """Brings the `people` table and the robot's positions into line with the open connections."""
        now_s = monotonic()
        self._awaited_until_s = {
            id: until_s for id, until_s in self._awaited_until_s.items() if until_s > now_s
        }
        present = self._audience.present()
        people = recorder.next_roster.people
        table = {id: person.seat() | {"present": id in present} for id, person in people.items()}
        if changes := difference(recorder.view, {"people": table}):
            recorder.note(changes)
        if recorder.view["shift"]["robot"]["on"] if robot_covers is None else robot_covers:
            at_post = (people[id] for id in people.keys() & (present | self._awaited_until_s.keys()))
            held = {position for person in at_post for position in person.positions}
            hand_to_robot(recorder, [id for id in recorder.simulation.station.positions if id not in held])


def robot_positions(view: Json) -> set[str]:
    return set(view["box"]["robot"]["positions"])


def hand_to_robot(recorder: Recorder, positions: list[str]) -> None:
    if set(positions) != robot_positions(recorder.view):
        recorder.execute(HandToRobot(positions=positions), by="")
