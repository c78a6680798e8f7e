"""Long work, done in other processes so that it never stalls a shift. `worker.py` is their end of it.

A job lives as long as its response, a stream of server-sent events. To abandon it, drop the connection.
"""

import asyncio
import json
import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from pathlib import Path

from fastapi import Request, Response
from fastapi.responses import JSONResponse
from starlette.types import Receive, Scope, Send

import app
from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES
from app.shifts.errors import ShiftError, TooManyError
from app.web.edge.bodies import read_body
from app.web.edge.errors import failure_of
from app.web.edge.rendering import language_of
from app.web.workshop.worker import event

MAX_RUNNING = 2
MAX_JOBS = 60  # running and waiting: more than a class that asks all at once
MAX_JOB_S = 180

_CHUNK_BYTES = 65_536
_HEADERS = [(b"content-type", b"text/event-stream")]  # a type that proxies and gzip pass on at once


class Jobs:
    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(MAX_RUNNING)
        self._in_hand = 0

    @property
    def is_busy(self) -> bool:
        return self._turns.locked()

    def check_room(self) -> None:
        if self._in_hand >= MAX_JOBS:
            raise TooManyError("workshop_busy", limit=MAX_JOBS)

    @asynccontextmanager
    async def process(self, module: str) -> AsyncIterator[asyncio.subprocess.Process]:
        """Waits for a turn. The process does not outlive the block."""
        self.check_room()
        self._in_hand += 1
        try:
            async with self._turns:
                process = await _spawn(module)
                try:
                    yield process
                finally:
                    with suppress(ProcessLookupError):
                        process.kill()
                    await process.communicate()
        finally:
            self._in_hand -= 1


async def start_job(
    request: Request, module: str, limit: int = MAX_FILE_BYTES, /, **options: str
) -> Response:
    """Hands the request's body to `python -m module`. What is refused at once is answered in JSON."""
    return await _start(request.app.state.workshop_jobs, request, module, limit, options)


async def start_open_job(request: Request, module: str, /, **options: str) -> Response:
    """For work that needs no passphrase. It waits in a queue of its own, and so keeps no instructor out."""
    return await _start(request.app.state.open_jobs, request, module, 0, options)


async def _start(jobs: Jobs, request: Request, module: str, limit: int, options: dict[str, str]) -> Response:
    language = language_of(request)
    try:
        body = await read_body(request, limit)
        jobs.check_room()
    except ShiftError as error:
        failure = failure_of(error, language)
        return JSONResponse(failure.body(), failure.status)
    order = json.dumps(options | {"language": language}).encode() + b"\n" + body
    return _JobResponse(jobs, module, order, language)


class _JobResponse(Response):
    def __init__(self, jobs: Jobs, module: str, order: bytes, language: str):
        super().__init__()
        self._jobs = jobs
        self._module = module
        self._order = order
        self._language = language

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await send({"type": "http.response.start", "status": 200, "headers": list(_HEADERS)})
        async with asyncio.TaskGroup() as tasks:
            work = tasks.create_task(self._work(send))
            # The body has been read, so the next message says that the response, or its reader, is done.
            await receive()
            work.cancel()

    async def _work(self, send: Send) -> None:
        async def relay(data: bytes, more: bool = True) -> None:
            await send({"type": "http.response.body", "body": data, "more_body": more})

        ending = b""
        try:
            if self._jobs.is_busy:
                await relay(event(waiting=True))
            async with self._jobs.process(self._module) as process, asyncio.timeout(MAX_JOB_S):
                assert process.stdin
                assert process.stdout
                process.stdin.write(self._order)
                process.stdin.close()
                while chunk := await process.stdout.read(_CHUNK_BYTES):
                    await relay(chunk)
                if status := await process.wait():
                    raise ChildProcessError(status)
        except TimeoutError:
            ending = self._failure(InputError("workshop_too_slow", limit=MAX_JOB_S))
        except (OSError, ShiftError) as error:
            ending = self._failure(error)
        await relay(ending, more=False)

    def _failure(self, error: Exception) -> bytes:
        """Starts on a fresh line, in case the worker was cut off in the middle of one."""
        return b"\n\n" + event(failure=failure_of(error, self._language).body())


async def _spawn(module: str) -> asyncio.subprocess.Process:
    # -P and the path make the worker import this very package, and not an `app` in the current folder.
    paths = [str(Path(app.__file__).parent.parent), *filter(None, [os.environ.get("PYTHONPATH")])]
    return await asyncio.create_subprocess_exec(
        *(sys.executable, "-P", "-m", module),
        stdin=asyncio.subprocess.PIPE,
        stdout=asyncio.subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
    )
