"""A simulation and its journal, kept in step. It knows nothing of the wall clock or of who is watching.

The simulation runs ahead, and what it does waits as pending entries. `view`, `seq`, `time_ms` and `roster`
move only in `commit`, so nobody is ever shown something that a crash could take back. If anything fails
in between, the recorder is thrown away and opened again from the journal.
"""

import asyncio
import json
from collections.abc import Sequence
from time import perf_counter
from typing import Self

from app.kernel.command import Command
from app.shifts.commands import COMMANDS, ShiftCommand
from app.shifts.entries import Entry, Json, difference, event_row
from app.shifts.limits import MAX_CATCHING_UP_S, Budget
from app.shifts.live.refs import Refs
from app.shifts.roster import Roster
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.shifts.storage.journal import Snapshot, StoredShift
from app.shifts.tokens import new_id
from app.simulation.commands import AnyCommand
from app.simulation.moments import Moment, apply_changes
from app.simulation.simulation import Simulation
from app.training.setup import Setup, open_simulation

SNAPSHOT_EVERY = 1_000  # entries: the most that a restart replays, or a look at the past reads
SLICE_S = 0.01  # the longest that one shift keeps the event loop from the others


class Recorder:
    def __init__(self, database: Database, shift_id: str, stored: StoredShift, simulation: Simulation):
        self.shift_id = shift_id
        self.simulation = simulation
        self.roster = stored.roster
        self.refs = Refs(database, shift_id)
        self.seq = stored.seq
        self.time_ms = stored.time_ms
        self.view: Json = json.loads(stored.snapshot.view)
        for entry in stored.later:
            apply_changes(self.view, entry.changes)
        self._database = database
        self._snapshot_seq = stored.snapshot.seq
        self._pending: list[Entry] = []
        self._pending_roster: Roster | None = None

    @classmethod
    async def create(
        cls, database: Database, setup: Setup, roster: Roster, settings: Json, class_id: str | None
    ) -> Self:
        simulation = await asyncio.to_thread(open_simulation, setup)
        people = {id: person.seat() | {"present": False} for id, person in roster.people.items()}
        view = simulation.view() | {"shift": settings, "people": people}
        first = Snapshot(0, simulation.now_ms, json.dumps(view), simulation.snapshot())
        shift_id = new_id(beside=class_id)
        await database.write(journal.create_shift, shift_id, setup, roster, first, class_id)
        return cls(database, shift_id, StoredShift(setup, roster, 0, first.time_ms, first, []), simulation)

    @classmethod
    async def open(cls, database: Database, shift_id: str) -> Self:
        stored = await database.read(journal.read_shift, shift_id)
        recorder = cls(database, shift_id, stored, await asyncio.to_thread(replay, stored))
        # A later release may see things differently. The past stays as recorded; the present is put right.
        if drift := difference(recorder.view, json.loads(json.dumps(recorder.simulation.view()))):
            recorder.note(drift)
            await recorder.commit()
        return recorder

    def run_towards(self, time_ms: int) -> bool:
        """Runs for one slice at most. Whether it got there."""
        simulation = self.simulation
        give_way_s = perf_counter() + SLICE_S
        while (due_ms := simulation.next_due_ms()) is not None and due_ms < time_ms:
            self._add_moments(simulation.run_until(max(due_ms, simulation.now_ms)))
            if perf_counter() > give_way_s or len(self._pending) >= SNAPSHOT_EVERY:
                return False
        self._add_moments(simulation.run_until(max(time_ms, simulation.now_ms)))
        return True

    def execute(self, command: AnyCommand, by: str, ref: str | None = None) -> Entry:
        """Refused commands are entries too: a lever may have moved part of the way."""
        outcome = self.simulation.execute(command, by)
        refusal = outcome.refusal.as_json() if outcome.refusal else None
        return self.note(outcome.moment.changes, _events(outcome.moment), command, by, ref, refusal)

    def note(
        self,
        changes: Json,
        events: Sequence[Json] = (),
        command: Command | None = None,
        by: str = "",
        ref: str | None = None,
        refusal: Json | None = None,
    ) -> Entry:
        stored = command.model_dump(mode="json") if command else None
        entry = Entry(
            self._next_seq(), self.simulation.now_ms, changes, list(events), stored, by, ref, refusal
        )
        self._pending.append(entry)
        if ref:
            self.refs.add(ref)
        return entry

    def replace_roster(self, roster: Roster) -> None:
        self._pending_roster = roster

    @property
    def next_roster(self) -> Roster:
        """The roster as it will be after the next commit."""
        return self._pending_roster or self.roster

    @property
    def has_news(self) -> bool:
        """Whether more than the time is waiting to be stored."""
        return bool(self._pending or self._pending_roster)

    async def commit(self) -> list[Entry]:
        if self._pending_roster and not self._pending:
            self.note({})  # so that the head moves, and no other writer can put the old roster back
        new, roster, time_ms = self._pending, self._pending_roster, self.simulation.now_ms
        if new or time_ms != self.time_ms:
            await self._database.write(
                journal.append, self.shift_id, (self.seq, self.time_ms), new, time_ms, roster
            )
        for entry in new:
            apply_changes(self.view, entry.changes)
        self.seq, self.time_ms, self.roster = self.seq + len(new), time_ms, self.next_roster
        self._pending, self._pending_roster = [], None
        return new

    async def snapshot(self, after_entries: int) -> None:
        """Only straight after a commit, when the simulation and the view agree."""
        if self.seq - self._snapshot_seq >= after_entries:
            snapshot = Snapshot(self.seq, self.time_ms, json.dumps(self.view), self.simulation.snapshot())
            await self._database.write(journal.add_snapshot, self.shift_id, snapshot)
            self._snapshot_seq = snapshot.seq

    def _next_seq(self) -> int:
        return self.seq + len(self._pending) + 1

    def _add_moments(self, moments: list[Moment]) -> None:
        for moment in moments:
            if moment.changes or moment.events:
                self._pending.append(Entry(self._next_seq(), moment.time_ms, moment.changes, _events(moment)))


def _events(moment: Moment) -> list[Json]:
    return [
        event_row(event.kind, event.subject, event.detail, event.by, event.secret)
        | ({"facts": dict(event.facts)} if event.facts else {})
        for event in moment.events
    ]


def replay(stored: StoredShift, budget: Budget | None = None) -> Simulation:
    """Within a budget, since a journal that came in a file may leave out weeks of traffic."""
    budget = budget or Budget(MAX_CATCHING_UP_S)
    simulation = open_simulation(stored.setup, stored.snapshot.simulation)

    def run_until(time_ms: int) -> None:
        budget.check()
        while (due_ms := simulation.next_due_ms()) is not None and due_ms < time_ms:
            simulation.run_until(due_ms)
            budget.check()
        simulation.run_until(time_ms)

    for entry in stored.later:
        command = COMMANDS.validate_python(entry.command) if entry.command else None
        if command and not isinstance(command, ShiftCommand):
            run_until(entry.time_ms)
            simulation.execute(command, entry.by)
    run_until(stored.time_ms)
    return simulation
