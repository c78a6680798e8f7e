"""`cabine serve`: listen, say where, and run until stopped."""

import errno
import gc
import socket
import sys
from contextlib import suppress
from dataclasses import replace
from ipaddress import ip_address

import uvicorn

from app.kernel.errors import InputError
from app.shifts.limits import MAX_UPLOAD_BYTES, Limits
from app.shifts.tokens import new_code
from app.web.application import create_app
from app.web.edge.addresses import network_addresses
from app.web.logs import start_logging
from app.web.options import Options
from app.words import say

_SHUTDOWN_S = 5  # for requests under way; the shifts are put away after it, however long that takes
_KEEP_ALIVE_S = 75
_THREAD_TURN_S = 0.001


def serve(host: str, port: int, options: Options) -> None:
    """Raises `InputError` if the address, the passphrase or the database cannot be used."""
    start_logging(options.log_level)
    language = options.language
    with _listen(host, port) as listener:
        bound, port = listener.getsockname()[:2]
        everywhere = ip_address(bound).is_unspecified
        others = [_origin(address, port) for address in network_addresses()] if everywhere else []
        is_private = ip_address(bound).is_loopback and not options.host_names  # a name means a proxy
        made_up = None if is_private or options.passphrase else new_code().lower()
        app = create_app(
            replace(
                options,
                passphrase=options.passphrase or made_up,
                host_names=(*options.host_names, host),
                network_origin=next(iter(others), None),
            )
        )
        config = uvicorn.Config(
            app,
            log_config=None,
            access_log=False,
            server_header=False,
            ws_max_size=MAX_UPLOAD_BYTES,
            ws_per_message_deflate=False,  # it would compress each change once for every screen
            timeout_keep_alive=_KEEP_ALIVE_S,
            timeout_graceful_shutdown=_SHUTDOWN_S,
        )
        here = _origin("localhost" if everywhere else host, port)
        lines = [say("server.open", language, {"url": here})]
        lines += [say("server.open_elsewhere", language, {"url": origin}) for origin in others]
        if is_private:
            lines.append(say("server.only_here", language))
        if made_up:
            lines.append(say("server.passphrase", language, {"passphrase": made_up}))
        print(*lines, say("server.stop", language), sep="\n", flush=True)
        _tune_interpreter()
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])


def _tune_interpreter() -> None:
    # What is loaded by now stays for good, and looking through it for garbage would pause every shift.
    gc.freeze()
    # A commit needs the interpreter several times, and by default waits 5 ms for it each time.
    sys.setswitchinterval(_THREAD_TURN_S)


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
