import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from app.shifts.limits import Limits
from app.shifts.registry import Settings, Shifts
from app.shifts.roster import Person, Role, Roster
from app.shifts.storage.database import Database
from app.training.setup import built_in_setup


@pytest.fixture
def registry(database_url):
    """Runs `scenario(shifts, start, instructor)` on a real database, with no web server in between."""

    def run(scenario, **limits):
        async def with_shifts():
            instructor = Person("Instructor", Role.INSTRUCTOR, (), "")
            shifts = Shifts(database, Limits(**limits))

            async def start(paused=True):
                return await shifts.create(
                    built_in_setup("school", "starter"), Roster.of([instructor]), Settings(paused)
                )

            async with asyncio.timeout(30):
                await scenario(shifts, start, instructor)
                await shifts.close()

        # In a thread of its own, since Playwright keeps an event loop running in this one.
        database = Database(database_url)
        with closing(database), ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, with_shifts()).result()

    return run
