"""The JSON API. Its routes are public for ever: add to them, and never rename one."""

from app.web.api import classes, people, shifts, stations

ROUTERS = (stations.router, shifts.router, people.router, classes.router)
