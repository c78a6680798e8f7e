"""100 peak-hour shifts with the robot and three screens each, against one; then paused, then deserted."""

import asyncio
from collections.abc import Awaitable
from contextlib import AsyncExitStack
from dataclasses import dataclass
from random import Random
from time import perf_counter
from typing import TypeVar

from benchmarks.figure import Figure
from benchmarks.screens import Screens, latencies, uncollected, watching
from benchmarks.servers import PATIENCE_S, Server, Shift, cabine

SHIFTS = 100
ROLES = ("instructor", "observer", "observer")  # none holds a position, so the robot works them all
EARLIEST_S, LATEST_S = 60, 300  # into the hour
RUNNING_S, COMMANDS_PER_S = 25, 40
IDLE_S = 3  # in place of the minutes for which a shift that is left stays in memory
RESTING_S = 6

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class _Load:
    times_ms: list[float]
    core_percent: float
    megabytes: float


async def _core_percent(server: Server, during: Awaitable[T]) -> tuple[float, T]:
    cpu_s, began_s = server.metric("process_cpu_seconds_total"), perf_counter()
    outcome = await during
    return 100 * (server.metric("process_cpu_seconds_total") - cpu_s) / (perf_counter() - began_s), outcome


async def _set_clocks(rooms: list[tuple[Shift, Screens]], paused: bool) -> None:
    await asyncio.gather(*(screens.time_ms({"do": "clock", "paused": paused}) for _, screens in rooms))


async def _open(server: Server, count: int, stack: AsyncExitStack) -> list[tuple[Shift, Screens]]:
    """Each has its own seed and its own moment of the hour."""
    rooms = []
    for seed in range(count):
        shift = server.new_shift("paris-nord-1", exercise="peak-hour", seed=seed, robot=True, paused=True)
        shift.do("advance", seconds=Random(seed).uniform(EARLIEST_S, LATEST_S))
        rooms.append((shift, await stack.enter_async_context(watching(map(shift.socket_url, ROLES)))))
    await _set_clocks(rooms, paused=False)
    return rooms


async def _commands_ms(rooms: list[Screens]) -> list[float]:
    """A collar goes on and comes off again, which leaves the robot's work as it was."""
    chance, times_ms, until_s = Random(0), [], perf_counter() + RUNNING_S
    while perf_counter() < until_s:
        screens = chance.choice(rooms)
        for on in (True, False):
            await asyncio.sleep(chance.expovariate(COMMANDS_PER_S))
            times_ms.append(await screens.time_ms({"do": "collar", "id": "3", "on": on}))
    return times_ms


async def _load(server: Server, rooms: list[tuple[Shift, Screens]]) -> _Load:
    with uncollected():
        percent, times_ms = await _core_percent(server, _commands_ms([screens for _, screens in rooms]))
    return _Load(times_ms, percent, server.metric("process_resident_memory_bytes") / 1e6)


async def _resting_percent(server: Server) -> float:
    percent, _ = await _core_percent(server, asyncio.sleep(RESTING_S))
    return percent


async def _left_in_memory(server: Server) -> float:
    give_up_s = perf_counter() + PATIENCE_S
    while (left := server.metric("cabine_shifts_in_memory")) and perf_counter() < give_up_s:
        await asyncio.sleep(1)
    await asyncio.sleep(1)  # for their last snapshots
    return left


async def _figures(server: Server) -> list[Figure]:
    async with AsyncExitStack() as stack:
        one = await _load(server, await _open(server, 1, stack))
    async with AsyncExitStack() as stack:
        rooms = await _open(server, SHIFTS, stack)
        all_ = await _load(server, rooms)
        await _set_clocks(rooms, paused=True)
        paused = await _resting_percent(server)
        await _set_clocks(rooms[::2], paused=False)
    left = await _left_in_memory(server)
    deserted = await _resting_percent(server)
    work, core = f"{SHIFTS} shifts", "% of a core"
    return [
        Figure(f"{work}, processor", core, all_.core_percent, one.core_percent, "one", ceiling=100),
        Figure(f"{work}, memory", "MB", all_.megabytes, one.megabytes, "one", ceiling=500),
        *latencies(f"{work}, a command", all_.times_ms, one.times_ms, "one", most=3),
        Figure(f"{work}, paused and still watched", core, paused, ceiling=3),
        Figure(f"{work}, deserted", core, deserted, ceiling=1),
        Figure(f"{work}, deserted", "left in memory", left, ceiling=0),
    ]


def measure() -> list[Figure]:
    with cabine(idle_paused_s=IDLE_S, idle_running_s=IDLE_S) as server:
        return asyncio.run(_figures(server))
