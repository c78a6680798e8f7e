"""The workshop's tools. Each page leads to the others."""

from typing import Any

from fastapi import Request, Response

from app.web.edge.rendering import render

# With the command that does the same in a terminal.
TOOLS = {
    "station": "cabine routes FILE",
    "import": "cabine import FILE --output STATION_FILE",
    "verify": "cabine verify STATION",
    "locking": "cabine locking FILE",
}


def render_page(request: Request, name: str, **context: Any) -> Response:
    return render(request, f"workshop/{name}.html", tools=TOOLS, **context)
