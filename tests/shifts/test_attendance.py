"""Presence, and the robot taking the positions where nobody is."""

EVERYWHERE = ["main", "platforms", "approach"]


def robot_positions(state):
    return state["box"]["robot"]["positions"]


def test_everyone_sees_who_is_present_and_who_moved_what(server):
    shift = server.new_shift()
    camille = shift.join("all", "Camille")
    with shift.watch("observer") as observer:
        assert observer.state["people"][camille] == {
            "name": "Camille",
            "role": "signaller",
            "positions": ["frame"],
            "present": False,
        }
        with shift.watch("Camille") as first:
            with shift.watch("Camille"):
                pass
            state = observer.catch_up(first.send("lever", id="5", sense="odd", notch="A")["seq"])
            assert state["people"][camille]["present"]
            assert state["hands"]["5"]["by"] == "Camille"
        observer.until(lambda state: not state["people"][camille]["present"])


def test_the_robot_is_off_unless_asked_for(server):
    state = server.new_shift("paris-nord-1").state()
    assert (state["shift"]["robot"], robot_positions(state)) == ({"on": False}, [])


def test_the_robot_hands_over_both_ways(own_server):
    shift = own_server(robot_grace_s=0.05).new_shift("paris-nord-1", robot=True)
    shift.join("position-platforms", "Camille")
    with shift.watch("observer") as observer:
        assert robot_positions(observer.state) == EVERYWHERE
        with shift.watch("Camille") as camille:
            assert robot_positions(camille.state) == ["main", "approach"]
            observer.catch_up(camille.state["seq"])
        observer.until(lambda state: robot_positions(state) == EVERYWHERE)
    assert shift.log().count('"robot_posted"') == 3


def test_a_reconnection_or_a_restart_does_not_bring_the_robot_in(own_server):
    server = own_server(robot_grace_s=600)
    shift = server.new_shift("paris-nord-1", robot=True)
    camille = shift.join("position-main", "Camille")
    with shift.watch("observer") as observer:
        with shift.watch("Camille") as screen:
            observer.catch_up(screen.state["seq"])
        state = observer.until(lambda state: not state["people"][camille]["present"])
        assert robot_positions(state) == ["platforms", "approach"]
    with shift.watch("Camille"):
        server.stop()
    server.start()
    assert robot_positions(shift.state()) == ["platforms", "approach"]
    shift.request("DELETE", f"people/{camille}")
    assert robot_positions(shift.state()) == EVERYWHERE


def test_the_instructor_switches_the_cover_and_takes_a_position_from_the_robot(server):
    shift = server.new_shift("paris-nord-1")
    with shift.watch() as desk:
        desk.send("robot_cover", on=True)
        assert robot_positions(desk.state) == EVERYWHERE
        shift.request("PATCH", f"people/{desk.you['id']}", json={"positions": ["approach"]})
        assert robot_positions(shift.state()) == ["main", "platforms"]
        desk.send("robot_cover", on=False)
        assert robot_positions(desk.state) == []


def test_naming_the_robots_positions_ends_the_cover(server):
    shift = server.new_shift("paris-nord-1", robot=True)
    shift.do("robot", positions=["main"])
    with shift.watch("signaller") as screen:
        assert (screen.state["shift"]["robot"], robot_positions(screen.state)) == ({"on": False}, ["main"])
