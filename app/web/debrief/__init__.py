"""A shift's debrief and a class's results: as pages, as JSON and as CSV."""

from app.web.debrief import api, pages

ROUTERS = (api.router, pages.router)
