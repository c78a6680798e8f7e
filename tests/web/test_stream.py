"""Commands over the WebSocket."""

import json


def test_a_reply_follows_the_change_that_its_command_made(server):
    with server.new_shift().watch("signaller") as screen:
        assert screen.you["positions"] == ["frame"]
        reply = screen.send("lever", id="5", sense="odd", notch="A", ref="first")
        assert reply == {"type": "reply", "ref": "first", "status": 200, "seq": screen.state["seq"]}
        assert screen.state["levers"]["5"] == {"sense": "odd", "notch": "A"}


def test_a_ref_repeated_after_a_reconnection_is_applied_once_and_answered_as_before(server):
    shift = server.new_shift()
    pull, clash = ({"id": id, "sense": "odd", "notch": "A", "ref": id} for id in ("5", "6"))
    with shift.watch("signaller") as screen:
        seat, replies = screen.you, [screen.send("lever", **pull), screen.send("lever", **clash)]
    shift.do("lever", id="5", notch="neutral")
    with shift.watch("signaller") as screen:
        assert screen.you == seat
        assert [screen.send("lever", **pull), screen.send("lever", **clash)] == replies
    assert [reply["status"] for reply in replies] == [200, 409]
    assert shift.state()["hands"] == {}


def test_a_command_whose_socket_drops_before_the_reply_is_applied_once(server):
    shift = server.new_shift(exercise="starter", robot=True)
    start_ms = shift.state()["time_ms"]
    command = {"do": "advance", "seconds": 1200, "ref": "long"}
    with shift.watch() as screen:
        screen.socket.send(json.dumps(command))
        screen.receive()
        screen.socket.close_socket()
    with shift.watch() as screen:
        assert screen.send(**command)["status"] == 200
    assert shift.state()["time_ms"] == start_ms + 1_200_000


def test_two_people_may_use_the_same_ref(server):
    shift = server.new_shift()
    shift.do("collar", "instructor", id="1", ref="1")
    shift.do("collar", "signaller", id="2", ref="1")
    assert list(shift.state()["collars"]) == ["1", "2"]


def test_commands_sent_without_waiting_are_answered_in_order(server):
    with server.new_shift().watch() as screen:
        for number in range(200):
            screen.socket.send(json.dumps({"do": "collar", "id": "1", "on": number % 2 == 0, "ref": number}))
        assert [screen.reply()["ref"] for _ in range(200)] == list(range(200))
        assert screen.state["collars"] == {}
