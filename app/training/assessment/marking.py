"""One person's figures, and how they stand against an exercise's pass marks."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from app.layout.station import Station
from app.training.assessment.judges import unjudged_at
from app.training.assessment.results import Assessment, Finding, Kind, Post, Source
from app.training.exercise import PassMarks, read_exercise
from app.training.robot.post import NAME as ROBOT
from app.training.setup import Setup

OTHERS = "others"  # beside the sources of delay: someone else's position
INHERITED = (Source.OUTSIDE, Source.INSTRUCTOR, Source.FAULT, OTHERS, Source.TRAFFIC, Source.RUNNING)

# The figures that count the findings of one kind against a person.
COUNTED = {
    "incidents": Kind.INCIDENT,
    "signals_put_back": Kind.PUT_BACK,
    "wrong_routes": Kind.WRONG_ROUTE,
    "wagons_missorted": Kind.MISSORT,
    "procedures_missed": Kind.FAULT,
    "wrong_seals": Kind.SEAL,
    "unsafe_orders": Kind.ORDER,
    "refusals": Kind.REFUSAL,
}


@dataclass(frozen=True, slots=True)
class Figures:
    """In the order that they are shown. A pass mark has the name of its figure. None does not apply."""

    incidents: int | None
    signals_put_back: int | None
    wrong_routes: int | None
    wagons_missorted: int | None
    mean_delay_caused_s: int
    time_to_notice_s: int | None  # the longest
    procedures_missed: int | None
    wrong_seals: int | None
    unsafe_orders: int | None
    refusals: int | None
    movements: int  # finished, of those that they had a part in
    delay_caused_s: int
    delay_inherited_s: dict[str, int]

    @property
    def delay_s(self) -> int:
        return self.delay_caused_s + sum(self.delay_inherited_s.values())


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str
    positions: tuple[str, ...]
    figures: Figures
    robot: Figures | None  # at the same positions
    failed: list[str]  # the pass marks that were missed
    passed: bool | None  # None if the exercise marks nothing, or they have done too little to tell
    movements_left: int  # in the whole timetable; until there are none, a pass is only a pass so far
    findings: list[Finding]
    unlisted: int

    @property
    def result(self) -> Literal["unmarked", "failed", "so_far", "passed"]:
        if not self.passed:
            return "unmarked" if self.passed is None else "failed"
        return "so_far" if self.movements_left else "passed"


def shown_figures(figures: Figures) -> list[str]:
    """The rows of a sheet, without any count that its station has no use for. Delays have their own table."""
    names = [name for name in Figures.__slots__ if not name.startswith("delay_")]
    return [name for name in names if name not in COUNTED or getattr(figures, name) is not None]


def marks_at(station: Station) -> dict[str, int | None]:
    """The pass marks that an exercise can usefully set there, each with its default."""
    unjudged = unjudged_at(station)
    return {name: most for name, most in PassMarks() if COUNTED.get(name) not in unjudged}


def pass_marks_of(setup: Setup) -> dict[str, int]:
    """A lesson or dry running goes at the learner's pace, so it has only the marks that its file gives."""
    if not setup.exercise_text:
        return PassMarks().model_dump(exclude_none=True)
    file = read_exercise(setup.exercise_text).file
    return file.pass_marks.model_dump(exclude_none=True, exclude_unset=bool(file.steps or file.dry_running))


def sheet_of(name: str, assessment: Assessment, robots: Assessment | None, marks: dict[str, int]) -> Sheet:
    positions = assessment.trainees.get(name, ())
    figures = figures_of(assessment, lambda post: post.name == name)
    failed = [mark for mark, most in marks.items() if (getattr(figures, mark) or 0) > most]
    findings = [finding for finding in assessment.findings.listed if finding.post.name == name]
    # Someone who leaves the robot to cover for them has no claim to its clean sheet.
    covered = robot_figures(assessment, positions).movements
    has_worked = figures.movements >= max(1, covered)
    return Sheet(
        name,
        positions,
        figures,
        robot_figures(robots, positions) if robots else None,
        failed,
        not failed if marks and (failed or has_worked) else None,
        assessment.movements_left,
        findings,
        sum(assessment.findings.met[name, kind] for kind in Kind) - len(findings),
    )


def robot_figures(robots: Assessment, positions: tuple[str, ...]) -> Figures:
    """With no positions, for the whole box."""
    return figures_of(
        robots, lambda post: post.name == ROBOT and (not positions or post.position in (*positions, ""))
    )


def figures_of(assessment: Assessment, is_theirs: Callable[[Post], bool]) -> Figures:
    against: Counter[Kind] = Counter()
    for (post, kind), count in assessment.findings.against.items():
        against[kind] += count * is_theirs(post)
    journeys = [journey for journey in assessment.journeys if any(map(is_theirs, journey.posts))]
    delay_ms: Counter[str] = Counter()
    for journey in journeys:
        for cause, ms in journey.delay_ms.items():
            delay_ms[OTHERS if cause.post and not is_theirs(cause.post) else cause.source] += ms
    unnoticed_s = [
        finding.seconds
        for finding in assessment.findings.listed
        if finding.kind is Kind.FAULT and finding.seconds is not None and is_theirs(finding.post)
    ]
    return Figures(
        **{name: None if kind in assessment.unjudged else against[kind] for name, kind in COUNTED.items()},
        mean_delay_caused_s=round(delay_ms[Source.SIGNALLER] / 1000 / max(1, len(journeys))),
        time_to_notice_s=max(unnoticed_s, default=None),
        movements=sum(journey.done for journey in journeys),
        delay_caused_s=round(delay_ms[Source.SIGNALLER] / 1000),
        delay_inherited_s={str(source): round(delay_ms[source] / 1000) for source in INHERITED},
    )
