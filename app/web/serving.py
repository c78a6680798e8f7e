"""`cabine serve`: listen, say where, and run until stopped."""

import errno
import gc
import socket
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from ipaddress import ip_address

import ifaddr

from app.kernel.errors import InputError
from app.shifts.limits import MAX_UPLOAD_BYTES, Limits
from app.shifts.tokens import new_code
from app.web.logs import start_logging
from app.web.options import Options
from app.words import say

_SHUTDOWN_S = 5  # for requests under way; the shifts are put away after it, however long that takes
_KEEP_ALIVE_S = 75
_THREAD_TURN_S = 0.001


def serve(host: str, port: int, options: Options) -> None:
    """Raises `InputError` if the address, the passphrase or the database cannot be used."""
    start_logging(options.log_level)
    with _listen(host, port) as listener:
        with _loading():
            # Imported only now, so that a port in use is told at once.
            import uvicorn

            from app.web.application import create_app

            options, greeting = _settle(host, listener, options)
            config = uvicorn.Config(
                create_app(options),
                log_config=None,
                access_log=False,
                server_header=False,
                ws_max_size=MAX_UPLOAD_BYTES,
                ws_per_message_deflate=False,  # it would compress each change once for every screen
                timeout_keep_alive=_KEEP_ALIVE_S,
                timeout_graceful_shutdown=_SHUTDOWN_S,
            )
        # A commit needs the interpreter several times, and by default waits 5 ms for it each time.
        sys.setswitchinterval(_THREAD_TURN_S)
        with suppress(KeyboardInterrupt):
            print(*greeting, sep="\n", flush=True)
            uvicorn.Server(config).run([listener])


@contextmanager
def _loading() -> Iterator[None]:
    """What is loaded stays for good. Looking through it for garbage would slow the start, and every shift."""
    gc.disable()
    try:
        yield
        gc.freeze()
    finally:
        gc.enable()


def _settle(host: str, listener: socket.socket, options: Options) -> tuple[Options, list[str]]:
    """The options, completed from where the server listens, and the lines that tell its keeper of them."""
    language = options.language
    bound, port = listener.getsockname()[:2]
    everywhere = ip_address(bound).is_unspecified
    others = [_origin(address, port) for address in _network_addresses()] if everywhere else []
    lines = [say("server.open", language, {"url": _origin("localhost" if everywhere else host, port)})]
    lines += [say("server.open_elsewhere", language, {"url": origin}) for origin in others]
    if ip_address(bound).is_loopback and not options.host_names:  # a name means a proxy
        lines.append(say("server.only_here", language))
    elif not options.passphrase:
        options = replace(options, passphrase=new_code().lower())
        lines.append(say("server.passphrase", language, {"passphrase": options.passphrase}))
    options = replace(
        options, host_names=(*options.host_names, host), network_origin=next(iter(others), None)
    )
    return options, [*lines, say("server.stop", language)]


def _network_addresses() -> list[str]:
    """This machine's IPv4 addresses that others on its network can use."""
    found = (ip.ip for adapter in ifaddr.get_adapters() for ip in adapter.ips if isinstance(ip.ip, str))
    return [text for text in found if not (ip_address(text).is_loopback or ip_address(text).is_link_local)]


def _listen(host: str, port: int) -> socket.socket:
    try:
        choices = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(choices, key=lambda choice: choice[0] != socket.AF_INET)
        listener = socket.create_server(address, family=family, backlog=Limits().connections)
    except UnicodeError as error:
        raise InputError("unknown_host", host=host) from error
    except OSError as error:
        if isinstance(error, socket.gaierror) or error.errno == errno.EADDRNOTAVAIL:
            raise InputError("unknown_host", host=host) from error
        if error.errno == errno.EADDRINUSE:
            raise InputError("port_in_use", port=port) from error
        raise InputError("cannot_listen", host=host, port=port, cause=error.strerror) from error
    # Connections inherit this. Without it, each small answer waits 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _origin(host: str, port: int) -> str:
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
