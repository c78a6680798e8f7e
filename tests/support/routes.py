"""The server's HTTP routes, pages included."""

from fastapi.routing import APIRoute, APIWebSocketRoute

from app.web.application import ROUTERS


def every_route(routers=ROUTERS):
    """Each as its method and its pattern."""
    for router in routers:
        for route in router.routes:
            if isinstance(route, APIRoute):
                yield from ((method, route.path) for method in route.methods - {"HEAD"})
            elif not isinstance(route, APIWebSocketRoute):
                yield from (
                    (method, router.prefix + path) for method, path in every_route([route.original_router])
                )
