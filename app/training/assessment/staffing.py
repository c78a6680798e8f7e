"""Who answered for each position at each moment."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.kernel.events import Event, Happened
from app.layout.station import Station
from app.training.assessment.results import Post
from app.training.robot.post import NAME as ROBOT

# What only someone who is working the box does. An instructor's own commands are not among them.
_WORK = frozenset(
    {
        Happened.LEVER_MOVED,
        Happened.CONTROL_WORKED,
        Happened.REFUSED,
        Happened.SEAL_BROKEN,
        Happened.ORDER_CHANGED,
        Happened.PERMIT_GIVEN,
        Happened.COLLAR_PUT,
        Happened.FLAG_POSTED,
        Happened.BREAKER_RESET,
    }
)

People = Mapping[str, Mapping[str, Any] | None]  # the state's table, or a change to it


class Staffing:
    def __init__(self, station: Station, people: People, robot_positions: Sequence[str]) -> None:
        self._station = station
        self._robot_positions = list(robot_positions)
        self._seats: dict[str, Mapping[str, Any]] = {}
        self._last_hand: dict[str, str] = {}  # by position
        self._came: set[str] = set()  # those who have been present, or have done something
        self._worked: dict[str, set[str]] = {}
        self.seat(people)

    def seat(self, people: People) -> None:
        for id, seat in people.items():
            if seat is None:
                self._seats.pop(id, None)
                continue
            self._seats[id] = seat
            if seat["present"] and seat["positions"]:
                self._came.add(seat["name"])
                self.note(seat["name"], seat["positions"])

    def hear(self, event: Event) -> None:
        if event.kind is Happened.ROBOT_POSTED:
            self._robot_positions = [
                id for id in self._station.positions if f", {id}, " in f", {event.subject}, "
            ]
        elif event.by and event.kind in _WORK:
            self._came.add(event.by)
            self.note(event.by, self._held_by(event.by))
            if event.kind is Happened.LEVER_MOVED and event.by != ROBOT:
                position = self._station.levers[event.subject].position
                self._last_hand[position] = event.by
                self.note(event.by, [position])

    def note(self, name: str, positions: Sequence[str]) -> None:
        """From now on they have a debrief."""
        self._worked.setdefault(name, set()).update(positions)

    def trainees(self) -> dict[str, tuple[str, ...]]:
        return {
            name: tuple(id for id in self._station.positions if id in positions)
            for name, positions in self._worked.items()
            if name and name != ROBOT
        }

    def holder(self, position: str) -> Post:
        """Of several, whoever last moved one of its levers. With nobody, the instructor."""
        if position in self._robot_positions:
            return Post(ROBOT, position)
        seated = [seat["name"] for seat in self._seats.values() if position in seat["positions"]]
        here, last = [name for name in seated if name in self._came], self._last_hand.get(position)
        instructors = [seat["name"] for seat in self._seats.values() if seat["role"] == "instructor"]
        if last and (last in here or (not here and (last in instructors or not self._seats))):
            return Post(last, position)
        return Post(next(iter(here or seated or instructors), ""), position)

    def holders(self, positions: Sequence[str]) -> list[Post]:
        """Each person once. With no positions, the whole box."""
        posts = [self.holder(id) for id in positions or self._station.positions]
        by_name = {post.name: post for post in reversed(posts)}
        return [self.post_of(name, positions) for name in reversed(by_name)]

    def post_of(self, name: str, concerned: Sequence[str]) -> Post:
        """The position from which someone dealt with a thing. The robot has none for what is anyone's."""
        held = self._held_by(name)
        own = [] if name == ROBOT else held
        return Post(name, next(iter([id for id in concerned if id in held] or own or concerned), ""))

    def share_a_position(self, name: str, other: str) -> bool:
        """Someone who has never come shares theirs with whoever works it."""
        return name not in (*self._came, ROBOT) or not set(self._held_by(name)).isdisjoint(
            self._held_by(other)
        )

    def _held_by(self, name: str) -> list[str]:
        if name == ROBOT:
            return self._robot_positions
        return next((list(seat["positions"]) for seat in self._seats.values() if seat["name"] == name), [])
