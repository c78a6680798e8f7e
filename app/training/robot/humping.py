"""The robot at a hump: the manette for each cut in turn, and the pace at which they will come apart."""

from itertools import pairwise

from app.frames.push_buttons.commands import Pace, TurnRoadManette, WorkHumpSignal
from app.kernel.faults import Thing
from app.layout.model import Leg
from app.layout.station import Hump
from app.training.robot.post import Post
from app.training.robot.symptoms import Symptoms
from app.world.trains.cut import Cut

FAST_FROM_WAGONS = 5  # in two cuts together: fewer would be too close behind each other
WORKS_PATIENCE_MS = 60_000  # a closed road stops the whole hump


class HumpOperator:
    def __init__(self, post: Post, symptoms: Symptoms, hump: Hump) -> None:
        self._post = post
        self._symptoms = symptoms
        self._hump = hump

    def work(self) -> None:
        post, foreman = self._post, self._post.world.foreman
        running, waiting = foreman.cuts_in_hand() if foreman else ([], [])
        pace: Pace = "stop"
        if waiting and self._turn_to(waiting[0].road) and not self._is_in_trouble():
            pace = _pace_for([*running[-1:], *waiting[:2]])
        elif not waiting and running and not self._is_in_trouble() and self._is_still_coupled(running[-1]):
            pace = "slow"
        if pace != post.frame.state.pace and (pace == "stop" or not post.box.held_legs()):
            post.send(WorkHumpSignal(pace=pace))

    def _is_still_coupled(self, cut: Cut) -> bool:
        train = self._post.world.state.trains.get(cut.train)
        return train is not None and cut in train.cuts

    def _turn_to(self, road: str) -> bool:
        """Whether the way is ready for the next cut."""
        post, leg = self._post, self._hump.roads[road]
        if post.box.held_legs() or self._is_barred(leg):
            return False
        refusal = post.frame.state.manette != road and post.send(TurnRoadManette(road=road))
        if refusal and refusal.code == "lever_stuck":
            post.mind.stuck_levers.append(leg.lever)
        return not refusal

    def _is_barred(self, leg: Leg) -> bool:
        post = self._post
        is_closed = leg.destination.id in post.mind.closed_lines
        if is_closed and post.age_ms(f"works {leg.destination.id}") > WORKS_PATIENCE_MS:
            self._symptoms.send_for(Thing.LINE, leg.destination.id)
        return is_closed or leg.lever in post.mind.stuck_levers or bool(post.frame.collar_on(leg.lever))

    def _is_in_trouble(self) -> bool:
        post, symptoms = self._post, self._symptoms
        wrecked = any(train.wrecked for train in post.world.state.trains.values())
        in_the_fan = any(symptoms.ghosts & leg.sections for leg in self._hump.roads.values())
        return wrecked or in_the_fan or bool(symptoms.failing_points) or not post.box.state.powered


def _pace_for(cuts: list[Cut]) -> Pace:
    close = any(
        one.wagons + two.wagons < FAST_FROM_WAGONS for one, two in pairwise(cuts) if one.road != two.road
    )
    return "slow" if close else "fast"
