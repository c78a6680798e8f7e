"""The debrief's part of the API."""

import codecs

from fastapi import APIRouter, Request, Response
from pydantic import BaseModel, ConfigDict

from app.shifts.debriefing.debriefs import Debriefs, Results
from app.shifts.past.log import csv_lines, time_of_day
from app.training.assessment.marking import INHERITED, Figures, Sheet
from app.training.assessment.results import Kind
from app.training.robot.post import NAME as ROBOT
from app.web.api.description import failures
from app.web.debrief.wording import sentence
from app.web.edge.access import AnySeat, InstructorsClass
from app.web.edge.rendering import language_of

router = APIRouter(prefix="/api", responses=failures(401, 403, 404, 429, 503))

FIGURES = tuple(name for name in Figures.__slots__ if name != "delay_inherited_s")
COLUMNS = (
    *("name", "shift", "positions", "until", "result", "failed"),
    *FIGURES,
    *(f"delay_{source}_s" for source in INHERITED),
    "movements_left",
)


class Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Finding(Answer):
    kind: Kind
    verdict: str
    time_ms: int
    position: str
    counts: bool
    """Whether it counts against them."""
    seconds: int | None
    """The delay that they caused, or how long a fault went unnoticed."""
    facts: dict[str, str]
    message: str
    replay: str


class TraineeDebrief(Answer):
    name: str
    positions: list[str]
    passed: bool | None
    failed: list[str]
    figures: Figures
    robot: Figures | None
    """At the same positions."""
    findings: list[Finding]
    unlisted: int


class ShiftDebrief(Answer):
    start_ms: int
    end_ms: int
    seed: int
    movements_left: int
    """Of the timetable. Until there are none, a pass is only a pass so far."""
    pass_marks: dict[str, int]
    trainees: list[TraineeDebrief]
    robot: Figures
    """For the whole box."""


def debriefs_of(request: Request) -> Debriefs:
    debriefs: Debriefs = request.app.state.debriefs
    return debriefs


def replay_address(shift_id: str, time_ms: int) -> str:
    return f"/shifts/{shift_id}/replay?at_ms={time_ms}"


@router.get("/shifts/{shift_id}/debrief", tags=["Shifts"])
async def read_debrief(request: Request, seat: AnySeat) -> ShiftDebrief:
    """Every trainee's, for the instructor. Anyone else gets their own, after `hand_out_debrief`."""
    seat.shift.charge(seat.person)
    debrief = await debriefs_of(request).of_shift(seat.shift, seat.person)
    language, dialect = language_of(request), seat.shift.station.frame

    def described(sheet: Sheet) -> TraineeDebrief:
        findings = [
            Finding(
                kind=finding.kind,
                verdict=finding.verdict,
                time_ms=finding.time_ms,
                position=finding.post.position,
                counts=finding.counts,
                seconds=finding.seconds,
                facts=finding.facts,
                message=sentence(finding, language, dialect),
                replay=replay_address(seat.shift.id, finding.time_ms),
            )
            for finding in sheet.findings
        ]
        return TraineeDebrief(
            name=sheet.name,
            positions=list(sheet.positions),
            passed=sheet.passed,
            failed=sheet.failed,
            figures=sheet.figures,
            robot=sheet.robot,
            findings=findings,
            unlisted=sheet.unlisted,
        )

    return ShiftDebrief(
        start_ms=debrief.assessment.start_ms,
        end_ms=debrief.assessment.end_ms,
        seed=debrief.setup.seed,
        movements_left=debrief.assessment.movements_left,
        pass_marks=debrief.pass_marks,
        trainees=[described(sheet) for sheet in debrief.sheets],
        robot=debrief.robot,
    )


@router.get(
    "/classes/{class_id}/results.csv",
    tags=["Classes"],
    response_class=Response,
    responses={200: {"content": {"text/csv": {"schema": {"type": "string"}}}}},
)
async def read_results(request: Request, lectern: InstructorsClass) -> Response:
    """For the instructor: a row for each trainee, then one for the robot."""
    results = await debriefs_of(request).of_class(lectern.group)
    return Response(
        codecs.BOM_UTF8 + csv_lines([COLUMNS, *_rows(results, lectern.group.link.positions)]),
        media_type="text/csv",
        headers={"Content-Disposition": f'attachment; filename="cabine-results-{lectern.group.id}.csv"'},
    )


def _rows(results: Results, positions: tuple[str, ...]) -> list[list[str]]:
    outcomes = {True: "passed", False: "failed", None: ""}
    rows = [
        [
            *(sheet.name, head.shift_id, " ".join(sheet.positions), time_of_day(head.time_ms)),
            *(outcomes[sheet.passed], " ".join(sheet.failed), *_cells(sheet.figures)),
            str(sheet.movements_left),
        ]
        for head, sheet in results.sheets.items()
    ]
    if results.robot:
        until = time_of_day(max(head.time_ms for head in results.sheets))
        rows.append([ROBOT, "", " ".join(positions), until, "", "", *_cells(results.robot), ""])
    return rows


def _cells(figures: Figures) -> list[str]:
    values = [*(getattr(figures, name) for name in FIGURES), *figures.delay_inherited_s.values()]
    return ["" if value is None else str(value) for value in values]
