"""Classes, shifts, and their journals."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "classes",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("format", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("setup", sa.JSON, nullable=False),
        sa.Column("roster", sa.JSON, nullable=False),
        sa.Column("paused", sa.Boolean, nullable=False),
        sa.Column("robot", sa.Boolean, nullable=False),
    )
    op.create_table(
        "shifts",
        sa.Column("id", sa.String(32), primary_key=True),
        sa.Column("format", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("class_id", sa.String(32), sa.ForeignKey("classes.id"), index=True),
        sa.Column("setup", sa.JSON, nullable=False),
        sa.Column("roster", sa.JSON, nullable=False),
        sa.Column("seq", sa.BigInteger, nullable=False),
        sa.Column("time_ms", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "entries",
        sa.Column(
            "shift_id", sa.String(32), sa.ForeignKey("shifts.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("seq", sa.BigInteger, primary_key=True),
        sa.Column("time_ms", sa.BigInteger, nullable=False),
        sa.Column("changes", sa.JSON, nullable=False),
        sa.Column("events", sa.JSON),
        sa.Column("command", sa.JSON),
        sa.Column("by", sa.Text, nullable=False),
        sa.Column("ref", sa.Text),
        sa.Column("refusal", sa.JSON),
    )
    has_ref = sa.text("ref IS NOT NULL")
    op.create_index(
        "ix_entries_ref",
        "entries",
        ["shift_id", "ref"],
        unique=True,
        sqlite_where=has_ref,
        postgresql_where=has_ref,
    )
    op.create_table(
        "snapshots",
        sa.Column(
            "shift_id", sa.String(32), sa.ForeignKey("shifts.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("seq", sa.BigInteger, primary_key=True),
        sa.Column("time_ms", sa.BigInteger, nullable=False),
        sa.Column("view", sa.LargeBinary, nullable=False),
        sa.Column("simulation", sa.LargeBinary, nullable=False),
    )


def downgrade() -> None:
    for table in ("snapshots", "entries", "shifts", "classes"):
        op.drop_table(table)
