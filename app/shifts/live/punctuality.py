"""How many movements a shift has seen through, and how late, read from its recorded events."""

import asyncio

from app.kernel.events import Happened
from app.shifts.storage import journal
from app.shifts.storage.database import Database

_ENDS = (Happened.MOVEMENT_COMPLETED, Happened.MOVEMENT_DIVERTED)  # their detail is the delay in seconds


class Punctuality:
    def __init__(self, database: Database, shift_id: str):
        self.movements = 0
        self._delay_s = 0
        self._database = database
        self._shift_id = shift_id
        self._read_seq = 0
        self._reading = asyncio.Lock()

    @property
    def mean_delay_s(self) -> int:
        return round(self._delay_s / self.movements) if self.movements else 0

    async def read_up_to(self, seq: int) -> None:
        """Each entry is read once, however often this is asked."""
        async with self._reading:
            for first, last in journal.pages(self._read_seq + 1, seq):
                page = await self._database.read(journal.events_between, self._shift_id, first, last)
                delays_s = [
                    int(event["detail"]) for _, events in page for event in events if event["kind"] in _ENDS
                ]
                self.movements += len(delays_s)
                self._delay_s += sum(delays_s)
                self._read_seq = last
