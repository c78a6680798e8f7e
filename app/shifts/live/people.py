"""Joining a shift, and what the instructor does with people and links. Each takes effect once stored."""

from collections.abc import Iterable, Sequence

from app.shifts.entries import Json, event_row
from app.shifts.errors import TooManyError
from app.shifts.limits import Limits
from app.shifts.live.attendance import Attendance
from app.shifts.live.recorder import Recorder
from app.shifts.live.writer import Writer
from app.shifts.roster import (
    Link,
    Person,
    Roster,
    check_removable,
    known_positions,
    reseated,
    standard_links,
    unused_name,
)
from app.shifts.tokens import new_token, token_hash


class People:
    def __init__(self, writer: Writer, attendance: Attendance, limits: Limits):
        self._writer = writer
        self._attendance = attendance
        self._limits = limits

    async def join(self, link_token: str, name: str) -> tuple[Person, str]:
        """The new person, and their own token."""
        token = new_token()

        def seat(recorder: Recorder) -> Person:
            roster = recorder.roster
            link = roster.link_of(link_token)
            if len(roster.people) >= self._limits.people_per_shift:
                raise TooManyError("too_many_people", limit=self._limits.people_per_shift)
            own_name = unused_name(name, (person.name for person in roster.people.values()))
            person = Person(own_name, link.role, link.positions, token_hash(token), link.id)
            self._adopt(
                recorder, roster.with_person(person), [_seat_event("person_joined", person, own_name)]
            )
            return person

        return await self._writer.write(seat), token

    async def reassign(self, person_id: str, positions: Sequence[str], by: str) -> Person:
        def move(recorder: Recorder) -> Person:
            wanted = known_positions(recorder.simulation.station, positions)
            person = reseated(recorder.roster.person(person_id), wanted)
            self._adopt(
                recorder, recorder.roster.with_person(person), [_seat_event("person_moved", person, by)]
            )
            return person

        return await self._writer.write(move)

    async def remove(self, person_id: str, by: str) -> None:
        def dismiss(recorder: Recorder) -> None:
            person = recorder.roster.person(person_id)
            check_removable(person)
            self._dismiss(recorder, recorder.roster, [person], by)

        await self._writer.write(dismiss)

    async def links(self, instructor_token: str) -> list[Link]:
        """They are made at the first asking, since they derive from a token that is not stored."""

        def make(recorder: Recorder) -> None:
            if not recorder.roster.links:
                links = (
                    link.renewed(instructor_token) for link in standard_links(recorder.simulation.station)
                )
                recorder.replace_roster(recorder.roster.with_links(links))

        if not self._writer.recorder.roster.links:
            await self._writer.write(make)
        return list(self._writer.recorder.roster.links.values())

    async def renew(self, link_id: str, instructor_token: str) -> Link:
        """The old address stops working. Those who came by it keep their seats."""

        def renew(recorder: Recorder) -> Link:
            link = recorder.roster.link(link_id).renewed(instructor_token)
            recorder.replace_roster(recorder.roster.with_links([link]))
            return link

        await self.links(instructor_token)
        return await self._writer.write(renew)

    async def revoke(self, link_id: str, instructor_token: str) -> None:
        """The address stops working, and those who came by the link lose their seats."""

        def revoke(recorder: Recorder) -> None:
            roster = recorder.roster.with_links([recorder.roster.link(link_id).revoked()])
            guests = [person for person in roster.people.values() if person.link == link_id]
            self._dismiss(recorder, roster, guests, roster.holder_of(instructor_token).name)

        await self.links(instructor_token)
        await self._writer.write(revoke)

    def _dismiss(self, recorder: Recorder, roster: Roster, people: Sequence[Person], by: str) -> None:
        events = [event_row("person_removed", person.name, by=by) for person in people]
        self._adopt(recorder, roster.without(people), events)

    def _adopt(self, recorder: Recorder, roster: Roster, events: Iterable[Json]) -> None:
        recorder.replace_roster(roster)
        recorder.note({}, list(events))
        self._attendance.settle(recorder)


def _seat_event(kind: str, person: Person, by: str) -> Json:
    return event_row(kind, person.name, " ".join(person.positions) or person.role, by)
