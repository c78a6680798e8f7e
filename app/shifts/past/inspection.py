"""Reads a shift file as a stranger's work: anyone can compute a digest, so the journal must also add up."""

import json
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import IO, Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES
from app.shifts.commands import COMMANDS, Speed
from app.shifts.entries import Entry, Json
from app.shifts.errors import TooLargeError
from app.shifts.limits import MAX_FILE_ENTRIES, MAX_FILE_SNAPSHOTS, MAX_SEED, MAX_SHIFT_DAYS, Budget
from app.shifts.live.recorder import SNAPSHOT_EVERY, replay
from app.shifts.past.shiftfile import read_lines
from app.shifts.roster import Role, Roster
from app.shifts.storage.journal import Snapshot, StoredShift
from app.simulation.commands import RandomFaults
from app.simulation.moments import apply_changes
from app.simulation.state import State
from app.training.setup import Setup, open_simulation
from app.training.timetables.clocktime import DAY_MS

_MOST_BETWEEN_SNAPSHOTS = 10 * SNAPSHOT_EVERY
_TRIAL_MS = 10_000  # how long its last state must run without failing

Text = Annotated[str, StringConstraints(max_length=MAX_FILE_BYTES)]
Table = Annotated[str, StringConstraints(pattern=r"^[a-z][a-z_]*$")]
Tables = dict[Table, dict[str, Json | None] | list[Json]]
_NOT_TABLES = frozenset({"seq", "time_ms", "type", "you", "constructor"})


class _Strict(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid")


class _Line(_Strict):
    seq: int = Field(ge=0)
    time_ms: int = Field(ge=0, le=MAX_SHIFT_DAYS * DAY_MS)


class _Setup(_Strict):
    station_text: Text
    exercise_text: Text
    timetable_text: Text
    seed: int = Field(ge=-MAX_SEED, le=MAX_SEED)


class _Head(_Line):
    cabine: Literal["shift"]
    format: Literal[1]
    release: str
    setup: _Setup


class _Event(_Strict):
    kind: str
    subject: str
    detail: str
    by: str
    secret: bool
    facts: dict[str, str] = {}


class _Entry(_Line):
    changes: Tables
    events: list[_Event] = []
    command: Json | None = None
    by: str = Field(default="", pattern=r"^[^\x00]*$")  # which PostgreSQL cannot store as text
    refusal: Json | None = None


class _Snapshot(_Line):
    view: Tables
    simulation: Json


class _Clock(_Strict):
    paused: bool
    speed: Speed


class _Seat(BaseModel):
    name: str
    role: Role
    positions: list[str]
    present: bool


def station_text_in(file: IO[bytes]) -> str:
    """Unread as yet, since it may be costly to load."""
    deque(read_lines(file), maxlen=0)
    with _blamed_on(1):
        return _Head.model_validate(next(read_lines(file))).setup.station_text


class ShiftFile:
    """Raises `InputError` or `TooLargeError`. It is read twice: once to be checked, and once to be stored."""

    def __init__(self, file: IO[bytes], most_s: float):
        self._file = file
        self._budget = Budget(most_s)
        deque(read_lines(file), maxlen=0)  # damage is told as damage, before it can pass for anything else
        with _blamed_on(1):
            head = _Head.model_validate(next(read_lines(file)))
            self.setup = Setup(**head.setup.model_dump())
            open_simulation(self.setup, watched=False)
        if head.seq > MAX_FILE_ENTRIES:
            raise TooLargeError("too_many_entries", limit=MAX_FILE_ENTRIES)
        self.seq, self.time_ms = head.seq, head.time_ms
        self._check()

    def journal(self) -> Iterator[Entry | Snapshot]:
        return map(_stored, self._lines())

    def _lines(self) -> Iterator[Json]:
        lines = read_lines(self._file)
        next(lines)
        return lines

    def _check(self) -> None:
        audit, number = _Audit(self.setup), 1
        for line in self._lines():
            number += 1
            self._budget.check()
            with _blamed_on(number):
                audit.hear(line)
        with _blamed_on(number):
            audit.close(self.seq, self.time_ms, self._budget)


class _Audit:
    """Follows the journal from its first snapshot. Each later one must be what the changes lead to."""

    def __init__(self, setup: Setup):
        self._setup = setup
        self._view: Json = {}
        self._snapshots = 0
        self._latest: StoredShift | None = None

    def hear(self, line: Json) -> None:
        (_Snapshot if "view" in line else _Entry).model_validate(line)
        stored, latest = _stored(line), self._latest
        _require(stored.time_ms >= (latest.time_ms if latest else 0))
        if isinstance(stored, Snapshot):
            self._hear_snapshot(stored, line["view"])
            return
        if latest is None or stored.seq != latest.seq + 1 or len(latest.later) >= _MOST_BETWEEN_SNAPSHOTS:
            raise ValueError("an entry out of its turn")
        if stored.command is not None:
            COMMANDS.validate_python(stored.command)
        _require(all(type(self._view.get(name, rows)) is type(rows) for name, rows in stored.changes.items()))
        apply_changes(self._view, stored.changes)
        self._check_view(stored.changes)
        latest.later.append(stored)
        self._latest = replace(latest, seq=stored.seq, time_ms=stored.time_ms)

    def close(self, seq: int, time_ms: int, budget: Budget) -> None:
        if self._latest is None or self._latest.seq != seq or self._latest.time_ms > time_ms:
            raise ValueError("the head does not match the journal")
        replay(replace(self._latest, time_ms=time_ms + _TRIAL_MS), budget).view()

    def _hear_snapshot(self, snapshot: Snapshot, view: Json) -> None:
        if latest := self._latest:
            _require(snapshot.seq == latest.seq and bool(latest.later) and view == self._view)
        else:
            _require(snapshot.seq == 0)
        self._view = view
        self._check_view(view)
        self._snapshots += 1
        _require(self._snapshots <= MAX_FILE_SNAPSHOTS)
        simulation = open_simulation(self._setup, snapshot.simulation)
        _require(simulation.now_ms == snapshot.time_ms)
        _check_timers(simulation.state, snapshot.time_ms)
        _require(all(type(view.get(name, rows)) is type(rows) for name, rows in simulation.view().items()))
        self._latest = StoredShift(self._setup, Roster({}), snapshot.seq, snapshot.time_ms, snapshot, [])

    def _check_view(self, changed: Json) -> None:
        """The rows that the shift itself relies on. Those of the simulation are put right when it opens."""
        view = self._view
        _require(_NOT_TABLES.isdisjoint(changed) and isinstance(view["people"], dict))
        _require(isinstance(view["shift"]["robot"]["on"], bool))
        _require(isinstance(view["box"]["robot"]["positions"], list))
        if "shift" in changed:
            _Clock.model_validate(view["shift"]["clock"])
        for seat in filter(None, changed.get("people", {}).values()):
            _Seat.model_validate(seat)


def _check_timers(state: State, time_ms: int) -> None:
    """One that is overdue, or faults without a pause, would keep a single step of the clock from ending."""
    due_ms, heap = state.agenda.next_due_ms(), state.agenda.heap
    _require(due_ms is None or due_ms >= time_ms)
    _require(all(heap[(index - 1) // 2] <= heap[index] for index in range(1, len(heap))))
    RandomFaults(per_hour=state.world.mischief.per_hour)
    if state.copy:
        _check_timers(state.copy, time_ms)


def _stored(line: dict[str, Any]) -> Entry | Snapshot:
    if "view" in line:
        return Snapshot(
            line["seq"], line["time_ms"], json.dumps(line["view"]), json.dumps(line["simulation"])
        )
    return Entry(**line)


def _require(holds: bool) -> None:
    if not holds:
        raise ValueError("the journal does not add up")


@contextmanager
def _blamed_on(number: int) -> Iterator[None]:
    try:
        yield
    except TooLargeError:
        raise
    except Exception as error:  # a state that no shift was ever in can fail the simulation in any way
        raise InputError("shift_file_unsound", number=number) from error
