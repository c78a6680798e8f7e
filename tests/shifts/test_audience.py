"""Fan-out: who is sent what, and a screen that stops reading."""

import json
import socket

from app.simulation.moments import INSTRUCTOR_TABLES


def test_every_screen_mirrors_the_state_through_changes_numbered_one_by_one(server):
    shift = server.new_shift(exercise="starter", robot=True)
    with shift.watch() as desk, shift.watch("observer") as observer:
        shift.do("fault", kind="points_slow", id="3")
        seq = shift.do("advance", seconds=240)
        for who, screen in (("instructor", desk), ("observer", observer)):
            assert screen.catch_up(seq) == shift.state(who)
            seqs = [message["seq"] for message in screen.messages if "seq" in message]
            assert seqs == list(range(seqs[0], seq + 1))
            assert len(seqs) > 30


def test_trainees_and_observers_are_never_told_of_faults(server):
    shift = server.new_shift("paris-nord-1")
    start_ms = shift.state()["time_ms"]
    with shift.watch() as desk, shift.watch("signaller") as signaller, shift.watch("observer") as observer:
        shift.do("train", id="79", at="Z")
        shift.do("fault", kind="points_gaping", id="14")
        shift.do("fault", kind="train_passes_red", id="79", at_ms=start_ms + 1000)
        shift.do("random_faults", per_hour=120, kinds=["signal_filament"])
        shift.do("advance", seconds=120)
        seq = shift.do("repair", kind="points_gaping", id="14")

        def all_that_is_sent(who, screen):
            screen.catch_up(seq)
            states = [shift.state(who), shift.state(who, at_ms=start_ms + 2000)]
            tables = [*states, *screen.messages, *(message.get("changes", {}) for message in screen.messages)]
            return {name for each in tables for name in each}, json.dumps(
                [states, screen.messages]
            ) + shift.log(who)

        secrets = [
            "points_gaping",
            "train_passes_red",
            "signal_filament",
            "fault_began",
            "fault_planned",
            "per_hour",
        ]
        tables, text = all_that_is_sent("instructor", desk)
        assert tables >= INSTRUCTOR_TABLES
        assert [secret for secret in secrets if secret in text] == secrets
        for who, screen in (("signaller", signaller), ("observer", observer)):
            tables, text = all_that_is_sent(who, screen)
            assert tables.isdisjoint(INSTRUCTOR_TABLES)
            assert [secret for secret in [*secrets, '"secret": true'] if secret in text] == []
            assert {"kind": "points", "id": "14"} in shift.state(who, at_ms=start_ms + 2000)["alarms"]


def stalled_observer(shift):
    """It reads only when the test does."""
    narrow = socket.socket()
    narrow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    narrow.connect(("127.0.0.1", shift.server.port))
    return shift.watch("observer", sock=narrow, max_queue=1, close_timeout=0)


def chatter(screen, calls):
    """Each change carries the last 30 calls, so these soon fill the network's own buffers."""
    return [screen.send("say", to="depot", text="\N{STEAM LOCOMOTIVE}" * 200)["seq"] for _ in range(calls)][
        -1
    ]


def test_a_screen_that_stays_stalled_is_no_longer_present(own_server):
    shift = own_server(stalled_s=0.5).new_shift()
    with stalled_observer(shift) as stalled, shift.watch("signaller") as lively:
        chatter(lively, 200)
        state = lively.until(lambda state: not state["people"][stalled.you["id"]]["present"], most_ticks=5)
        assert state["people"][lively.you["id"]]["present"]


def test_a_stalled_screen_holds_up_nobody_and_then_skips_to_a_fresh_state(own_server):
    shift = own_server(queued_changes=100).new_shift()
    with stalled_observer(shift) as stalled, shift.watch("signaller") as lively:
        seq = chatter(lively, 400)
        assert stalled.catch_up(seq) == lively.state == shift.state("observer")
    assert [message["type"] for message in lively.messages].count("state") == 1
    assert [message["type"] for message in stalled.messages].count("state") >= 2
    assert len(stalled.messages) < 400
