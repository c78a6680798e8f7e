"""The bell and the telautograph between the tower and the next box (US-6). The codes are our own."""

from dataclasses import asdict

from app.frames.frame import Frame
from app.frames.tower.commands import Code, End, RingBell
from app.frames.tower.controls import NextBoxEntry
from app.frames.tower.state import Dispatch, TowerState
from app.kernel.command import Command
from app.kernel.events import Event, Happened
from app.kernel.tables import Row

KEPT = 40  # on the roll; the log has them all

YES: Code = "2"
NO: Code = "5"
OFFER: Code = "3-1"
TRAIN_COMING: Code = "4"
HOLD_TRAINS: Code = "6"
SEND_TRAINS: Code = "2-2"

_OTHER: dict[End, End] = {"tower": "next", "next": "tower"}


class Wire:
    def __init__(self, frame: Frame[TowerState], next_box: NextBoxEntry) -> None:
        self._frame = frame
        self._state = frame.state
        self._outward = next_box.outward
        places = frame.station.places
        self._lines = {"tower": places[next_box.outward], "next": places[next_box.inward]}  # by sender
        self._entered_by: dict[str, End] = {
            self._lines["tower"].steps[-1].piece.section: "tower",
            self._lines["next"].steps[0].piece.section: "next",
        }

    def ring(self, end: End, code: Code) -> None:
        self._record(end, code=code)
        self._frame.bus.sign(Happened.CONTROL_WORKED, code, f"tower_bell_{end}")
        if code in (YES, NO):
            self._state.unanswered.pop(end, None)
        else:
            self._state.unanswered[_OTHER[end]] = code
        if code == TRAIN_COMING:
            self._state.unannounced.pop(end, None)
        if end == "next" and code in (HOLD_TRAINS, SEND_TRAINS):
            self._frame.interlocking.overrides.bar(self._outward, on=code == HOLD_TRAINS)

    def write(self, end: End, text: str) -> None:
        self._record(end, text=text)
        self._frame.bus.sign(Happened.CONTROL_WORKED, text, f"tower_message_{end}")
        self._state.unanswered.setdefault(_OTHER[end], "")

    def on_section_occupied(self, event: Event) -> None:
        if end := self._entered_by.get(event.subject):
            self._state.unannounced[end] = True

    def chores(self) -> list[Command]:
        """Each end answers what it has received, and announces the trains that it sends."""
        answers = [
            RingBell(end=end, code=NO if code == OFFER and not self._is_clear(_OTHER[end]) else YES)
            for end, code in self._state.unanswered.items()
        ]
        running = [end for end in self._state.unannounced if self._has_train(end)]
        return [*answers, *(RingBell(end=end, code=TRAIN_COMING) for end in running)]

    def rows(self) -> list[Row]:
        return [asdict(dispatch) for dispatch in self._state.dispatches]

    def _has_train(self, sender: End) -> bool:
        return self._frame.box.first_occupied(self._lines[sender].sections) is not None

    def _is_clear(self, sender: End) -> bool:
        return not self._has_train(sender) and self._lines[sender].id not in self._frame.box.state.barred

    def _record(self, end: End, code: str = "", text: str = "") -> None:
        roll = self._state.dispatches
        number = roll[-1].number + 1 if roll else 1
        roll.append(Dispatch(number, end, self._frame.bus.author, self._frame.agenda.now_ms, code, text))
        del roll[:-KEPT]
