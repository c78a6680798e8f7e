"""Made-up layouts, written out as RailJSON or TS2, with routes found here and not by the importer."""

import json
from dataclasses import dataclass, field
from itertools import count
from random import Random

ACROSS = [("A1", "B1"), ("A2", "B2")]
WAYS = {
    "link": {"STATIC": [("A", "B")]},
    "point_switch": {"A_B1": [("A", "B1")], "A_B2": [("A", "B2")]},
    "crossing": {"STATIC": ACROSS},
    "single_slip_switch": {"STATIC": ACROSS, "A1_B2": [("A1", "B2")]},
    "double_slip_switch": {a + "_" + b: [(a, b)] for a in ("A1", "A2") for b in ("B1", "B2")},
    "buffer": {},
    "open": {},
}
TS2_KINDS = ("point_switch", "crossing", "link")
TS2_SIDES = {"A": "previousTiId", "B1": "nextTiId", "B2": "reverseTiId"}


@dataclass
class Track:
    id: str
    ends: tuple  # each a node and one of its ports
    length: float
    signals: tuple = ()  # the ends, 0 or 1, before which a signal stands
    platform: tuple | None = None  # a place, and a track's code there


@dataclass
class Model:
    kinds: dict = field(default_factory=dict)
    spots: dict = field(default_factory=dict)
    tracks: list = field(default_factory=list)
    pairs: dict = field(default_factory=dict)

    def node(self, kind, x=0, y=0):
        id = f"{kind[0].upper()}{len(self.kinds)}"
        self.kinds[id], self.spots[id] = kind, (x, y)
        return id

    def track(self, one, other, length=300, **more):
        self.tracks.append(Track(f"T{len(self.tracks)}", (one, other), length, **more))
        return self.tracks[-1]

    def routes(self, from_buffers=False, one_each=False):
        """Each is a start, an end and the positions. A signal goes by its track and end, as `T3.1`."""
        entered = {track.ends[end]: (track, 1 - end) for track in self.tracks for end in (0, 1)}
        found = []

        def walk(start, track, end, lies, seen):
            node, port = track.ends[end]
            if not WAYS[self.kinds[node]]:
                found.append((start, node, lies))
            for lie, pairs in WAYS[self.kinds[node]].items() if node not in lies else ():
                for onto in (b for pair in pairs for a, b in (pair, pair[::-1]) if a == port):
                    enter(start, *entered[node, onto], lies | {node: lie}, seen)

        def enter(start, track, end, lies, seen):
            if one_each and (track.id, end) in seen:
                return
            seen.add((track.id, end))
            if end in track.signals:
                found.append((start, f"{track.id}.{end}", lies))
            else:
                walk(start, track, end, lies, seen)

        for track in self.tracks:
            for end in track.signals:
                walk(f"{track.id}.{end}", track, end, {}, set())
        for (node, _), (track, end) in entered.items() if from_buffers else ():
            if self.kinds[node] == "buffer":
                enter(node, track, end, {}, set())
        return [route for route in found if self.kinds.get(route[1]) != "open"]


def as_bytes(document):
    return json.dumps(document).encode()


def route_set(routes):
    return {(start, end, frozenset(lies.items())) for start, end, lies in routes}


def routes_of(station):
    return [(r.as_listed.origin, r.as_listed.destination, r.as_listed.points) for r in station.routes]


def railjson(model, routes=()):
    """Every track is drawn at one spot, as OSRD's own test layouts often are."""
    lists = {name: [] for name in ("track_sections", "detectors", "signals", "buffer_stops")}
    ports, places = {node: {} for node in model.kinds}, {}
    for track in model.tracks:
        geo = {"type": "LineString", "coordinates": [[0, 0], [0, 0]]}
        lists["track_sections"].append({"id": track.id, "length": track.length, "geo": geo})
        for end, (node, port) in enumerate(track.ends):
            ports[node][port] = {"track": track.id, "endpoint": ("BEGIN", "END")[end]}

            def mark(id, share, track=track, end=end):
                return {"id": id, "track": track.id, "position": track.length * abs(end - share)}

            if model.kinds[node] == "buffer":
                lists["buffer_stops"].append(mark(node, 0))
            if end in track.signals:
                lists["detectors"].append(mark(f"{track.id}.{end}", 0.05))
                lists["signals"].append(
                    mark(f"S{track.id}.{end}", 0.08)
                    | {"direction": ("STOP_TO_START", "START_TO_STOP")[end]}
                    | {"logical_signals": [{"signaling_system": "BAL", "settings": {"Nf": "true"}}]}
                )
        if track.platform:
            places.setdefault(track.platform[0], []).append({"track": track.id, "position": track.length / 2})
    return lists | {
        "version": "3.4.12",
        "switches": [
            {"id": node, "switch_type": kind, "ports": ports[node]}
            for node, kind in model.kinds.items()
            if WAYS[kind]
        ],
        "operational_points": [{"id": id, "parts": parts} for id, parts in places.items()],
        "routes": [
            {"id": f"r{n}", "entry_point": {"id": a}, "exit_point": {"id": b}, "switches_directions": lies}
            for n, (a, b, lies) in enumerate(routes)
        ],
    }


def ts2_routes(model, **options):
    return [
        (start, end, {id: str(int(lie == "A_B2")) for id, lie in lies.items() if lie != "STATIC"})
        for start, end, lies in model.routes(**options)
    ]


def ts2(model, **options):
    items, sockets = {}, {}

    def add(id, type, spot, far=None, **more):
        ends = dict(zip(("x", "y", "xf", "yf"), (*spot, *(far or ())), strict=False))
        items[id] = {"__type__": type, "previousTiId": None, "nextTiId": None} | ends | more

    def join(one, other):
        items[one[0]][one[1]], items[other[0]][other[1]] = other[0], one[0]

    def line(id, start, end, length, **more):
        add(id, "LineItem", start, end, realLength=length, **more)
        return (id, "previousTiId"), (id, "nextTiId")

    for node, kind in model.kinds.items():
        spot = model.spots[node]
        if kind == "point_switch":
            add(node, "PointsItem", spot, pairedTiId=model.pairs.get(node, ""))
            sockets |= {(node, port): (node, side) for port, side in TS2_SIDES.items()}
        elif kind == "crossing":
            for road, other in ("12", "21"):
                ends = line(f"{node}x{road}", spot, spot, 10, conflictTiId=f"{node}x{other}")
                sockets[node, f"A{road}"], sockets[node, f"B{road}"] = ends
        elif kind == "link":
            sockets[node, "A"], sockets[node, "B"] = line(node, spot, spot, 1)
        else:
            add(node, "SignalItem" if kind == "buffer" else "EndItem", spot)
            sockets[node, "A"] = node, "previousTiId"
            if kind == "buffer":
                items[node] |= {"signalType": "BUFFER", "reverse": spot[0] == 0}
                add(f"{node}e", "EndItem", spot)
                join((node, "nextTiId"), (f"{node}e", "previousTiId"))
    for track in model.tracks:
        a, b = (model.spots[node] for node, _ in track.ends)

        def along(share, a=a, b=b):
            return a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share

        place = dict(zip(("placeCode", "trackCode"), track.platform or (), strict=False))
        middle = line(track.id, along(0.2), along(0.8), track.length * 0.8, **place)
        for end, outer in enumerate(middle):
            if end in track.signals:
                add(signal := f"{track.id}.{end}", "SignalItem", along(0.2 + 0.6 * end), reverse=not end)
                join(outer, (signal, "previousTiId"))
                outer = signal, "nextTiId"
            stub = line(f"{track.id}s{end}", along(0.1 + 0.8 * end), along(end), track.length * 0.1)
            join(outer, stub[0])
            join(stub[1], sockets[track.ends[end]])
    return {
        "options": {"version": "0.7", "title": "Made up", "currentTime": "06:00:00", "defaultMaxSpeed": 17},
        "trackItems": items,
        "routes": {
            str(n): {"beginSignal": a, "endSignal": b, "directions": {id: int(v) for id, v in lies.items()}}
            for n, (a, b, lies) in enumerate(ts2_routes(model, **options))
        },
        "services": {},
        "trainTypes": {"unit": {"length": 100}},
        "trains": [],
    }


def terminus(roads, throats, crossovers, seed=0, slips=False, ends="open"):
    """Platforms on the left. Each throat has signals all round it, and crossovers between its roads."""
    model, dice, x = Model(), Random(seed), 250
    loose = [(model.node("buffer", 0, 30 * road), "A") for road in range(roads)]
    pending = [{"signals": (1,), "platform": ("CITY", str(road + 1))} for road in range(roads)]

    def lay(road, kind, x, facing, trailing):
        node = model.node(kind, x, 30 * road)
        model.track(loose[road], (node, facing), 400 if pending[road] else 40, **pending[road])
        loose[road], pending[road] = (node, trailing), {}
        return node

    def crossover(one, other, *through):
        start = lay(one, "point_switch", x, "A", "B1")
        end = lay(other, "point_switch", x + 30 * abs(other - one), "B1", "A")
        model.pairs |= {} if through else {start: end, end: start}
        ports = [(start, "B2"), *through, (end, "B2")]
        for index in range(0, len(ports), 2):
            model.track(ports[index], ports[index + 1], 30)

    for throat in range(1, throats + 1):
        columns = (
            road for turn in count() for road in (*range(turn % 2, roads - 1, 2), None)
        )  # None starts the next column
        for _ in range(crossovers):
            while (road := next(columns)) is None:
                x += 60
            if road + 2 < roads and road % 6 == 0 and dice.random() < 0.5:
                kind = dice.choice(("double_slip_switch", "single_slip_switch")) if slips else "crossing"
                x += 60
                middle = lay(road + 1, kind, x + 30, "A1", "B1")
                crossover(road, road + 2, (middle, "A2"), (middle, "B2"))
                x += 90
            else:
                crossover(*dice.sample((road, road + 1), 2))
        x += 90
        for road in range(roads):
            if pending[road]:
                lay(road, "link", x - 30, "A", "B")
            pending[road] = {"signals": (0, 1) if throat < throats or ends == "open" else (0,)}
        x += 150
    for road in range(roads):
        model.track(loose[road], (model.node(ends, x, 30 * road), "A"), 1200, **pending[road])
    return model


def tangle(seed, kinds=tuple(kind for kind in WAYS if WAYS[kind])):
    """Ports joined at random, so with rings, reversing loops and tracks of almost no length."""
    model, dice, ports = Model(), Random(seed), []
    for kind in dice.choices(kinds, k=dice.randint(1, 7)):
        node = model.node(kind, *(dice.randrange(0, 600, 30) for _ in "xy"))
        names = sorted({port for pairs in WAYS[kind].values() for pair in pairs for port in pair})
        ports += [(node, port) for port in names]
    for _ in range(len(ports) % 2 + 2 * dice.randint(0, 3)):
        ports.append((model.node(dice.choice(("buffer", "buffer", "open")), dice.randrange(600)), "A"))
    dice.shuffle(ports)
    for one, other in zip(ports[::2], ports[1::2], strict=True):
        model.track(
            one,
            other,
            dice.choice((0.5, 20, 150, 400, 400, 3000)),
            signals=tuple(end for end in (0, 1) if dice.random() < 0.5),
            platform=(dice.choice("XY"), str(len(model.tracks))) if dice.random() < 0.3 else None,
        )
    return model


def with_trains(document, calls, every_s=180, **service):
    """A train for each list of `calls`. Each is a track, the item behind it, and then the places."""
    for number, (track, behind, *stops) in enumerate(calls):
        minutes, seconds = divmod(6 * 3600 + number * every_s, 60)
        lines = [{"placeCode": place, "trackCode": code, "mustStop": must} for place, code, must in stops]
        document["services"][f"S{number}"] = {"description": "Local", "lines": lines} | service
        document["trains"].append(
            {"serviceCode": f"S{number}", "trainTypeCode": "unit"}
            | {"appearTime": f"{minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}"}
            | {"trainHead": {"trackItem": track, "previousTI": behind}}
        )
    return document


def busy_terminus(trains, every_s=180, **shape):
    """In TS2. Each train comes in by one line, stops at the platform facing it, and leaves by the same."""
    model = terminus(**shape)
    lines = model.tracks[-shape["roads"] :]
    for road, line in enumerate(lines, start=1):
        line.platform = "OUT", str(road)
    roads = [number * 5 % len(lines) for number in range(trains)]
    calls = [
        (lines[r].id, f"{lines[r].id}s1", ("CITY", str(r + 1), True), ("OUT", str(r + 1), False))
        for r in roads
    ]
    return with_trains(ts2(model), calls, every_s)
