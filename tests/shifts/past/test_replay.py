"""Looking back on a shift, and taking over from a moment of it."""

import sqlite3
from contextlib import closing

import pytest
from sqlalchemy import create_engine, event
from websockets.exceptions import ConnectionClosed

from app.shifts.live.recorder import SNAPSHOT_EVERY
from app.shifts.past import reels
from app.shifts.storage import journal
from app.simulation.moments import INSTRUCTOR_TABLES
from tests.support.past import exported, fork, railway, replayed, without


@pytest.fixture(scope="module")
def worked(server):
    """A shift of several snapshots, and the states that were seen as it ran."""
    shift = server.new_shift("paris-nord-1", exercise="peak-hour", robot=True)
    shift.do("random_faults", per_hour=20)
    seen = []
    while not seen or seen[-1]["instructor"]["seq"] < 2.2 * SNAPSHOT_EVERY:
        shift.do("advance", seconds=97.3)
        seen.append({who: shift.state(who) for who in ("instructor", "observer")})
    return shift, seen


def timeline(shift, who="instructor"):
    return shift.request("GET", "timeline", who).raise_for_status().json()


def test_the_state_at_a_past_moment_is_what_was_seen_live(worked):
    shift, seen = worked
    for states in seen:
        for who, state in states.items():
            assert shift.state(who, at_ms=state["time_ms"]) == state


def test_a_replay_shows_what_each_role_saw_live(worked):
    shift, seen = worked
    for states in seen[::-4]:
        for who, state in states.items():
            assert replayed(shift, state["time_ms"], who) == without(state, "seq")


def test_reels_follow_one_another_without_a_gap(worked):
    shift, _ = worked
    span = timeline(shift)
    at_ms, count = span["start_ms"], 0
    while at_ms <= span["end_ms"]:
        last_ms = shift.request("GET", "reel", params={"at_ms": at_ms}).json()["last_ms"]
        for edge_ms in (at_ms, last_ms):
            assert replayed(shift, edge_ms) == without(shift.state(at_ms=edge_ms), "seq")
        at_ms, count = last_ms + 1, count + 1
    assert count >= 3
    assert shift.request("GET", "reel", params={"at_ms": at_ms}).json()["code"] == "outside_shift"


def test_a_trainees_reel_holds_no_secret(worked):
    shift, seen = worked
    reel = shift.request("GET", "reel", "signaller", params={"at_ms": seen[-1]["observer"]["time_ms"]}).json()
    tables = {*reel["state"], *(name for change in reel["changes"] for name in change["changes"])}
    assert tables.isdisjoint(INSTRUCTOR_TABLES)
    for part in ("earlier", "changes"):
        assert {event["secret"] for entry in reel[part] for event in entry["events"]} == {False}


def test_a_trainee_sees_the_marks_only_as_far_as_the_debrief_was_handed_out(server):
    shift = server.new_shift()
    start_ms = shift.state()["time_ms"]
    fault = {"kind": "points_jammed", "id": next(iter(shift.state()["points"]))}

    def marks(who):
        return [(mark["time_ms"] - start_ms, mark["kind"]) for mark in timeline(shift, who)["marks"]]

    for do in ("fault", "repair"):
        shift.do("advance", seconds=5)
        shift.do(do, **fault)
    told = [(5000, "fault_began"), (10_000, "fault_ended")]
    assert (marks("instructor"), marks("signaller")) == (told, [])
    shift.do("hand_out_debrief")
    shift.do("fault", **fault)
    assert (marks("instructor"), marks("signaller")) == ([*told, (10_000, "fault_began")], told)


def test_a_fork_has_the_same_past_and_future_and_leaves_the_original_whole(worked):
    shift, seen = worked
    before = exported(shift)
    early, middle, later = (seen[index]["instructor"] for index in (0, len(seen) // 2, len(seen) // 2 + 1))
    branch = fork(shift, at_ms=middle["time_ms"])
    assert railway(branch.state()) == railway(middle)
    assert branch.state(at_ms=early["time_ms"]) == early
    assert timeline(branch)["origin"] == {"kind": "fork", "shift": shift.id, "time_ms": middle["time_ms"]}
    branch.do("advance", seconds=(later["time_ms"] - middle["time_ms"]) / 1000)
    assert railway(branch.state()) == railway(later)
    assert branch.request("GET", "state", shift.tokens["instructor"]).status_code == 401
    assert exported(shift) == before


def test_a_fork_of_a_running_shift_is_paused_and_can_send_the_robot_away(server):
    shift = server.new_shift(exercise="starter", robot=True, paused=False, speed=60)
    branch = fork(shift, at_ms=timeline(shift)["start_ms"], keep_robot=False)
    state = branch.state()
    assert (state["shift"]["clock"]["paused"], state["box"]["robot"]["positions"]) == (True, [])
    assert not shift.state()["shift"]["clock"]["paused"]
    shift.do("clock", paused=True)
    assert shift.request("POST", "forks", json={"at_ms": 0}).json()["code"] == "outside_shift"


def test_seeking_reads_no_more_rows_in_a_day_than_in_its_first_minutes(worked, server, tmp_path):
    """The day is made of a real shift's rows, repeated. SQLite counts its own steps, so a scan would show."""
    shift, _ = worked
    with closing(sqlite3.connect(server.database)) as live, closing(sqlite3.connect(tmp_path / "day")) as day:
        live.backup(day)
    engine = create_engine(f"sqlite:///{tmp_path / 'day'}")
    steps = []
    event.listen(engine, "connect", lambda raw, _: raw.set_progress_handler(lambda: steps.append(1), 100))

    def cost(connection, at_ms):
        steps.clear()
        record = reels.read_record(connection, shift.id)
        reel = reels.read_reel(connection, record, at_ms, True)
        journal.view_at(connection, shift.id, at_ms, record.seq)
        return len(reel["changes"]), len(steps)

    with engine.begin() as connection:
        first = reels.read_record(connection, shift.id)
        at_ms, lap_ms, laps = (first.start_ms + first.end_ms) // 2, first.end_ms - first.start_ms + 1, 20
        rows, work = cost(connection, at_ms)
        for lap in range(1, laps):
            moved = f"shift_id, seq + {lap * (first.seq + 1)}, time_ms + {lap * lap_ms}"
            for table, rest in (("entries", "changes, events, by"), ("snapshots", "view, simulation")):
                connection.exec_driver_sql(
                    f"INSERT INTO {table} (shift_id, seq, time_ms, {rest}) SELECT {moved}, {rest} "
                    f"FROM {table} WHERE shift_id = ? AND seq <= ?",
                    (shift.id, first.seq),
                )
        head = (laps * (first.seq + 1) - 1, first.start_ms + laps * lap_ms - 1, shift.id)
        connection.exec_driver_sql("UPDATE shifts SET seq = ?, time_ms = ? WHERE id = ?", head)
        for lap in (0, laps // 2, laps - 1):
            day_rows, day_work = cost(connection, at_ms + lap * lap_ms)
            assert day_rows == rows <= 2 * SNAPSHOT_EVERY
            assert 0 < day_work <= 1.2 * work
    engine.dispose()


def test_shifts_are_listed_to_those_who_hold_a_seat_and_deleted_by_their_instructor(server):
    shift, other = server.new_shift(exercise="starter"), server.new_shift()
    branch, group = fork(shift), server.new_class("school")
    pupil = group.join("Camille")
    seats = [
        {"id": shift.id, "token": shift.tokens["observer"]},
        {"id": branch.id, "token": branch.tokens["instructor"]},
        {"id": other.id, "token": shift.tokens["instructor"]},
        {"id": group.id, "token": group.token},
    ]

    def listed():
        rows = server.http.post("/api/shifts/held", json={"seats": seats}).raise_for_status().json()
        assert all(seats[row["seat"]]["id"] in (row["id"], row["class_id"]) for row in rows)
        return [(row["id"], row["role"]) for row in rows]

    assert listed() == [(pupil.id, "instructor"), (branch.id, "instructor"), (shift.id, "observer")]
    for who, status in (("signaller", 403), ("observer", 403), ("wrong", 401)):
        assert delete(shift, who) == status
    with shift.watch() as screen:
        assert delete(shift, "instructor") == 204
        with pytest.raises(ConnectionClosed, match="4404"):
            screen.until(lambda _: False)
    assert [shift.request("GET", path).status_code for path in ("state", "timeline")] == [404, 404]
    assert listed() == [(pupil.id, "instructor"), (branch.id, "instructor")]
    with closing(sqlite3.connect(server.database)) as database:
        for table in ("entries", "snapshots"):
            assert database.execute(f"SELECT 1 FROM {table} WHERE shift_id = ?", [shift.id]).fetchall() == []
    branch.do("advance", seconds=1)


def delete(shift, who):
    headers = {"Authorization": f"Bearer {shift.tokens.get(who, who)}"}
    return shift.server.http.delete(f"/api/shifts/{shift.id}", headers=headers).status_code
