"""Seeking in a shift by time, marking its faults and incidents, and knowing where a copy came from."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.add_column("shifts", sa.Column("origin", sa.JSON))
    op.add_column("entries", sa.Column("marked", sa.Boolean))
    journal = sa.table("entries", sa.column("events"), sa.column("marked"))
    events = sa.cast(journal.c.events, sa.Text)
    kinds = (events.contains(f'"kind":"{kind}"') for kind in ("fault_began", "fault_ended", "incident"))
    op.execute(journal.update().where(sa.or_(*kinds)).values(marked=True))
    is_marked = sa.text("marked IS NOT NULL")
    op.create_index(
        "ix_entries_marked",
        "entries",
        ["shift_id", "marked", "seq"],
        sqlite_where=is_marked,
        postgresql_where=is_marked,
    )
    op.create_index("ix_snapshots_time", "snapshots", ["shift_id", "time_ms", "seq"])


def downgrade() -> None:
    op.drop_index("ix_snapshots_time", "snapshots")
    op.drop_index("ix_entries_marked", "entries")
    for table, column in (("entries", "marked"), ("shifts", "origin")):
        with op.batch_alter_table(table) as altered:
            altered.drop_column(column)
