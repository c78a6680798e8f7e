"""The database's tables. Every change here needs a migration; a test compares the two."""

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    DateTime,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "ix": "ix_%(table_name)s_%(column_0_name)s",
    }
)

_OptionalJson = JSON(none_as_null=True)

classes = Table(
    "classes",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("format", Integer, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False),
    Column("setup", JSON, nullable=False),
    Column("roster", JSON, nullable=False),
    Column("paused", Boolean, nullable=False),
    Column("robot", Boolean, nullable=False),
)

shifts = Table(
    "shifts",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("format", Integer, nullable=False),
    Column("created_at", DateTime(timezone=True), nullable=False),
    Column("class_id", ForeignKey("classes.id"), index=True),
    Column("setup", JSON, nullable=False),
    Column("roster", JSON, nullable=False),
    Column("origin", _OptionalJson),  # of a fork, or of a shift that came in a file
    # The head of the journal. The clock moves on between entries, so its time is kept here.
    Column("seq", BigInteger, nullable=False),
    Column("time_ms", BigInteger, nullable=False),
)

entries = Table(
    "entries",
    metadata,
    Column("shift_id", ForeignKey("shifts.id", ondelete="CASCADE"), primary_key=True),
    Column("seq", BigInteger, primary_key=True),
    Column("time_ms", BigInteger, nullable=False),
    Column("changes", JSON, nullable=False),
    Column("events", _OptionalJson),
    Column("command", _OptionalJson),
    Column("by", Text, nullable=False),
    Column("ref", Text),
    Column("refusal", _OptionalJson),
    Column("marked", Boolean),  # true if a replay's timeline shows it, and otherwise null
    Index(
        "ix_entries_marked",
        "shift_id",
        "marked",
        "seq",
        sqlite_where=text("marked IS NOT NULL"),
        postgresql_where=text("marked IS NOT NULL"),
    ),
    Index(
        "ix_entries_ref",
        "shift_id",
        "ref",
        unique=True,
        sqlite_where=text("ref IS NOT NULL"),
        postgresql_where=text("ref IS NOT NULL"),
    ),
)

snapshots = Table(
    "snapshots",
    metadata,
    Column("shift_id", ForeignKey("shifts.id", ondelete="CASCADE"), primary_key=True),
    Column("seq", BigInteger, primary_key=True),
    Column("time_ms", BigInteger, nullable=False),
    # Both are JSON, compressed with zlib.
    Column("view", LargeBinary, nullable=False),
    Column("simulation", LargeBinary, nullable=False),
    Index("ix_snapshots_time", "shift_id", "time_ms", "seq"),
)

doors = Table(
    "doors",
    metadata,
    Column("token_hash", String(64), primary_key=True),
    Column("kind", String(16), nullable=False),
    Column("owner_id", String(32), nullable=False, index=True),
)

installation = Table("installation", metadata, Column("salt", String(64), nullable=False))  # one row
