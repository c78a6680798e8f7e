"""Those who can be sent out: the lineman, the fitter and the pointsman. Each does one errand at a time."""

from dataclasses import dataclass
from typing import Literal

from app.kernel.agenda import Timer
from app.kernel.chance import chance
from app.kernel.faults import Fault, Thing
from app.kernel.refusal import Refusal, refuse
from app.world.context import Context
from app.world.equipment.points import PointMachines
from app.world.people.telephone import Telephone
from app.world.trains.recovery import Recovery
from app.world.trains.track import Track

Worker = Literal["lineman", "fitter", "pointsman"]

MAX_ERRANDS = 10  # waiting for one worker
_MINUTES: dict[Worker, tuple[int, int]] = {"lineman": (3, 5), "fitter": (4, 7), "pointsman": (1, 1)}


@dataclass(frozen=True, slots=True)
class Errand:
    thing: Thing
    id: str
    minutes: int
    lie: str | None = None  # the way to wind points


class Staff:
    def __init__(
        self,
        context: Context,
        errands: dict[Worker, list[Errand]],
        phone: Telephone,
        points: PointMachines,
        track: Track,
        recovery: Recovery,
    ) -> None:
        self._context = context
        self.errands = errands
        self._phone = phone
        self._points = points
        self._track = track
        self._recovery = recovery

    def is_sent_to(self, thing: Thing, id: str) -> bool:
        return any((e.thing, e.id) == (thing, id) for queue in self.errands.values() for e in queue)

    def send(self, thing: Thing, id: str, lie: str | None = None) -> Refusal | None:
        worker: Worker = "pointsman" if lie else "fitter" if thing is Thing.TRAIN else "lineman"
        queue, agenda = self.errands.setdefault(worker, []), self._context.agenda
        if any((errand.thing, errand.id, errand.lie) == (thing, id, lie) for errand in queue):
            return refuse("already_sent", worker=worker)
        if len(queue) >= MAX_ERRANDS:
            return refuse("too_many_errands", worker=worker, limit=str(MAX_ERRANDS))
        minutes = chance(self._context.seed, worker, id, agenda.now_ms).randint(*_MINUTES[worker])
        queue.append(Errand(thing, id, minutes, lie))
        if len(queue) == 1:
            agenda.set_in(Timer.ERRAND, worker, minutes * 60_000)
        self._phone.tell(
            "lineman", "please_wind" if lie else "please_attend", thing=thing, id=id, lie=lie or ""
        )
        wait = str(sum(errand.minutes for errand in queue))
        self._phone.reply("lineman", "on_my_way", worker=worker, thing=thing, id=id, minutes=wait)
        return None

    def finish(self, name: str) -> None:
        worker = next(worker for worker in self.errands if worker == name)
        queue = self.errands[worker]
        errand = queue.pop(0)
        if queue:
            self._context.agenda.set_in(Timer.ERRAND, worker, queue[0].minutes * 60_000)
        if errand.lie:
            self._phone.ring("lineman", self._wind(errand.id, errand.lie), id=errand.id, lie=errand.lie)
        else:
            self._phone.ring("lineman", self._mend(errand), worker=worker, thing=errand.thing, id=errand.id)

    def _wind(self, points: str, lie: str) -> str:
        if self._track.astride(points) and lie != self._points.machines[points].lie:
            return "train_on_points"
        return "wound" if self._points.wind(points, lie) else "will_not_wind"

    def _mend(self, errand: Errand) -> str:
        train = self._track.trains.get(errand.id) if errand.thing is Thing.TRAIN else None
        ids = (errand.id, train and train.part_of)
        found = [(f, id) for f, id in self._context.faults if f.strikes is errand.thing and id in ids]
        for fault, id in found:
            self._context.end(fault, id)
        done = train and self._recovery.rescue(train)
        if train and not done and all(fault is Fault.TRAIN_TOO_LONG for fault, _ in found):
            done = self._recovery.shorten(train)
        return done or ("mended" if found else "nothing_wrong")
