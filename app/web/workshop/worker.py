"""A job's own process. It reads a line of options and then a file, and writes events.

Each event is one of `{"progress"}`, `{"result"}` and `{"failure"}`.
"""

import json
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from app.kernel.errors import InputError
from app.words import explain

_LOWEST_PRIORITY = 19


def event(**content: object) -> bytes:
    return f"data: {json.dumps(content)}\n\n".encode()


def _tell(**content: object) -> None:
    sys.stdout.buffer.write(event(**content))
    sys.stdout.buffer.flush()


def tell_progress(text: str, done: int, total: int) -> None:
    _tell(progress={"text": text, "done": done, "total": total})


def work(job: Callable[[bytes, dict[str, str]], object]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's, which then ends its jobs
    if sys.platform != "win32":
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # end quietly if the server has gone
        with suppress(OSError):
            os.nice(_LOWEST_PRIORITY)
    options = json.loads(sys.stdin.buffer.readline())
    try:
        _tell(result=job(sys.stdin.buffer.read(), options))
    except InputError as error:
        _tell(
            failure={"code": error.code, "message": explain(error, options["language"]), "line": error.line}
        )
