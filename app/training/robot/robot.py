"""One look at the box: attend to failures, route the trains that are waiting, put back what is done with."""

from app.frames.frame import Goal, Stroke
from app.kernel.faults import Thing
from app.layout.model import Leg
from app.simulation.simulation import Simulation
from app.training.robot.admitting import admit_second_trains
from app.training.robot.choosing import Chooser
from app.training.robot.destinations import Job
from app.training.robot.dispatching import Dispatcher
from app.training.robot.humping import HumpOperator
from app.training.robot.post import NAME, Post
from app.training.robot.setting import Setter
from app.training.robot.symptoms import Symptoms
from app.world.traffic.movements import Movement, Stage, ways
from app.world.trains.train import Train

OTHERS_LEVERS_STAY_MS = 30_000  # before it restores one that somebody else set and no train needs
WORKS_PATIENCE_MS = 5 * 60_000


class Robot:
    def __init__(self, simulation: Simulation) -> None:
        self._post = Post(simulation)
        self._symptoms = Symptoms(self._post)
        self.on_red_window = self._symptoms.on_red_window
        self._chooser = Chooser(self._post, self._symptoms)
        self._setter = Setter(self._post)
        hump = simulation.station.hump
        self._operator = HumpOperator(self._post, self._symptoms, hump) if hump else None
        if simulation.station.directional:
            self._route = Dispatcher(self._post, self._symptoms, self._setter).work
        else:
            self._route = self._route_trains

    def think(self) -> None:
        post = self._post
        if post.mind.positions:
            self._symptoms.attend()
            if self._operator:
                self._operator.work()
            self._route()
            admit_second_trains(post)
            self._restore_levers()
            for chore in post.frame.chores():
                post.send(chore)
            self._ask_for_closed_lines()
        post.end_look()

    def _route_trains(self) -> None:
        post, plans, jobs = self._post, self._post.mind.plans, self._jobs()
        for id in plans.keys() - {job.movement.id for job in jobs}:
            del plans[id]
        for job in jobs:
            signal = post.world.driver.signal_for(job.train)
            if signal is None:
                continue
            if not post.box.is_open(signal) and signal.legs:
                advice = self._chooser.choose(job, jobs)
                if advice and post.has_a_part_in(advice.route.legs):
                    plans[job.movement.id] = [leg.id for leg in advice.route.legs]
                    self._setter.set(job, advice)
                else:
                    plans.pop(job.movement.id, None)
            self._setter.order_past(job, signal)

    def _jobs(self) -> list[Job]:
        """The one that should have finished soonest comes first."""
        post, jobs = self._post, []
        for movement, train in post.trains_at(Stage.READY):
            if train.cuts or self._is_detained(train):
                continue
            signal = post.world.driver.signal_for(train)
            if signal and post.world.driver.is_first_at(train, signal):
                jobs.append(Job(movement, train, post.age_ms(f"waits {movement.id} {movement.at}")))
        return sorted(jobs, key=lambda job: job.movement.finish_ms)

    def _is_detained(self, train: Train) -> bool:
        """A route that such a train cannot take would only be in the way of others."""
        return train.held or train.id in self._post.mind.stricken_trains

    def _restore_levers(self) -> None:
        post = self._post
        held_legs = post.box.held_legs()
        needed = self._needed() if held_legs else set()
        for leg in held_legs:
            if leg.id in needed or not post.owns(leg.lever):
                continue
            lock, tied = post.box.state.locks.get(leg.id), post.frame.tied(leg)
            if lock is None or tied[0] is not leg:  # it goes back with another lever
                continue
            is_needed = not needed.isdisjoint([each.id for each in tied])
            if is_needed or post.frame.collar_on(leg.lever) or leg.lever in post.mind.stuck_levers:
                continue
            theirs = not lock.used and post.frame.state.moved_by.get(leg.lever) != NAME
            if theirs and post.age_ms(f"idle {leg.id}") < OTHERS_LEVERS_STAY_MS:
                continue
            held = post.frame.why_held(leg)
            if held and held.code == "signal_not_at_stop" and lock.call and not lock.passing:
                post.work(Stroke(leg, Goal.LOCKED))
            elif not held:
                post.work(Stroke(leg, Goal.RELEASED))

    def _needed(self) -> set[str]:
        """Legs that are planned, or that a train has been given: whoever set them, they stay."""
        post = self._post
        needed = {id for plan in post.mind.plans.values() for id in plan}
        for _, train in post.trains_at(Stage.READY, Stage.MOVING):
            signal = post.world.driver.signal_for(train)
            if not (signal and post.box.is_open(signal)):
                continue
            ahead = self._onward_from(post.box.locked(signal.legs))
            barred = bool(ahead) and ahead[-1].destination.id in post.mind.closed_lines
            if not (train.standing and (barred or self._is_detained(train))):
                needed.update(leg.id for leg in ahead)
        return needed

    def _onward_from(self, leg: Leg | None) -> list[Leg]:
        legs: list[Leg] = []
        while leg and leg not in legs:
            legs.append(leg)
            leg = self._post.box.locked(leg.onward)
        return legs

    def _ask_for_closed_lines(self) -> None:
        """When trains cannot be sent round, the gang must in the end give its line back."""
        post = self._post
        for line in post.mind.closed_lines:
            wanted = any(self._wants(m, line) for m in post.schedule.at_stage(Stage.FORMED, Stage.READY))
            if wanted and post.age_ms(f"works {line}") > WORKS_PATIENCE_MS:
                self._symptoms.send_for(Thing.LINE, line)

    def _wants(self, movement: Movement, line: str) -> bool:
        """It is booked over that line, or may have to take it for want of a way to its own."""
        station, at, to = self._post.station, movement.at, movement.to
        return line in (at, to) or ((at, line) in station.moves and not (to and ways(station, at, to)))
