"""A class: one exercise and seed, one link, and a shift of their own for each trainee who follows it."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime
from weakref import WeakValueDictionary

from sqlalchemy import Connection, insert, select, update

from app.layout.loader import load_station
from app.layout.station import Station
from app.shifts.commands import SetClock
from app.shifts.entries import FORMAT
from app.shifts.errors import NotFoundError, ShiftError, TooManyError
from app.shifts.registry import Settings, Shifts
from app.shifts.roster import Link, Person, Role, Roster, unused_name
from app.shifts.storage.doors import index_links
from app.shifts.storage.journal import stored_setup
from app.shifts.storage.tables import classes, shifts
from app.shifts.tokens import is_id, new_id, new_token, token_hash
from app.training.setup import Setup

CLASS_LINK = "class"


@dataclass(frozen=True, slots=True)
class Class:
    id: str
    setup: Setup
    roster: Roster  # its instructor, who is also each shift's, and its link
    paused: bool
    robot: bool
    trainees: dict[str, Person]  # by shift, in the order that they came

    @property
    def station(self) -> Station:
        return load_station(self.setup.station_text)

    @property
    def instructor(self) -> Person:
        return self.roster.instructor

    @property
    def link(self) -> Link:
        return self.roster.links[CLASS_LINK]


class Classes:
    def __init__(self, shifts: Shifts):
        self._shifts = shifts
        self._database = shifts.database
        self._turns: WeakValueDictionary[str, asyncio.Lock] = WeakValueDictionary()

    async def create(
        self, setup: Setup, instructor_name: str, positions: tuple[str, ...], *, paused: bool, robot: bool
    ) -> tuple[Class, str]:
        """The class, and its instructor's token. Each trainee will work `positions`."""
        self._shifts.charge_for_starting()
        token = new_token()
        instructor = Person(instructor_name, Role.INSTRUCTOR, (), token_hash(token))
        link = Link(CLASS_LINK, Role.SIGNALLER, positions).renewed(token)
        group = Class(new_id(), setup, Roster.of([instructor], [link]), paused, robot, {})
        await self._database.write(_insert, group)
        return group, token

    async def find(self, class_id: str) -> Class:
        group = await self._database.read(_read, class_id) if is_id(class_id) else None
        if group is None:
            raise NotFoundError("unknown_class")
        return group

    async def join(self, class_id: str, link_token: str, name: str) -> tuple[str, Person, str]:
        """The new shift's id, its trainee, and their token."""
        async with self._editing(class_id) as group:
            link = group.roster.link_of(link_token)
            limit = self._shifts.limits.trainees_per_class
            if len(group.trainees) >= limit:
                raise TooManyError("too_many_trainees", limit=limit)
            token = new_token()
            taken = (person.name for person in (group.instructor, *group.trainees.values()))
            trainee = Person(unused_name(name, taken), link.role, link.positions, token_hash(token), link.id)
            roster = Roster.of([group.instructor, trainee])
            settings = Settings(paused=group.paused, robot=group.robot)
            shift_id = await self._shifts.create(group.setup, roster, settings, group.id, [trainee.id])
            return shift_id, trainee, token

    async def set_paused(self, class_id: str, paused: bool) -> None:
        """Every shift, and those still to come. One that fails does not keep the others from it."""

        async def set_clock(shift_id: str, instructor: Person) -> ShiftError | None:
            try:
                async with self._shifts.using(shift_id) as shift:
                    await shift.submit(instructor, SetClock(paused=paused))
            except ShiftError as error:
                return error
            return None

        async with self._editing(class_id) as group:
            await self._database.write(_update, replace(group, paused=paused))
            failures = await asyncio.gather(*(set_clock(id, group.instructor) for id in group.trainees))
        if failure := next(filter(None, failures), None):
            raise failure

    async def renew_link(self, class_id: str, instructor_token: str) -> Link:
        async with self._editing(class_id) as group:
            return await self._store_link(group, group.link.renewed(instructor_token))

    async def revoke_link(self, class_id: str) -> None:
        """Nobody else can come. The trainees keep their shifts."""
        async with self._editing(class_id) as group:
            await self._store_link(group, group.link.revoked())

    async def _store_link(self, group: Class, link: Link) -> Link:
        await self._database.write(_update, replace(group, roster=group.roster.with_links([link])))
        return link

    @asynccontextmanager
    async def _editing(self, class_id: str) -> AsyncIterator[Class]:
        turn = self._turns.setdefault(class_id, asyncio.Lock())
        async with turn:
            yield await self.find(class_id)


def _insert(connection: Connection, group: Class) -> None:
    connection.execute(
        insert(classes).values(
            id=group.id,
            format=FORMAT,
            created_at=datetime.now(UTC),
            setup=asdict(group.setup),
            roster=group.roster.as_json(),
            paused=group.paused,
            robot=group.robot,
        )
    )
    index_links(connection, "class", group.id, group.roster)


def _update(connection: Connection, group: Class) -> None:
    ours = update(classes).where(classes.c.id == group.id)
    connection.execute(ours.values(roster=group.roster.as_json(), paused=group.paused))
    index_links(connection, "class", group.id, group.roster)


def _read(connection: Connection, class_id: str) -> Class | None:
    row = connection.execute(select(classes).where(classes.c.id == class_id)).first()
    if row is None:
        return None
    setup = stored_setup(row)
    members = select(shifts.c.id, shifts.c.roster).where(shifts.c.class_id == class_id)
    # A shift whose trainee was removed has left the class.
    trainees = {
        member.id: person
        for member in connection.execute(members.order_by(shifts.c.created_at))
        for person in Roster.from_json(member.roster).people.values()
        if person.link == CLASS_LINK
    }
    return Class(class_id, setup, Roster.from_json(row.roster), row.paused, row.robot, trainees)
