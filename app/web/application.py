"""The one place that wires the database, the shifts and the routes together."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware

from app.shifts.classes import Classes
from app.shifts.debriefing.debriefs import Debriefs
from app.shifts.past.archive import Archive
from app.shifts.registry import Shifts
from app.shifts.storage.database import Database
from app.web import api, debrief, desk, exercises, pages, panel, past
from app.web.api.description import describe
from app.web.edge import metrics
from app.web.edge.errors import handle_failures
from app.web.edge.gate import Gate
from app.web.edge.guard import Guard
from app.web.edge.static import static_route
from app.web.options import Options
from app.web.workshop import pages as workshop

ROUTERS = (
    *api.ROUTERS,
    *past.ROUTERS,
    metrics.router,
    panel.router,
    desk.router,
    *pages.ROUTERS,
    *debrief.ROUTERS,
    *exercises.ROUTERS,
    workshop.router,
)
_GZIP_LEVEL = 5


def create_app(options: Options) -> FastAPI:
    """Raises `InputError` for a passphrase or a database that cannot be used."""
    database = Database(options.database_url)
    gate = Gate(options, database.salt())
    shifts = Shifts(database, options.limits)
    debriefs = Debriefs(database, shifts.limits)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        yield
        await shifts.close()
        debriefs.close()
        database.close()

    # FastAPI's own documentation pages load their scripts from a CDN.
    app = FastAPI(title="Cabine", lifespan=lifespan, docs_url=None, redoc_url=None)
    app.state.shifts = shifts
    app.state.classes = Classes(shifts)
    app.state.debriefs = debriefs
    app.state.archive = Archive(shifts, gate.key)
    app.state.gate = gate
    app.state.metrics = metrics.Metrics(shifts)
    app.state.network_origin = options.network_origin
    app.router.routes.append(static_route())  # first, since routes are tried in turn and it is asked most
    for router in ROUTERS:
        app.include_router(router)
    describe(app)
    handle_failures(app)
    app.add_middleware(GZipMiddleware, compresslevel=_GZIP_LEVEL)
    app.add_middleware(Guard, host_names=options.host_names)
    app.add_middleware(metrics.Meter, metrics=app.state.metrics)
    return app
