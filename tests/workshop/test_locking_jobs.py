"""The page's work, as the real server runs it in other processes."""

import json
from contextlib import ExitStack

from app.web.workshop.jobs import MAX_JOBS, MAX_RUNNING
from tests.support.locking import doubling_table


def events(response):
    return (json.loads(line.removeprefix("data: ")) for line in response.iter_lines() if line)


def last_event(server, task, table, **query):
    return list(events(server.http.post(f"/workshop/locking/{task}", content=table, params=query)))[-1]


def test_a_mistake_names_its_line_in_the_readers_language(server):
    failure = last_event(server, "report", "(1- 2-)\n(3- 3+)", lang="fr")["failure"]
    assert failure == {
        "code": "locking_lever_twice",
        "message": "ligne 2\xa0: Le levier 3 figure deux fois.",
        "line": 2,
    }


def test_a_file_that_is_too_large_is_refused_at_once(server):
    answer = server.http.post("/workshop/locking/text", content=b"#" * 1_000_001)
    assert (answer.status_code, answer.json()["code"]) == (413, "body_too_large")


def test_long_jobs_take_turns_leave_shifts_alone_and_end_when_abandoned(server):
    shift = server.new_shift()
    with ExitStack() as open_jobs:

        def start():
            job = server.http.stream("POST", "/workshop/locking/report", content=doubling_table(40))
            response = open_jobs.enter_context(job)
            return response, events(response)

        running = [start() for _ in range(MAX_RUNNING)]
        assert all("progress" in next(heard) for _, heard in running)
        waiting = [start() for _ in range(MAX_JOBS - MAX_RUNNING)]
        assert all(next(heard) == {"waiting": True} for _, heard in waiting)

        refused = server.http.post("/workshop/locking/report", content="(1- 2-)")
        assert (refused.status_code, refused.json()["code"]) == (429, "workshop_busy")
        before_ms = shift.state()["time_ms"]
        shift.do("advance", seconds=5)
        assert shift.state()["time_ms"] == before_ms + 5000

        running[0][0].close()
        assert "progress" in next(waiting[0][1])
        assert "progress" in next(running[1][1])
    assert last_event(server, "json", "(1- 2-)")["result"]["closure"] == [["1-", "2-"]]
