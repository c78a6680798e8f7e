"""Who has a seat in a shift, and the links that give one. A roster never changes: each edit is a new one."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum, auto
from typing import Any, Self

from app.layout.station import Station
from app.shifts.errors import BadTokenError, ConflictError, InvalidError, NotFoundError
from app.shifts.tokens import link_code, new_id, token_hash
from app.training.robot.post import NAME as ROBOT_NAME

ALL_POSITIONS_LINK = "all"
OBSERVER_LINK = "observer"


class Role(StrEnum):
    INSTRUCTOR = auto()
    SIGNALLER = auto()
    OBSERVER = auto()


@dataclass(frozen=True, slots=True)
class Person:
    name: str
    role: Role
    positions: tuple[str, ...]  # an instructor may work every lever, but keeps only these from the robot
    token_hash: str
    link: str | None = None  # the one that they came by
    id: str = field(default_factory=new_id)

    @property
    def sees_all(self) -> bool:
        """The true state, the faults and everyone's debrief, as well as what the box shows."""
        return self.role is Role.INSTRUCTOR

    def seat(self) -> dict[str, Any]:
        return {"name": self.name, "role": self.role.value, "positions": list(self.positions)}


@dataclass(frozen=True, slots=True)
class Link:
    id: str
    role: Role
    positions: tuple[str, ...]
    salt: str = ""
    token_hash: str | None = None  # none once revoked

    def renewed(self, instructor_token: str) -> Self:
        salt = new_id()
        return replace(self, salt=salt, token_hash=token_hash(link_code(instructor_token, salt)))

    def revoked(self) -> Self:
        return replace(self, token_hash=None)

    def token(self, instructor_token: str) -> str | None:
        return link_code(instructor_token, self.salt) if self.token_hash else None


@dataclass(frozen=True, slots=True)
class Roster:
    people: dict[str, Person]
    links: dict[str, Link] = field(default_factory=dict)

    @classmethod
    def of(cls, people: Iterable[Person], links: Iterable[Link] = ()) -> Self:
        return cls({person.id: person for person in people}, {link.id: link for link in links})

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        return cls.of(
            (Person(**_typed(row)) for row in stored["people"]),
            (Link(**_typed(row)) for row in stored["links"]),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "people": [asdict(person) for person in self.people.values()],
            "links": [asdict(link) for link in self.links.values()],
        }

    @property
    def instructor(self) -> Person:
        return next(person for person in self.people.values() if person.role is Role.INSTRUCTOR)

    def holder_of(self, token: str) -> Person:
        wanted = token_hash(token)
        for person in self.people.values():
            if person.token_hash == wanted:
                return person
        is_link = any(link.token_hash == wanted for link in self.links.values())
        raise BadTokenError("join_first" if is_link else "bad_token")

    def link_of(self, token: str) -> Link:
        wanted = token_hash(token)
        for link in self.links.values():
            if link.token_hash == wanted:
                return link
        raise BadTokenError("bad_link")

    def person(self, person_id: str) -> Person:
        if person_id not in self.people:
            raise NotFoundError("unknown_person")
        return self.people[person_id]

    def link(self, link_id: str) -> Link:
        if link_id not in self.links:
            raise NotFoundError("unknown_link")
        return self.links[link_id]

    def with_person(self, person: Person) -> Self:
        return replace(self, people=self.people | {person.id: person})

    def with_links(self, links: Iterable[Link]) -> Self:
        return replace(self, links=self.links | {link.id: link for link in links})

    def without(self, people: Iterable[Person]) -> Self:
        gone = {person.id for person in people}
        return replace(self, people={id: person for id, person in self.people.items() if id not in gone})


def standard_links(station: Station) -> list[Link]:
    """One for each position where there are several, one for all of them, and one for observers."""
    positions = tuple(station.positions)
    singles = [Link(f"position-{id}", Role.SIGNALLER, (id,)) for id in positions if len(positions) > 1]
    return [
        *singles,
        Link(ALL_POSITIONS_LINK, Role.SIGNALLER, positions),
        Link(OBSERVER_LINK, Role.OBSERVER, ()),
    ]


def known_positions(station: Station, wanted: Sequence[str]) -> tuple[str, ...]:
    """In the order of the frame, each once."""
    for position in wanted:
        if position not in station.positions:
            raise InvalidError("unknown_position", id=position, known=", ".join(station.positions))
    return tuple(position for position in station.positions if position in wanted)


def reseated(person: Person, positions: tuple[str, ...]) -> Person:
    """With positions one is a signaller, and with none an observer. The instructor stays the instructor."""
    if person.role is Role.INSTRUCTOR:
        return replace(person, positions=positions)
    return replace(person, positions=positions, role=Role.SIGNALLER if positions else Role.OBSERVER)


def unused_name(name: str, taken: Iterable[str]) -> str:
    """The log tells people apart by name, so a second Camille becomes `Camille (2)`."""
    used = {other.casefold() for other in (*taken, ROBOT_NAME)}
    candidate, number = name, 1
    while candidate.casefold() in used:
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def check_removable(person: Person) -> None:
    if person.role is Role.INSTRUCTOR:
        raise ConflictError("instructor_stays")


def _typed(row: dict[str, Any]) -> dict[str, Any]:
    return row | {"role": Role(row["role"]), "positions": tuple(row["positions"])}
