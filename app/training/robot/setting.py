"""Works a chosen route: its levers, then whatever button or written order it still needs."""

from app.frames.advice import Advice
from app.frames.frame import Goal, Stroke
from app.layout.model import Aspect, PlaceKind, Route, Signal, SignalKind
from app.simulation import commands as do
from app.training.robot.destinations import Job
from app.training.robot.post import Post

ORDER_AFTER_MS = 10_000
ASK_AFTER_MS = 4000


class Setter:
    def __init__(self, post: Post) -> None:
        self._post = post

    def set(self, job: Job, advice: Advice) -> None:
        post, route = self._post, advice.route
        for leg in route.legs:
            for command in post.frame.preliminaries(leg):
                post.send(command)
        if any(post.frame.preliminaries(leg) for leg in route.legs):
            return
        for index, stroke in enumerate(advice.strokes):
            if not post.owns(stroke.leg.lever):
                if stroke.goal is Goal.OPEN and post.box.held([stroke.leg]):
                    continue
                self._ask_colleague(job, route, advice.strokes[index:])
                return
            if self._is_too_soon(route, stroke):
                post.work(Stroke(stroke.leg, Goal.LOCKED))
                return
            if post.work(stroke):
                return
        if route.destination.kind is PlaceKind.LINE and post.owns(route.legs[-1].lever):
            self._describe(job, route)
        self._press_buttons(job, route)

    def _is_too_soon(self, route: Route, stroke: Stroke) -> bool:
        """A train is not drawn out of its platform until the signal beyond the sas has opened."""
        first = route.legs[0]
        beyond = first.next_signal if len(route.legs) > 1 else None
        if stroke != Stroke(first, Goal.OPEN) or not beyond:
            return False
        if beyond.kind is not SignalKind.MAIN or self._post.box.is_open(beyond):
            return False
        return self._post.box.first_occupied(first.sections) is None

    def _ask_colleague(self, job: Job, route: Route, strokes: tuple[Stroke, ...]) -> None:
        post = self._post
        theirs = [leg.lever for leg, _ in strokes if not post.owns(leg.lever) and post.frame.instruction(leg)]
        matter = f"ask {job.movement.id} {route.destination.id}"
        if theirs and post.age_ms(matter) >= ASK_AFTER_MS and post.is_new(f"asked {matter}"):
            post.send(
                do.AskForLevers(
                    train=job.train.id, to=route.destination.id, levers=list(dict.fromkeys(theirs))
                )
            )

    def _describe(self, job: Job, route: Route) -> None:
        if self._post.frame.describes and self._post.is_new(f"described {job.movement.id}"):
            self._post.send(do.Describe.model_validate({"id": route.destination.id, "kind": job.train.kind}))

    def _press_buttons(self, job: Job, route: Route) -> None:
        post = self._post
        for leg in route.legs:
            code = post.frame.interlocking.signalling.waits_for(leg.signal)
            ground_alone = leg is route.legs[0] or route.destination.stabling
            if code == "needs_set_back" and ground_alone:
                self._press(do.Permit(kind="set_back", id=route.destination.id))
            elif code == "track_occupied" and leg.signal and self._stands_long(job, leg.signal):
                self._press(do.Permit(kind="long_train", id=leg.signal.id))

    def _press(self, button: do.Permit) -> None:
        if button.kind in self._post.frame.permissions:
            self._post.send(button)

    def _stands_long(self, job: Job, signal: Signal) -> bool:
        from_platform = signal.legs[0].origin.kind is PlaceKind.PLATFORM
        tail = self._post.world.track.sections_under(job.train)[0]
        return from_platform and job.train.awaits == signal.id and tail in signal.approach

    def order_past(self, job: Job, signal: Signal) -> None:
        """Only when the route is locked, detected and clear as far as its platform or line."""
        post, train = self._post, job.train
        if train.awaits != signal.id or not train.standing or not post.owns_any(signal.legs):
            return
        order = post.world.state.orders.get(train.id)
        safe = post.box.state.proved[signal.id] in (Aspect.STOP, None) and self._is_safe_past(job, signal)
        if order and (order.status == "read_back" or not safe):
            post.send(do.ConfirmOrder(train=train.id, correct=safe))
        elif safe and not order and post.age_ms(f"order {train.id} {signal.id}") >= ORDER_AFTER_MS:
            post.send(do.GiveOrder(train=train.id, signal=signal.id))

    def _lacks_only_a_button(self, signal: Signal) -> bool:
        """In a box that has none for setting back into an occupied platform, only an order will do."""
        frame = self._post.frame
        needs_it = frame.interlocking.signalling.waits_for(signal) == "needs_set_back"
        return needs_it and "set_back" not in frame.permissions

    def _is_safe_past(self, job: Job, signal: Signal) -> bool:
        post, box = self._post, self._post.box
        if box.is_open(signal):
            return True  # the box has cleared it: only its lamps have failed
        planned = post.mind.plans.get(job.movement.id, [])
        is_past_it = signal is not post.world.driver.next_signal(job.train)
        if not planned or not (is_past_it or self._lacks_only_a_button(signal)):
            return False
        legs = [post.station.legs[id] for id in planned]
        detected = all(box.state.detected[points] == lie for leg in legs for points, lie in leg.lies.items())
        return detected and all(id in box.state.locks for id in planned)
