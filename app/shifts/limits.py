"""Every limit of a server, by name. `docs/api.md` lists them."""

from dataclasses import dataclass, field
from time import monotonic, thread_time

from app.shifts.errors import TooLargeError

MAX_COMMAND_BYTES = 16_000
MAX_UPLOAD_BYTES = 1_500_000  # room for the largest timetable in base64
MAX_ADVANCE_S = 86_400
MAX_SPEED = 60
MAX_SEED = 2**53 - 1  # what a browser can count exactly
MAX_NAME = 40
MAX_REF = 100
MIN_PASSPHRASE, MAX_PASSPHRASE = 10, 200
MAX_CATCHING_UP_S = 30  # of processor time, to run a shift on from its last snapshot
MAX_MARKS = 2_000  # on one timeline
MAX_LISTED = 300  # seats shown, or shifts in one page of the keeper's list

# A shift file
MAX_SHIFT_FILE_BYTES = 40_000_000
MAX_UNPACKED_BYTES = 400_000_000
MAX_UNPACKED_RATIO = 100
MAX_LINE_BYTES = 8_000_000
MAX_FILE_ENTRIES = 1_000_000
MAX_FILE_SNAPSHOTS = 3_000
MAX_SHIFT_DAYS = 62


@dataclass(frozen=True, slots=True)
class Limits:
    """Counted per person or per shift, never per address: a whole class may sit behind one."""

    command_burst: int = 10_000
    commands_per_s: float = 100
    new_shift_burst: int = 2_000
    new_shifts_per_s: float = 5
    copy_burst: int = 200  # forks and imports, which may each be a whole day long
    copies_per_s: float = 0.2
    file_check_s: float = 120  # of processor time
    guess_burst: int = 100  # wrong passphrases
    guesses_per_s: float = 1
    shifts_in_memory: int = 400
    people_per_shift: int = 300
    trainees_per_class: int = 120
    connections_per_seat: int = 300  # many screens may share one token, but must leave room for the others
    connections_per_shift: int = 400
    connections: int = 900
    queued_changes: int = 2_000  # for one connection; beyond it, a fresh state is cheaper
    debriefs_waiting: int = 300
    stalled_s: float = 30  # a connection that takes nothing for this long no longer counts as present
    robot_grace_s: float = 5
    idle_paused_s: float = 60
    idle_running_s: float = 300


@dataclass(slots=True)
class Allowance:
    """A token bucket: `burst` at once, then `per_s`."""

    burst: int
    per_s: float
    _spent: float = 0
    _at_s: float = field(default_factory=monotonic)

    def take(self) -> bool:
        now_s = monotonic()
        self._spent = max(0, self._spent - (now_s - self._at_s) * self.per_s)
        self._at_s = now_s
        if self._spent + 1 > self.burst:
            return False
        self._spent += 1
        return True

    def give_back(self) -> None:
        self._spent -= 1


@dataclass(frozen=True, slots=True)
class Budget:
    """Processor time for the thread that makes it, so that a busy machine refuses nothing."""

    seconds: float
    _began_s: float = field(default_factory=thread_time)

    def check(self) -> None:
        if thread_time() - self._began_s > self.seconds:
            raise TooLargeError("too_much_work", limit=self.seconds)
