"""What the server tells Prometheus, and the line that it logs for each request."""

import logging
from time import perf_counter

from fastapi import APIRouter, Depends, Request, Response
from prometheus_client import (
    CONTENT_TYPE_LATEST,
    CollectorRegistry,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.shifts.registry import Shifts
from app.web.edge.gate import admit

_BUCKETS_S = (0.005, 0.02, 0.05, 0.2, 1, 5)
_METHODS = ("GET", "HEAD", "POST", "PATCH", "DELETE")

logger = logging.getLogger(__name__)
router = APIRouter(include_in_schema=False)


class Metrics:
    def __init__(self, shifts: Shifts):
        self.registry = CollectorRegistry()
        ProcessCollector(registry=self.registry)
        self.requests = self._seconds("request", "HTTP requests", "method", "route", "status")
        self.commands = self._seconds("command", "Well-formed commands, until stored", "outcome")
        for name, about, count in (
            ("shifts_in_memory", "Shifts that this node holds", lambda: len(shifts)),
            ("shifts_in_trouble", "Shifts that a failure has paused", lambda: shifts.in_trouble),
            ("screens", "Open WebSockets", lambda: shifts.connections),
        ):
            Gauge(f"cabine_{name}", about, registry=self.registry).set_function(count)

    def _seconds(self, name: str, about: str, *labels: str) -> Histogram:
        return Histogram(f"cabine_{name}_seconds", about, labels, registry=self.registry, buckets=_BUCKETS_S)


def metrics_of(connection: HTTPConnection) -> Metrics:
    metrics: Metrics = connection.app.state.metrics
    return metrics


@router.get("/metrics", dependencies=[Depends(admit)])
async def read_metrics(request: Request) -> Response:
    return Response(generate_latest(metrics_of(request).registry), media_type=CONTENT_TYPE_LATEST)


class Meter:
    """A request is known by its route's pattern, never by its address, which a visitor writes."""

    def __init__(self, app: ASGIApp, metrics: Metrics):
        self.app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        status, began_s = 500, perf_counter()

        async def send_and_note(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self.app(scope, receive, send_and_note)
        finally:
            took_s, method = perf_counter() - began_s, scope["method"]
            labels = {
                "method": method if method in _METHODS else "other",
                "route": getattr(scope.get("route"), "path", "other"),
                "status": status,
            }
            self._metrics.requests.labels(**labels).observe(took_s)
            logger.info("A request was answered", extra=labels | {"ms": round(took_s * 1000, 1)})
