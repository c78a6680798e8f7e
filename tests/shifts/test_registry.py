"""Shifts coming into memory and leaving it."""

import asyncio
import json
import zlib

import pytest
from sqlalchemy import select, update

from app.frames.frame import Collar
from app.shifts.commands import Advance
from app.shifts.errors import ConflictError, CrashError, TooManyError
from app.shifts.storage import tables


async def until_empty(shifts):
    while len(shifts):
        await asyncio.sleep(0.01)


async def change(shifts, statement):
    await shifts.database.write(lambda connection: connection.execute(statement))


@pytest.mark.parametrize("paused", [True, False])
def test_a_shift_that_is_left_leaves_memory_and_comes_back_as_it_was(registry, paused):
    async def scenario(shifts, start, instructor):
        shift_id = await start(paused)
        async with shifts.using(shift_id) as shift:
            await shift.submit(instructor, Collar(id="1"))
        await until_empty(shifts)
        assert (await shifts.station_of(shift_id)).id == "school"
        assert len(shifts) == 0
        async with shifts.using(shift_id) as again:
            assert again is not shift
            assert again.paused == paused
            assert list((await again.state(instructor))["collars"]) == ["1"]

    registry(scenario, idle_paused_s=0.01 if paused else 60, idle_running_s=60 if paused else 0.01)


def test_a_shift_in_use_stays_while_an_idle_one_goes(registry):
    async def scenario(shifts, start, _):
        async with shifts.using(await start(paused=False)) as used:
            await start(paused=False)
            while len(shifts) > 1:
                await asyncio.sleep(0.01)
            async with shifts.using(used.id) as again:
                assert again is used

    registry(scenario, idle_running_s=0.01)


def test_people_who_return_together_share_one_writer(registry):
    async def scenario(shifts, start, instructor):
        shift_id = await start()
        await shifts.close()

        async def step():
            async with shifts.using(shift_id) as shift:
                return (await shift.submit(instructor, Advance(seconds=0))).seq

        assert sorted(await asyncio.gather(*(step() for _ in range(10)))) == list(range(1, 11))

    registry(scenario)


def test_a_full_server_puts_away_an_unused_shift_and_refuses_only_when_all_are_in_use(registry):
    async def scenario(shifts, start, _):
        ids = [await start() for _ in range(4)]
        assert len(shifts) == 2
        async with shifts.using(ids[0]), shifts.using(ids[1]):
            with pytest.raises(TooManyError, match="too_many_shifts"):
                await start()

    registry(scenario, shifts_in_memory=2)


def test_a_shift_from_a_later_release_or_a_damaged_one_is_refused_clearly(registry):
    async def scenario(shifts, start, _):
        later, damaged = await start(), await start()
        await shifts.close()
        await change(shifts, update(tables.shifts).where(tables.shifts.c.id == later).values(format=99))
        await change(shifts, update(tables.snapshots).values(simulation=b"torn"))
        for shift_id, error, code in (
            (later, ConflictError, "newer_format"),
            (damaged, CrashError, "damaged"),
        ):
            with pytest.raises(error, match=code):
                async with shifts.using(shift_id):
                    pass

    registry(scenario)


def test_a_release_that_sees_things_differently_corrects_the_present_and_keeps_the_past(registry):
    async def scenario(shifts, start, instructor):
        async with shifts.using(shift_id := await start()) as shift:
            start_ms = (await shift.state(instructor))["time_ms"]
            await shift.submit(instructor, Advance(seconds=1))
        await shifts.close()
        packed = await shifts.database.read(
            lambda connection: connection.scalar(select(tables.snapshots.c.view))
        )
        older = json.loads(zlib.decompress(packed)) | {"collars": {"1": {"note": "as recorded"}}}
        await change(shifts, update(tables.snapshots).values(view=zlib.compress(json.dumps(older).encode())))

        async with shifts.using(shift_id) as shift:
            assert (await shift.state(instructor))["collars"] == {}
            assert (await shift.state(instructor, start_ms))["collars"] == older["collars"]

    registry(scenario)
