"""A shift against the wall clock, and by `advance`."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor

from app.shifts.limits import MAX_ADVANCE_S


def rows_until(shift, time_ms):
    return [row for row in csv.DictReader(io.StringIO(shift.log())) if int(row["time_ms"]) <= time_ms]


def busy_shift(server):
    shift = server.new_shift("paris-nord-1", exercise="peak-hour", seed=7, robot=True)
    start_ms = shift.state()["time_ms"]
    shift.do("fault", kind="section_flickering", id="z7", at_ms=start_ms + 500)
    return shift, start_ms


def test_the_log_is_the_same_at_1x_at_60x_and_by_advance(server):
    (slow, start_ms), (fast, _), (stepped, _) = (busy_shift(server) for _ in range(3))
    short_ms, long_ms = start_ms + 3_000, start_ms + 180_000
    slow.do("clock", paused=False)
    fast.do("clock", paused=False, speed=60)
    for seconds in (0.25, 0, 2.75, 100, 77):
        stepped.do("advance", seconds=seconds)
    for shift, until_ms in ((slow, short_ms), (fast, long_ms)):
        with shift.watch("observer") as screen:
            screen.until(lambda state, until_ms=until_ms: state["time_ms"] >= until_ms)
        shift.do("clock", paused=True)

    assert any(int(row["time_ms"]) > start_ms for row in rows_until(slow, short_ms))
    assert rows_until(slow, short_ms) == rows_until(stepped, short_ms)
    assert {"lever_moved", "train_started"} <= {row["kind"] for row in rows_until(fast, long_ms)}
    assert rows_until(fast, long_ms) == rows_until(stepped, long_ms)


def test_advance_moves_a_paused_clock_by_exactly_that_much(server):
    shift = server.new_shift()
    start_ms = shift.state()["time_ms"]
    seq = shift.do("advance", seconds=1.5)
    assert (shift.state()["time_ms"], shift.state()["seq"]) == (start_ms + 1500, seq)
    shift.do("advance", seconds=MAX_ADVANCE_S)
    assert shift.state()["time_ms"] == start_ms + 1500 + MAX_ADVANCE_S * 1000


def test_a_running_shift_cannot_be_advanced(server):
    answer = server.new_shift(paused=False).send("advance", seconds=5)
    assert (answer.status_code, answer.json()["code"], answer.json()["blockers"]) == (409, "not_paused", [])


def test_a_shift_runs_with_nobody_connected_and_stands_still_when_paused(server):
    shift = server.new_shift(paused=False, speed=60)
    assert shift.state()["shift"]["clock"] == {"paused": False, "speed": 60}
    assert shift.state()["time_ms"] < shift.state()["time_ms"]
    shift.do("clock", paused=True)
    assert shift.state() == shift.state()
    assert shift.state()["shift"]["clock"] == {"paused": True, "speed": 60}


def test_a_long_advance_lets_other_shifts_and_its_own_readers_in(server):
    long, other = server.new_shift("paris-nord-1", exercise="peak-hour", robot=True), server.new_shift()
    start_ms = long.state()["time_ms"]
    seen_ms = set()
    with ThreadPoolExecutor(1) as thread:
        advancing = thread.submit(long.do, "advance", seconds=1200)
        while not advancing.done():
            other.do("collar", id="1")
            seen_ms.add(long.state()["time_ms"])
        advancing.result()
    assert len(seen_ms - {start_ms, start_ms + 1_200_000}) >= 2


def test_a_silent_shift_still_ticks(server):
    with server.new_shift(paused=False).watch() as screen:
        before_ms = screen.state["time_ms"]
        tick = screen.receive()
    assert tick["type"] == "tick"
    assert tick["time_ms"] > before_ms
