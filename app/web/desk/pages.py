"""The desk's page. It is a shell: the true state comes over the WebSocket, to the instructor's token only."""

from typing import get_args

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.simulation import commands
from app.web.desk.catalogue import catalogue_of
from app.web.panel.pages import box_page

router = APIRouter(include_in_schema=False)

# The forms take their limits from the commands that they send, so the two cannot drift apart.
_FIELDS = {
    command.model_fields["do"].default: command.model_json_schema()["properties"]
    for command in (commands.AddTrain, commands.DelayTrain, commands.RandomFaults, commands.SayAs)
}
_PARTIES = [party for party in get_args(commands.Party) if party != "signaller"]


@router.get("/shifts/{shift_id}/desk")
async def desk(request: Request, shift_id: str) -> HTMLResponse:
    return await box_page(
        request, shift_id, "desk/desk.html", catalogue_of=catalogue_of, fields=_FIELDS, parties=_PARTIES
    )
