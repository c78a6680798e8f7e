"""What several pages share."""

import json
from dataclasses import dataclass
from functools import lru_cache

import segno
from fastapi import Request, Response
from fastapi.responses import RedirectResponse

from app.layout.station import Station
from app.shifts.errors import NotFoundError
from app.shifts.roster import Link
from app.web.edge.access import shifts_of
from app.web.edge.addresses import link_url
from app.web.edge.errors import is_htmx

_CACHED_CODES = 256


@dataclass(frozen=True, slots=True)
class Invitation:
    link: Link
    code: str | None  # none once revoked, like the URL
    url: str | None

    @property
    def qr_code(self) -> str:
        return _qr_code(self.url) if self.url else ""


def invitation(request: Request, path: str, link: Link, instructor_token: str) -> Invitation:
    return Invitation(link, link.token(instructor_token), link_url(request, path, link, instructor_token))


async def station_of_shift(request: Request, shift_id: str) -> Station:
    station = await shifts_of(request).station_of(shift_id)
    if station is None:
        raise NotFoundError("unknown_shift")
    return station


def take_seat(request: Request, path: str, token: str, **remembered: str) -> Response:
    """Sends the browser to its new seat. `pages/seats.js` adds it to the recent shifts on the way."""
    address = f"{path}#token={token}"
    if not is_htmx(request):
        return RedirectResponse(address, 303)
    return Response(
        status_code=204, headers={"HX-Trigger": json.dumps({"seated": remembered | {"address": address}})}
    )


@lru_cache(_CACHED_CODES)
def _qr_code(url: str) -> str:
    code = segno.make(url, error="l", micro=False)
    return code.svg_inline(omitsize=True, svgclass=None, lineclass=None, dark="#000", light="#fff")
