"""Tells most new commands from repeated ones without asking the database, in a fixed amount of memory."""

from app.shifts.storage import journal
from app.shifts.storage.database import Database

_BITS = 2**18  # after 2,500 commands, one new ref in a hundred is looked up for nothing


class Refs:
    """A bit for each ref in a shift's journal. Two may share a bit, so only "no" is certain."""

    def __init__(self, database: Database, shift_id: str):
        self._database = database
        self._shift_id = shift_id
        self._bits = bytearray(_BITS // 8)
        self._has_read_journal = False

    def add(self, ref: str) -> None:
        byte, bit = _place_of(ref)
        self._bits[byte] |= bit

    async def may_hold(self, ref: str) -> bool:
        if not self._has_read_journal:
            for stored in await self._database.read(journal.refs, self._shift_id):
                self.add(stored)
            self._has_read_journal = True
        byte, bit = _place_of(ref)
        return bool(self._bits[byte] & bit)


def _place_of(ref: str) -> tuple[int, int]:
    byte, bit = divmod(hash(ref) % _BITS, 8)
    return byte, 1 << bit
