"""A random salt, which the nodes on one database share."""

import secrets

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    installation = op.create_table("installation", sa.Column("salt", sa.String(64), nullable=False))
    op.bulk_insert(installation, [{"salt": secrets.token_hex(32)}])


def downgrade() -> None:
    op.drop_table("installation")
