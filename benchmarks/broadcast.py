"""A lever command, stored and shown on 200 screens, against a bare broadcast of the same message."""

import asyncio
from itertools import cycle
from time import perf_counter

from benchmarks.figure import Figure
from benchmarks.screens import latencies, uncollected, watching
from benchmarks.servers import Shift, cabine, listening

SCREENS = 200
WARM_UP, RUNNING_S = 20, 35
REST_S = 0.002
STROKES = (
    {"do": "lever", "id": "3", "sense": "even", "notch": "A"},
    {"do": "lever", "id": "3", "notch": "neutral"},
)


async def _times_ms(shift: Shift, bare_port: int) -> tuple[list[float], list[float]]:
    urls = [shift.socket_url("signaller"), *[shift.socket_url("observer")] * (SCREENS - 1)]
    ours: list[float] = []
    theirs: list[float] = []
    async with watching(urls) as screens, watching([f"ws://127.0.0.1:{bare_port}/"] * SCREENS) as clients:
        # Turn about, so that whatever else the machine does slows both alike.
        strokes, until_s = cycle(STROKES), perf_counter() + RUNNING_S
        while perf_counter() < until_s or len(ours) < 2 * WARM_UP:
            ours.append(await screens.time_ms(next(strokes)))
            await asyncio.sleep(REST_S)
            theirs.append(await clients.time_ms(screens.last_change))
            await asyncio.sleep(REST_S)
    return ours[WARM_UP:], theirs[WARM_UP:]


def measure() -> list[Figure]:
    with cabine() as server, listening("benchmarks.bare") as bare_port, uncollected():
        ours, theirs = asyncio.run(_times_ms(server.new_shift("paris-nord-1"), bare_port))
    return latencies(f"A lever command on {SCREENS} screens", ours, theirs, "a bare broadcast", most=2)
