"""The JSON API and the WebSocket. Their routes are public for ever: add to them, and never rename one."""

from app.web.api import classes, people, shifts, stations, stream

ROUTERS = (stations.router, shifts.router, people.router, classes.router, stream.router)
