"""The screens of one shift, and the time that a command takes to reach the last of them."""

import asyncio
import gc
import json
from collections import Counter
from collections.abc import AsyncIterator, Iterable, Iterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager
from statistics import median, quantiles
from time import perf_counter
from uuid import uuid4

from websockets.asyncio.client import ClientConnection, connect

from app.shifts.entries import Json
from benchmarks.figure import Figure
from benchmarks.servers import PATIENCE_S


class Screens:
    """The first of them sends the commands."""

    def __init__(self, sockets: Sequence[ClientConnection]):
        self.last_change: Json = {}
        self._sockets = sockets
        self._showing: Counter[int] = Counter()
        self._shown_at_s: dict[int, float] = {}
        self._shown = asyncio.Event()
        self._replies: asyncio.Queue[Json] = asyncio.Queue()

    async def time_ms(self, command: Json) -> float:
        """Each has a `ref`, as the panel's commands do."""
        text = json.dumps(command | {"ref": uuid4().hex})
        async with asyncio.timeout(PATIENCE_S):
            sent_at_s = perf_counter()
            await self._sockets[0].send(text)
            reply = await self._replies.get()
            if reply["status"] != 200:
                raise RuntimeError(f"{command} was answered with {reply}")
            while reply["seq"] not in self._shown_at_s:
                self._shown.clear()
                await self._shown.wait()
        return (self._shown_at_s[reply["seq"]] - sent_at_s) * 1000

    async def read(self, socket: ClientConnection) -> None:
        async for text in socket:
            message = json.loads(text)
            if message["type"] == "reply":
                self._replies.put_nowait(message)
            elif message["type"] == "change":
                self._note(message)

    def _note(self, change: Json) -> None:
        seq = change["seq"]
        self._showing[seq] += 1
        if self._showing[seq] == len(self._sockets):
            self._shown_at_s[seq], self.last_change = perf_counter(), change
            self._shown.set()


@asynccontextmanager
async def watching(urls: Iterable[str]) -> AsyncIterator[Screens]:
    async with AsyncExitStack() as stack:
        sockets = []
        for url in urls:
            opening = connect(url, proxy=None, ping_interval=None, open_timeout=PATIENCE_S)
            sockets.append(await stack.enter_async_context(opening))
            await sockets[-1].recv()  # the state
        screens = Screens(sockets)
        readers = [asyncio.create_task(screens.read(socket)) for socket in sockets]
        yield screens
    await asyncio.gather(*readers)


@contextmanager
def uncollected() -> Iterator[None]:
    """The pauses of the client's own garbage collector are not the server's."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def latencies(work: str, ours: list[float], theirs: list[float], against: str, most: float) -> list[Figure]:
    ours_99, theirs_99 = (quantiles(times_ms, n=100)[-1] for times_ms in (ours, theirs))
    return [
        Figure(f"{work}, median", "ms", median(ours), median(theirs), against),
        Figure(f"{work}, 99th percentile", "ms", ours_99, theirs_99, against, most=most),
    ]
