"""One writer: commands in one instant, and what happens when the database or the simulation fails."""

import asyncio
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest

from app.frames.frame import Collar, MoveLever
from app.shifts.commands import Advance, SetClock
from app.shifts.errors import CrashError, StorageError


def test_of_conflicting_requests_in_one_instant_exactly_one_wins(server):
    levers = ["1", "2", "3", "4"]
    for _ in range(5):
        shift, together = server.new_shift(), Barrier(len(levers))

        def pull(lever, shift=shift, together=together):
            together.wait()
            return shift.send("lever", "signaller", id=lever, sense="even", notch="A").status_code

        with ThreadPoolExecutor(len(levers)) as threads:
            statuses = list(threads.map(pull, levers))
        assert sorted(statuses) == [200, 409, 409, 409]
        pulled = [id for id, lever in shift.state()["levers"].items() if lever["sense"]]
        assert pulled == [levers[statuses.index(200)]]


def test_the_same_ref_sent_several_times_at_once_is_applied_once(server):
    shift = server.new_shift()
    start_ms = shift.state()["time_ms"]
    with ThreadPoolExecutor(4) as threads:
        seqs = set(threads.map(lambda _: shift.do("advance", seconds=5, ref="step"), range(4)))
    assert len(seqs) == 1
    assert shift.state()["time_ms"] == start_ms + 5000


def test_a_storage_failure_pauses_the_shift_and_acknowledges_nothing(server):
    shift, other = server.new_shift(paused=False), server.new_shift()
    shift.do("lever", id="1", sense="even", notch="A")
    with (
        closing(sqlite3.connect(server.database, timeout=30)) as database,
        shift.watch("signaller") as screen,
    ):
        database.execute(
            f"CREATE TRIGGER broken BEFORE INSERT ON entries WHEN NEW.shift_id = '{shift.id}' "
            "BEGIN SELECT RAISE(ABORT, 'database or disk is full'); END"
        )
        reply = screen.send("lever", id="5", sense="even", notch="A", ref="five")
        assert (reply["status"], reply["code"]) == (503, "storage")
        assert screen.state["shift"]["trouble"] == {"code": "storage"}
        assert screen.state["shift"]["clock"]["paused"]
        assert shift.send("clock", paused=False).status_code == 503
        assert shift.state()["levers"]["5"]["notch"] == "neutral"
        other.do("collar", id="1")

        database.execute("DROP TRIGGER broken")
        assert screen.send("lever", id="6", sense="even", notch="A", ref="five")["status"] == 200
        assert screen.state["shift"]["clock"]["paused"]
        state = screen.catch_up(shift.do("clock", paused=False))
    assert "trouble" not in state["shift"]
    assert [id for id, lever in state["levers"].items() if lever["sense"]] == ["1", "6"]


def test_a_shift_that_throws_goes_back_to_what_was_stored_and_harms_no_other(registry, monkeypatch):
    async def scenario(shifts, start, instructor):
        async with shifts.using(await start(paused=False)) as shift, shifts.using(await start()) as other:
            await shift.submit(instructor, Collar(id="7"))
            simulation = shift._writer.recorder.simulation
            execute = simulation.execute

            def throw_half_way(command, by):
                execute(command, by)
                raise ZeroDivisionError

            monkeypatch.setattr(simulation, "execute", throw_half_way)
            with pytest.raises(CrashError):
                await shift.submit(instructor, MoveLever(id="1", sense="even", notch="A"))
            state = await shift.state(instructor)
            assert (state["shift"]["trouble"], shift.paused) == ({"code": "internal"}, True)
            await other.submit(instructor, Advance(seconds=1))

            await shift.submit(instructor, SetClock(paused=False))
            assert (
                await shift.submit(instructor, MoveLever(id="2", sense="even", notch="A"))
            ).refusal is None
            assert list((await shift.state(instructor))["collars"]) == ["7"]

    registry(scenario)


def test_a_timer_that_throws_pauses_its_own_shift_and_no_other(registry, monkeypatch):
    async def scenario(shifts, start, instructor):
        async with shifts.using(await start(False)) as shift, shifts.using(await start(False)) as other:
            for each in (shift, other):
                await each.submit(instructor, SetClock(speed=60))
            monkeypatch.setattr(shift._writer.recorder.simulation, "run_until", lambda _: 1 / 0)
            while not shift.in_trouble:
                await asyncio.sleep(0.01)
            seq = other.seq
            while other.seq == seq:
                await asyncio.sleep(0.01)
            assert (shift.paused, other.paused, other.in_trouble) == (True, False, False)

    registry(scenario)


def test_a_command_that_fails_as_its_shift_is_put_away_leaves_no_trace(registry):
    async def scenario(shifts, start, instructor):
        def throw_half_way(recorder):
            recorder.execute(Collar(id="1"), "")
            raise ZeroDivisionError

        async with shifts.using(shift_id := await start()) as shift:
            await shift.submit(instructor, Collar(id="2"))
            writer = shift._writer
            closed, failed = await asyncio.gather(
                writer.close(), writer.write(throw_half_way), return_exceptions=True
            )
            assert (closed, type(failed)) == (None, CrashError)
        assert list((await shifts.open_recorder(shift_id)).view["collars"]) == ["2"]

    registry(scenario)


def test_a_writer_that_has_been_replaced_is_shut_out(registry):
    async def scenario(shifts, start, instructor):
        shift_id = await start()
        rival = type(shifts)(shifts.database, shifts.limits)
        async with shifts.using(shift_id) as old, rival.using(shift_id) as new:
            await new.submit(instructor, Collar(id="1"))
            with pytest.raises(StorageError, match="another_writer"):
                await old.submit(instructor, Collar(id="2"))
            assert list((await new.state(instructor))["collars"]) == ["1"]
        await rival.close()

    registry(scenario)


def test_a_caller_that_goes_away_leaves_no_command_half_made(registry):
    async def scenario(shifts, start, instructor):
        async with shifts.using(await start()) as shift:
            for turns in range(8):
                sending = asyncio.create_task(shift.submit(instructor, Collar(id="1", on=turns % 2 == 0)))
                for _ in range(turns):
                    await asyncio.sleep(0)
                sending.cancel()
            await shift.submit(instructor, Collar(id="2"))
            assert "trouble" not in (await shift.state(instructor))["shift"]

    registry(scenario)
