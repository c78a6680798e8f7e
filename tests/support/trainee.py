"""What every test of a fault asks: the trainee is never told its name, and can work through it."""

import json

from app.kernel.faults import Fault
from app.simulation.moments import INSTRUCTOR_TABLES


def is_not_told(moment):
    """A watcher. The kind of an event is left out: a real train, too, makes a `section_occupied`."""
    tables = {name: change for name, change in moment.changes.items() if name not in INSTRUCTOR_TABLES}
    public = json.dumps([tables, [event[1:] for event in moment.events if not event.secret]])
    # A signal waits for "points_undetected" whenever points move, so that code gives nothing away.
    named = [fault for fault in Fault if fault in public and fault is not Fault.POINTS_UNDETECTED]
    assert not named, public
    assert "fault" not in public, public


def gets_away(cabin, train="1"):
    """The train leaves with no incident, and every lever goes back behind it."""
    cabin.until_event("train_left", train)
    cabin.restore(*cabin.view["hands"])
    assert cabin.incidents() == []
