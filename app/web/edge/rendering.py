"""Turns a template into a page, in the reader's language."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from starlette.requests import HTTPConnection, Request
from starlette.responses import HTMLResponse

from app.web.edge.gate import COOKIE, gate_of
from app.words import LANGUAGES, say, sentences

STATIC_FOLDER = Path(__file__).parents[2] / "static"
TEMPLATES_FOLDER = STATIC_FOLDER.with_name("templates")
LANGUAGE_COOKIE = "cabine_language"
LANGUAGE_COOKIE_S = 365 * 86_400
_SERVER_ONLY_WORDS = (
    "problem.",
    "cli.",
    "pages.",
    "debrief.",
    "server.error.",
    "help.",
    "locking.",
    "verify.",
)


def _dialect(context: Context) -> str:
    """A page about one station speaks as its frame does."""
    return getattr(context.get("station"), "frame", "")


@pass_context
def _say(context: Context, key: str, /, **facts: object) -> str:
    return say(key, context["language"], facts, _dialect(context))


@pass_context
def _browser_sentences(context: Context, language: str) -> dict[str, str]:
    known = sentences(language, _dialect(context))
    return {key: text for key, text in known.items() if not key.startswith(_SERVER_ONLY_WORDS)}


templates = Environment(
    loader=FileSystemLoader(TEMPLATES_FOLDER),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
templates.globals.update(say=_say, browser_sentences=_browser_sentences, languages=LANGUAGES)
templates.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}


def _accepted_languages(header: str) -> list[str]:
    """The languages of an Accept-Language header, the most wanted first."""
    weighted: list[tuple[float, str]] = []
    for entry in header.lower().replace(" ", "").split(","):
        tag, _, weight = entry.partition(";q=")
        try:
            weighted.append((float(weight or 1), tag.partition("-")[0]))
        except ValueError:
            continue
    return [language for weight, language in sorted(weighted, key=lambda pair: -pair[0]) if weight > 0]


def language_of(connection: HTTPConnection) -> str:
    """`?lang=` if given, else the reader's last choice, else what their browser asks for."""
    wishes = [
        connection.query_params.get("lang"),
        connection.cookies.get(LANGUAGE_COOKIE),
        *_accepted_languages(connection.headers.get("accept-language", "")),
    ]
    return next((wish for wish in wishes if wish in LANGUAGES), None) or LANGUAGES[0]


def render(request: Request, template: str, *, status_code: int = 200, **context: Any) -> HTMLResponse:
    """Templates also get `request`, `language`, `gate` and `say(key, **facts)`."""
    gate = (
        "shut" if not gate_of(request).knows(request) else "unlocked" if COOKIE in request.cookies else "open"
    )
    language = language_of(request)
    page = templates.get_template(template).render(request=request, language=language, gate=gate, **context)
    headers = {"Content-Language": language, "Vary": "Accept-Language, Cookie"}
    response = HTMLResponse(page, status_code, headers)
    if request.query_params.get("lang") == language:
        response.set_cookie(LANGUAGE_COOKIE, language, max_age=LANGUAGE_COOKIE_S, httponly=True)
    return response
