"""The OpenAPI description as a page. It needs no script, so it works offline and under the strict CSP."""

import json

from fastapi import APIRouter, Request, Response

from app.shifts.entries import Json
from app.web.edge.rendering import render

_BOUNDS = ("minimum", "maximum", "maxLength", "maxItems", "default")

router = APIRouter(include_in_schema=False)


@router.get("/docs")
def reference(request: Request) -> Response:
    described = request.app.openapi()
    operations = [
        operation | {"method": method.upper(), "path": path}
        for path, methods in described["paths"].items()
        for method, operation in methods.items()
    ]
    return render(request, "pages/reference.html", api=described, operations=operations, bounds=_bounds)


def _bounds(schema: Json) -> dict[str, str]:
    facts = {name: value for part in (*schema.get("anyOf", []), schema) for name, value in part.items()}
    return {
        name: json.dumps(facts[name]).removesuffix(".0") for name in _BOUNDS if facts.get(name) is not None
    }
