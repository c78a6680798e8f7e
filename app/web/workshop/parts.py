"""The parts of a page that a worker draws, since filling a template can be long work too."""

from app.web.edge.rendering import templates


def fill(part: str, language: str, **context: object) -> str:
    return templates.get_template(f"workshop/{part}.html").render(language=language, **context)
