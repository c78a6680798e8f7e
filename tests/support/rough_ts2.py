"""TS2 simulations as rough as people draw them, but which TS2 itself would load."""

from random import Random

from tests.support.foreign import TS2_KINDS, tangle, ts2, with_trains

LINKS = ("previousTiId", "nextTiId", "reverseTiId")


def rough_ts2(seed):
    """Items with no line between, routes that pass signals, and conflicts, pairs and trains anywhere."""
    document, dice = ts2(tangle(seed, ("point_switch", *TS2_KINDS))), Random(seed)
    items = document["trackItems"]
    for id in _of_type(items, "LineItem"):
        if not items[id].get("conflictTiId") and dice.random() < 0.4:
            _take_out(items, id)
    lines, points = _of_type(items, "LineItem"), _of_type(items, "PointsItem")
    for ids, key in ((lines, "conflictTiId"), (points, "pairedTiId")):
        if len(ids) > 1:
            one, other = dice.sample(ids, 2)
            items[one][key], items[other][key] = other, one
    for id in lines:
        if dice.random() < 0.2:
            items[id] |= {"placeCode": dice.choice("XY"), "trackCode": dice.choice("12")}
    routes = (_wander(items, id, dice) for id in _of_type(items, "SignalItem") * 2)
    document["routes"] = {str(number): route for number, route in enumerate(filter(None, routes))}
    calls = [
        (id, items[id][dice.choice(LINKS[:2])], *((place, "1", dice.random() < 0.7) for place in "XY"))
        for id in dice.sample(lines, min(len(lines), dice.randint(0, 3)))
    ]
    return with_trains(document, calls, every_s=900)


def _of_type(items, type):
    return [id for id, item in items.items() if item["__type__"] == type]


def _take_out(items, id):
    one, other = (items[id][link] for link in LINKS[:2])
    if one != other and other not in map(items[one].get, LINKS):
        for near, far in ((one, other), (other, one)):
            items[near] |= {link: far for link in LINKS if items[near].get(link) == id}
        del items[id]


def _wander(items, start, dice):
    behind, here, directions, seen = start, items[start]["nextTiId"], {}, {start}
    while here and here not in seen:
        item = items[here]
        seen.add(here)
        backwards = item["previousTiId"] != behind
        if item["__type__"] == "SignalItem" and dice.random() < (0.05 if backwards else 0.8):
            return {"beginSignal": start, "endSignal": here, "directions": directions}
        link = LINKS[not backwards]
        if item["__type__"] == "PointsItem":
            directions[here] = int(item["reverseTiId"] == behind) if backwards else dice.randint(0, 1)
            link = link if backwards else LINKS[1 + directions[here]]
        behind, here = here, item[link]
    return None
