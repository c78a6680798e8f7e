"""An index from a link's code to the shift or class that it opens, for those who type the code alone."""

from sqlalchemy import Connection, delete, insert, select

from app.shifts.errors import BadTokenError
from app.shifts.roster import Roster
from app.shifts.storage.tables import doors
from app.shifts.tokens import token_hash


def index_links(connection: Connection, kind: str, owner_id: str, roster: Roster) -> None:
    """In the transaction that stores the roster."""
    connection.execute(delete(doors).where(doors.c.owner_id == owner_id, doors.c.kind == kind))
    hashes = [link.token_hash for link in roster.links.values() if link.token_hash]
    if hashes:
        connection.execute(
            insert(doors).values(kind=kind, owner_id=owner_id), [{"token_hash": each} for each in hashes]
        )


def find_door(connection: Connection, code: str) -> tuple[str, str]:
    """`shift` or `class`, and its id."""
    door = connection.execute(select(doors).where(doors.c.token_hash == token_hash(code))).first()
    if door is None:
        raise BadTokenError("bad_code")
    return door.kind, door.owner_id
