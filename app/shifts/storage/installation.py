"""What the nodes on one database have in common, and nobody else knows."""

from sqlalchemy import select

from app.shifts.storage.database import Database
from app.shifts.storage.tables import installation


def salt_of(database: Database) -> str:
    with database.engine.connect() as connection:
        return str(connection.execute(select(installation.c.salt)).scalar_one())
