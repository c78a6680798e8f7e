"""Making an exercise in the browser, and getting one as a file."""

from app.web.exercises import api, pages

ROUTERS = (api.router, pages.router)
