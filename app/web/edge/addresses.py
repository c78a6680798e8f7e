"""The addresses that are handed to other people, and whether their machines can reach them."""

import socket
from ipaddress import ip_address

from fastapi import Request

from app.shifts.roster import Link


def machine_names() -> tuple[str, ...]:
    name = socket.gethostname()
    return name, f"{name.partition('.')[0]}.local"


def is_address(host: str) -> bool:
    try:
        ip_address(host)
    except ValueError:
        return False
    return True


def is_local(host: str) -> bool:
    if is_address(host):
        return ip_address(host).is_loopback or ip_address(host).is_unspecified
    return host == "localhost" or host.endswith(".localhost")


def origin_for_others(request: Request) -> str:
    """The instructor may have typed `localhost` although the server listens to the whole network."""
    network_origin: str | None = request.app.state.network_origin
    if network_origin and is_local(request.url.hostname or ""):
        return network_origin
    return str(request.base_url).rstrip("/")


def only_this_machine(request: Request) -> bool:
    return is_local(request.url.hostname or "") and not request.app.state.network_origin


def link_url(request: Request, path: str, link: Link, instructor_token: str) -> str | None:
    """None for a revoked link. The token is in the fragment, which no log or referrer ever holds."""
    token = link.token(instructor_token)
    return f"{origin_for_others(request)}{path}/join#token={token}" if token else None
