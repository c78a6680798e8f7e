"""The locks between the cabins of a joined station (PN-17).

They are the interlocking's ordinary rules, wherever a link's lever meets those of another cabin. All that is
added here is to show them, and to say which cabin is in the way.
"""

from app.interlocking.box import Box
from app.interlocking.locking import planes_in_dispute
from app.kernel.refusal import Refusal, refuse
from app.kernel.tables import Row
from app.layout.model import Leg
from app.layout.station import Station


def naming_the_cabin(station: Station, refusal: Refusal) -> Refusal:
    """The same refusal in the words of a mutual lock, if that is what it is."""
    facts = refusal.facts
    reworded = _REWORDED.get(refusal.code)
    if not (station.cabins and reworded):
        return refusal
    levers = [facts["lever"]] if "lever" in facts else _ways_on(station, facts["subject"], facts["place"])
    cabins = {station.cabin_of(id) or "" for id in levers}
    if len(cabins) != 1 or station.cabin_of(facts["subject"]) in cabins:
        return refusal
    return refuse(reworded, cabin=cabins.pop(), **facts)


_REWORDED = {
    "plane_held": "cabin_holds_points",
    "head_on": "cabin_head_on",
    "farthest_first": "cabin_must_accept",
    "train_in_rear": "cabin_has_sent",
}


def _ways_on(station: Station, lever_id: str, place: str) -> list[str]:
    legs = station.levers[lever_id].legs.values()
    return [on.lever for leg in legs if leg.destination.id == place for on in leg.onward if on.usable]


def link_rows(box: Box) -> dict[str, Row]:
    return {id: _link_row(box, id) for id in box.station.links}


def _link_row(box: Box, lever_id: str) -> Row:
    station, lever = box.station, box.station.levers[lever_id]
    if leg := box.held(lever.legs.values()):
        towards = (cabin.id for cabin in station.cabins.values() if leg.destination.id in cabin.places)
        return {"state": "set", "cabin": next(towards, station.cabin_of(lever_id)), "levers": [lever_id]}
    holders = sorted(other.lever for other in box.held_legs() if _locks_out(station, other, lever.first_leg))
    cabin = station.cabin_of(holders[0]) if holders else None
    return {"state": "locked" if holders else "free", "cabin": cabin, "levers": holders}


def _locks_out(station: Station, other: Leg, link: Leg) -> bool:
    in_dispute = planes_in_dispute(link, other) is not None
    return in_dispute and station.cabin_of(other.lever) != station.cabin_of(link.lever)
