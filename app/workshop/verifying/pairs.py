"""Every pair of levers, in each sense: those whose tracks meet exclude each other, and the others do not."""

from collections import Counter
from collections.abc import Collection
from functools import partial

from app.frames.frame import Goal
from app.kernel.refusal import Refusal
from app.layout.model import Leg
from app.workshop.verifying.bench import Bench, Mark
from app.workshop.verifying.findings import Findings, Topic
from app.workshop.verifying.survey import Survey
from app.workshop.verifying.trials import Trials

Way = tuple[Leg, ...]  # a leg, and those beyond it that have to be set before it (PN-9)


class PairTrials(Trials):
    def __init__(self, bench: Bench, survey: Survey, findings: Findings) -> None:
        super().__init__(bench, survey, findings)
        self._ways = self._find_ways()
        self._refusal: Refusal | None = None  # of the last lever tried
        self._kept_out = {leg: survey.excluded_by(leg) | survey.sharing[leg] for leg in survey.ground}
        self._seen_with: dict[Leg, set[Leg]] = {leg: set() for leg in survey.ground}
        self._barred: dict[Leg, set[Leg]] = {leg: set() for leg in survey.ground}

    def try_with_all(self, leg: Leg) -> None:
        if not (alone := self._lock_alone(leg)):
            return  # its routes have failed already
        held = self._held()
        others = [other for other in self.survey.legs if other.lever != leg.lever]
        for other in others:
            if other in self.survey.excluded_by(leg):
                self.bench.rewind(alone)
                self._try_excluded(leg, other, held)
                if self._refusal:
                    self.bench.forget_refusals(alone)
        free = [other for other in others if other not in self._kept_out[leg] and self._way_for(other, held)]
        while free := [other for other in free if other not in self._seen_with[leg]]:
            self.bench.rewind(alone)
            self._try_free(leg, free.pop(0))
            self._add_company(free)

    def _add_company(self, legs: list[Leg]) -> None:
        """Levers that are over together prove every pair among them, so as many as fit are added.

        Those seen with the fewest go first, as they have the most to prove.
        """
        over = set(self._held())
        for leg in sorted(legs, key=lambda leg: len(self._seen_with[leg])):
            if self._kept_out[leg].isdisjoint(over) and (way := self._way_for(leg, over)):
                if self._lock(way):
                    self._note_company(leg)
                over = set(self._held())

    def tally(self) -> Counter[str]:
        """Each pair once, by what was found of it."""
        survey = self.survey
        found: Counter[str] = Counter()
        for index, one in enumerate(survey.legs):
            for other in survey.legs[:index]:
                if one.lever != other.lever:
                    reasons = (
                        ("meeting", survey.meeting),
                        ("disputing", survey.disputing),
                        ("sharing", survey.sharing),
                        ("free", self._seen_with),
                        ("barred", self._barred),
                    )
                    found[next((name for name, of in reasons if other in of[one]), "indirect")] += 1
        return found

    def _find_ways(self) -> dict[Leg, list[Way]]:
        ways: dict[Leg, dict[Way, None]] = {leg: {} for leg in self.survey.ground}
        for route in self.survey.routes:
            way: Way = ()
            for leg in reversed(route.legs):
                way = (leg, *way) if self.survey.needs_way_on(leg) else (leg,)
                ways[leg][way] = None
        return {leg: sorted(found, key=len) for leg, found in ways.items()}

    def _held(self) -> list[Leg]:
        return self.bench.frame.box.held_legs()

    def _way_for(self, leg: Leg, held: Collection[Leg], skip: int = 0) -> Way | None:
        """One that the track leaves free, but for its first `skip` legs."""
        for way in self._ways[leg]:
            if all(self._kept_out[each].isdisjoint(held) for each in way[skip:]):
                return way
        return None

    def _lock(self, way: Way) -> bool:
        self._refusal = None
        for leg in reversed(way):
            if not self.bench.holds(leg):
                self._refusal = self.bench.work(leg, Goal.LOCKED)
        return self.bench.holds(way[0])

    def _lock_alone(self, leg: Leg) -> Mark | None:
        """The levers beyond go back again if they can, so that only this one is in the way of others."""
        bench, way = self.bench, self._ways[leg][0]
        bench.rewind(bench.rest)
        if not self._lock(way):
            return None
        bench.settle()
        with_way_on = bench.mark()
        bench.release(each for each in way[1:] if leg not in bench.frame.tied(each))
        if not bench.holds(leg):
            bench.rewind(with_way_on)
        return bench.mark()

    def _try_excluded(self, leg: Leg, other: Leg, held: list[Leg]) -> None:
        self._lock(self._way_for(other, held, skip=1) or self._ways[other][0])
        code = "not_excluded" if other in self.survey.meeting[leg] else "plane_not_held"
        both = partial(self._holds_both, leg, other)
        self.findings.forbid(Topic.PAIRS, code, both, (leg, other), **_names(leg, other))

    def _holds_both(self, one: Leg, other: Leg) -> bool:
        return self.bench.holds(one) and self.bench.holds(other)

    def _try_free(self, leg: Leg, other: Leg) -> None:
        is_barred = self.bench.frame.why_barred(other)
        if self._lock(self._way_for(other, self._held()) or (other,)) and self.bench.holds(leg):
            self._note_company(other)
        elif is_barred:
            self._barred[leg].add(other)
            self._barred[other].add(leg)
        else:
            self.findings.expect(
                Topic.PAIRS, "excluded_needlessly", False, self._refusal, **_names(leg, other)
            )

    def _note_company(self, leg: Leg) -> None:
        new = set(self._held()) - self._seen_with[leg] - {leg}
        self._seen_with[leg] |= new
        for other in new:
            self._seen_with[other].add(leg)
        self.findings.checks[Topic.PAIRS] += len(new)


def _names(*legs: Leg) -> dict[str, str]:
    """The same whichever went over first, so that a pair fails only once."""
    one, other = sorted(legs, key=lambda leg: (len(leg.lever), leg.id))
    return {"lever": one.lever, "sense": one.sense, "other": other.lever, "other_sense": other.sense}
