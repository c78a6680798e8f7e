"""Other sites' pages, and the headers that protect ours."""

import pytest
from websockets.exceptions import InvalidStatus

from app.web.edge.rendering import STATIC_FOLDER


@pytest.mark.parametrize("origin", ["http://elsewhere.example", "http://127.0.0.1:1", "null"])
def test_another_sites_page_can_neither_post_nor_connect(server, origin):
    shift, headers = server.new_shift(), {"Origin": origin}
    assert server.http.post("/shifts", data={"exercise": "school/"}, headers=headers).status_code == 403
    assert (
        server.http.post("/api/shifts", json={"station": "school"}, headers=headers).json()["code"]
        == "foreign_origin"
    )
    with pytest.raises(InvalidStatus, match="403"), shift.watch(origin=origin):
        pass


def test_our_own_pages_can(server):
    shift = server.new_shift()
    assert (
        server.http.post("/shifts", data={"exercise": "school/"}, headers={"Origin": server.url}).status_code
        == 303
    )
    with shift.watch(origin=server.url) as screen:
        assert screen.you["role"] == "instructor"


@pytest.mark.parametrize(
    "path", ["/", "/docs", "/join", "/nowhere", "/openapi.json", "/static/css/theme.css"]
)
def test_every_response_is_compressed_and_has_the_strict_policy(server, path):
    headers = server.http.get(path).headers
    assert headers["content-encoding"] == "gzip"
    assert headers["content-security-policy"].startswith(
        "default-src 'none'; script-src 'self'; style-src 'self';"
    )
    assert (headers["referrer-policy"], headers["x-content-type-options"]) == ("same-origin", "nosniff")


def test_nothing_with_a_token_in_it_may_be_cached(server):
    assert server.new_shift().request("GET", "links").headers["cache-control"] == "no-store"


def test_a_static_file_is_checked_again_at_each_load_and_nothing_beside_them_is_served(server):
    address = "/static/js/words.js"
    first, plain = (
        server.http.get(address, headers={"Accept-Encoding": way}) for way in ("gzip", "identity")
    )
    assert first.content == plain.content == (STATIC_FOLDER / "js" / "words.js").read_bytes()
    assert "content-encoding" not in plain.headers
    assert (first.headers["content-type"], first.headers["cache-control"]) == (
        "text/javascript; charset=utf-8",
        "no-cache",
    )
    for etag, status in ((first.headers["etag"], 304), ('"an older one"', 200)):
        assert server.http.get(address, headers={"If-None-Match": etag}).status_code == status
    for other in ("js", "js/nothing.js", "%2e%2e/__init__.py"):
        assert server.http.get(f"/static/{other}").status_code == 404
