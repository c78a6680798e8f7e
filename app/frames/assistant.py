"""Assisted mode: works a route's controls in order, and keeps a hand on one that halts for its proof."""

from dataclasses import dataclass

from app.frames.advice import advise_on
from app.frames.frame import AnyFrame
from app.kernel.agenda import Timer
from app.kernel.refusal import Refusal
from app.layout.model import Route

TRY_AGAIN_MS = 300
GIVE_UP_MS = 30_000


@dataclass(slots=True)
class Assist:
    legs: list[str]
    by: str
    until_ms: int


class Assistant:
    def __init__(self, frame: AnyFrame, waiting: dict[str, Assist]) -> None:
        self._frame = frame
        self._waiting = waiting  # by origin

    def set(self, route: Route) -> Refusal | None:
        frame = self._frame
        legs = [leg.id for leg in route.legs]
        return self._work(route, Assist(legs, frame.bus.author, frame.agenda.now_ms + GIVE_UP_MS))

    def try_again(self, origin: str) -> None:
        frame, assist = self._frame, self._waiting.pop(origin)
        frame.bus.author = assist.by
        self._work(Route(tuple(frame.station.legs[id] for id in assist.legs)), assist)
        frame.bus.author = ""

    def _work(self, route: Route, assist: Assist) -> Refusal | None:
        frame, advice = self._frame, advise_on(self._frame, route)
        refusals = (frame.act(command) for stroke in advice.strokes for command in frame.commands_for(stroke))
        refusal = advice.refusal or next(filter(None, refusals), None)
        if refusal and frame.is_waiting(refusal) and frame.agenda.now_ms < assist.until_ms:
            self._waiting[route.origin.id] = assist
            frame.agenda.set_in(Timer.ASSIST, route.origin.id, TRY_AGAIN_MS)
            return None
        return refusal
