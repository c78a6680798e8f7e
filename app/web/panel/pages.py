"""The panel and the projector view. Both are shells: the state comes over the WebSocket, with a token."""

import asyncio
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

from app.layout.catalogue import is_built_in
from app.layout.story import story_of
from app.web.edge.rendering import render
from app.web.panel.artwork import artwork_of
from app.web.panel.plan import plan_of
from app.web.panel.plates import abbreviate

router = APIRouter(include_in_schema=False)


@router.get("/shifts/{shift_id}")
async def panel(request: Request, shift_id: str) -> HTMLResponse:
    return await box_page(request, shift_id, "panel/panel.html")


@router.get("/shifts/{shift_id}/projector")
async def projector(request: Request, shift_id: str) -> HTMLResponse:
    return await box_page(request, shift_id, "panel/projector.html")


async def box_page(request: Request, shift_id: str, template: str, **context: Any) -> HTMLResponse:
    station = await request.app.state.shifts.station_of(shift_id)
    if station is None:
        return render(request, "panel/missing.html", status_code=404)
    # Someone's own station may take seconds to lay out.
    artwork, plan = await asyncio.to_thread(lambda: (artwork_of(station), plan_of(station)))
    return render(
        request,
        template,
        shift_id=shift_id,
        station=station,
        artwork=artwork,
        plan=plan,
        abbreviate=abbreviate,
        has_story=is_built_in(station) and story_of(station.id) is not None,
        **context,
    )
