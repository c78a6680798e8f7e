"""Alembic's entry point. The server runs it when there is a migration to make."""

from alembic import context

from app.shifts.storage.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()
