"""One command in and one answer out, the same over HTTP and over the WebSocket."""

from time import perf_counter
from typing import Annotated

from pydantic import BaseModel, Field, StringConstraints
from starlette.requests import HTTPConnection

from app.shifts.commands import COMMANDS
from app.shifts.entries import Json
from app.shifts.limits import MAX_REF
from app.shifts.live.shift import Shift
from app.shifts.roster import Person
from app.web.api.schemas import NO_CONTROLS
from app.web.edge.bodies import as_model
from app.web.edge.metrics import metrics_of
from app.web.edge.rendering import language_of
from app.web.edge.validation import validated
from app.words import say


class Reference(BaseModel, coerce_numbers_to_str=True):
    ref: Annotated[str, StringConstraints(min_length=1, max_length=MAX_REF, pattern=NO_CONTROLS)] | None = (
        Field(
            default=None,
            description="A text of your own. A command sent again with the same one is applied once.",
        )
    )


async def answer_command(
    connection: HTTPConnection, shift: Shift, sender: Person, fields: Json
) -> tuple[int, Json]:
    """200 or 409, with its body. Anything else is raised."""
    ref = as_model(Reference, fields).ref
    command = validated(
        COMMANDS, {name: value for name, value in fields.items() if name != "ref"}, tagged=True
    )
    outcome, began_s = "failed", perf_counter()
    try:
        entry = await shift.submit(sender, command, ref)
        outcome = "refused" if entry.refusal else "done"
    finally:
        metrics_of(connection).commands.labels(outcome).observe(perf_counter() - began_s)
    if refusal := entry.refusal:
        language = language_of(connection)
        message = say(f"refusal.{refusal['code']}", language, refusal["facts"], shift.station.frame)
        return 409, refusal | {"message": message, "seq": entry.seq}
    return 200, {"seq": entry.seq}
