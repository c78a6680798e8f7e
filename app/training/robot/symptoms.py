"""Reads failures from their symptoms, protects against them, and telephones for help."""

from collections.abc import KeysView

from app.interlocking import indications
from app.kernel.events import Event
from app.kernel.faults import SUPPLY, Thing
from app.layout.model import Aspect, Leg
from app.simulation import commands as do
from app.training.robot.post import Post
from app.world.people.telephone import Message
from app.world.trains.train import Train

POINTS_PATIENCE_MS = 4000  # beyond their usual time
GHOST_PATIENCE_MS = 10_000
GHOST_LAID_MS = 20_000  # dark, and this long since it last went red: it is not flickering
STRAY_PATIENCE_MS = 90_000  # time to find a way on for a train that has passed its signal
OVERHANG_PATIENCE_MS = 120_000  # it may only be waiting to go on

_NEEDS_A_FITTER = ("failed", "failed_outside", "left_behind", "runaway", "face_to_face", "dead_end")
_ERRAND_DONE = ("mended", "nothing_wrong", "drawn_back", "shortened")


class Symptoms:
    def __init__(self, post: Post) -> None:
        self._post = post
        self.failing_points: dict[str, int] = {}  # and for how long

    @property
    def ghosts(self) -> KeysView[str]:
        """Circuits that show a train where none is known, or have lately done so."""
        return self._post.mind.ghosts.keys()

    def attend(self) -> None:
        self._listen()
        self._watch_points()
        self._watch_signals()
        self._watch_circuits()
        self._watch_trains()
        post = self._post
        for lever in post.mind.stuck_levers:
            self.send_for(Thing.LEVER, lever)
        if post.world.state.supply.level != "mains":
            self.send_for(Thing.BOX, SUPPLY)

    def send_for(self, thing: Thing, id: str) -> None:
        post = self._post
        post.age_ms(f"help {thing} {id}")
        if not post.world.staff.is_sent_to(thing, id) and post.owns_any(self._legs_over(thing, id)):
            post.send(do.CallLineman(kind=thing, id=id))

    def _legs_over(self, thing: Thing, id: str) -> list[Leg]:
        def is_over(leg: Leg) -> bool:
            if thing is Thing.SIGNAL:
                return leg.signal is not None and leg.signal.id == id
            if thing is Thing.SECTION:
                return id in leg.sections or id in leg.berth
            return thing is Thing.POINTS and id in leg.lies

        return [leg for leg in self._post.station.legs.values() if is_over(leg)]

    def _listen(self) -> None:
        post = self._post
        messages = post.world.state.telephone.messages
        if unheard := post.world.state.telephone.made - post.mind.heard:
            post.mind.heard += unheard
            for message in messages[-unheard:]:
                self._hear(message)
        for message in [message for message in messages if message.ringing]:
            signal = post.station.signals.get(message.facts.get("signal", ""))
            if post.is_alone or (signal and post.owns_any(signal.legs)):
                post.send(do.Answer(id=message.id))

    def _watch_trains(self) -> None:
        """Every wreck and every overrun is reported by telephone."""
        post, trains = self._post, self._post.world.state.trains
        post.mind.stricken_trains = [id for id in post.mind.stricken_trains if id in trains]
        for id, train in list(trains.items()):
            lost = train.strayed and post.age_ms(f"stray {id}") > STRAY_PATIENCE_MS
            if lost or train.wrecked or id in post.mind.stricken_trains or self._holds_its_lever(train):
                self.send_for(Thing.TRAIN, id)

    def _holds_its_lever(self, train: Train) -> bool:
        """Without flexible transit, a tail that overhangs its platform does so until it leaves."""
        post = self._post
        if post.station.rules.flexible_transit or not post.world.recovery.overhung_platform(train):
            return False
        return post.age_ms(f"overhangs {train.id}") > OVERHANG_PATIENCE_MS

    def _hear(self, message: Message) -> None:
        mind, facts = self._post.mind, message.facts
        if message.code in _NEEDS_A_FITTER and message.train and message.train not in mind.stricken_trains:
            mind.stricken_trains.append(message.train)
        elif message.code == "line_taken":
            mind.closed_lines.append(facts["place"])
        elif message.code == "line_given_back":
            mind.closed_lines = [line for line in mind.closed_lines if line != facts["place"]]
        elif message.code in _ERRAND_DONE:
            self._trust_again(facts["thing"], facts["id"])

    def _trust_again(self, thing: str, id: str) -> None:
        mind = self._post.mind
        if thing == Thing.LEVER:
            mind.stuck_levers = [lever for lever in mind.stuck_levers if lever != id]
        elif thing == Thing.TRAIN:
            mind.stricken_trains = [train for train in mind.stricken_trains if train != id]
        elif thing == Thing.SECTION:
            mind.ghosts.pop(id, None)

    def _watch_points(self) -> None:
        post = self._post
        patience_ms = post.station.rules.points_ms + POINTS_PATIENCE_MS
        ages_ms = {
            points: post.age_ms(f"points {points} {post.box.state.planes[points]}")
            for points in indications.disagreeing_points(post.box)
        }
        self.failing_points = {points: age_ms for points, age_ms in ages_ms.items() if age_ms >= patience_ms}
        for kind, id in list(post.box.state.warnings):
            if kind == "filament":
                self.send_for(Thing.SIGNAL, id)
            elif not post.world.staff.is_sent_to(Thing.POINTS, id):
                post.send(do.ReplaceFuse(id=id) if kind == "fuse" else do.ResetBreaker(id=id))
        for points in self.failing_points if post.box.state.powered else ():
            self.send_for(Thing.POINTS, points)

    def _watch_signals(self) -> None:
        post, state = self._post, self._post.box.state
        for id in indications.disagreeing_signals(post.box):
            self.send_for(Thing.SIGNAL, id)
            wrongly_open = state.commanded[id] is Aspect.STOP and state.proved[id] is not None
            if wrongly_open and id not in post.world.state.lamps.flagged:
                post.send(do.Flag(id=id))
        for id in list(post.world.state.lamps.flagged):
            if state.proved[id] is state.commanded[id] and post.owns_any(post.station.signals[id].legs):
                post.send(do.Flag(id=id, on=False))

    def on_red_window(self, event: Event) -> None:
        """One that flickers may be dark again by the next look, so this is noted at once."""
        post, section = self._post, event.subject
        if post.mind.positions and not post.world.circuits.wheels[section]:
            post.mind.ghosts[section] = post.mind.ghosts.get(section, 0) + 1

    def _watch_circuits(self) -> None:
        """A train's number and length account for the red windows under it. Any other is a ghost.

        A ghost is distrusted even while it is dark: it would put a signal back in a driver's face.
        """
        post, times_seen, wheels = self._post, self._post.mind.ghosts, self._post.world.circuits.wheels
        red = [section for section in post.box.state.occupied if not wheels[section]]
        for section in sorted({*red, *times_seen}):
            times = times_seen.setdefault(section, 1)
            age_ms = post.age_ms(f"ghost {section} {times}")
            if section not in red and age_ms >= GHOST_LAID_MS:
                if not post.world.staff.is_sent_to(Thing.SECTION, section):
                    del times_seen[section]
            elif times > 1 or (section in red and age_ms >= GHOST_PATIENCE_MS):
                self.send_for(Thing.SECTION, section)
