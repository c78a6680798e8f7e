"""A shift that is left costs nothing."""

import asyncio
import gc
import weakref

from app.frames.frame import Collar


def test_nothing_holds_on_to_a_shift_that_was_put_away_and_it_still_knows_its_refs(registry):
    async def scenario(shifts, start, instructor):
        async def collar(shift_id, lever):
            async with shifts.using(shift_id) as shift, shift.watched_by(instructor):
                entry = await shift.submit(instructor, Collar(id=lever), ref="once")
                return entry, weakref.ref(shift._writer.recorder.simulation)

        shift_id = await start(paused=False)
        first, simulation = await collar(shift_id, "1")
        while len(shifts) or shifts._moving:
            await asyncio.sleep(0.01)
        gc.collect()
        assert simulation() is None
        again, _ = await collar(shift_id, "2")
        assert again == first

    registry(scenario, idle_running_s=0.01)
