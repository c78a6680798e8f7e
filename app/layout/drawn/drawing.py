"""From drawn lines to straight segments that meet only at their ends.

The drawing is the wiring: there is no second description that could disagree with it.
"""

import bisect
import math
from collections import defaultdict
from collections.abc import Container, Iterator
from itertools import pairwise

from app.kernel.tomlfile import KeyPath
from app.layout.drawn.schema import StationFile
from app.layout.geometry import TOLERANCE, as_written, crossing_point, heights, lies_on
from app.layout.model import XY
from app.layout.schema import DrawingError

MAX_SEGMENTS = 8000
MAX_COMPARISONS = 1_000_000  # of a length of track with the lengths, spots and bridges near it

Segment = tuple[XY, XY]  # the lesser end first


def segment_between(a: XY, b: XY) -> Segment:
    return (a, b) if a < b else (b, a)


class Drawing:
    def __init__(self, file: StationFile) -> None:
        self.joints = {spot for _, spot in _joints(file)}
        self._comparisons = 0
        self.track_of: dict[Segment, int] = {}
        self.neighbours: dict[XY, list[XY]] = defaultdict(list)
        junctions = dict(_junctions(file))
        self._cut(file, sorted({*self.joints, *junctions.values(), *(s for t in file.tracks for s in t)}))
        for entry, spot in (*_joints(file), *junctions.items()):
            if spot not in self.neighbours:
                raise DrawingError("off_track", entry, name=_name_of(file, entry), at=as_written(spot))

    def segment_at(self, spot: XY, entry: KeyPath, name: str) -> Segment:
        """The segment that an entry points at, which must leave no doubt about its track circuit."""
        if spot in self.joints and len(self.neighbours[spot]) > 1:
            raise DrawingError("on_a_joint", entry, name=name, at=as_written(spot))
        for start, end in self.track_of:
            if start[0] - TOLERANCE <= spot[0] <= end[0] + TOLERANCE and lies_on(spot, start, end):
                return start, end
        raise DrawingError("off_track", entry, name=name, at=as_written(spot))

    def _cut(self, file: StationFile, marks: list[XY]) -> None:
        if sum(len(track) - 1 for track in file.tracks) > MAX_SEGMENTS:
            raise DrawingError("too_much_track", ("tracks",), limit=MAX_SEGMENTS)
        for index, track in enumerate(file.tracks):
            for a, b in pairwise(track):
                if a == b:
                    raise DrawingError("track_overlaps", ("tracks", index), at=as_written(a))
                start, end = segment_between(a, b)
                top, bottom = heights((start, end))
                near = marks[bisect.bisect_right(marks, start) : bisect.bisect_left(marks, end)]
                self._count(len(near))
                on_it = [mark for mark in near if top <= mark[1] <= bottom and lies_on(mark, start, end)]
                on_it.sort(key=lambda mark: math.dist(start, mark))
                for here, there in pairwise((start, *on_it, end)):
                    self._add(segment_between(here, there), index)

    def _count(self, comparisons: int) -> None:
        self._comparisons += comparisons
        if self._comparisons > MAX_COMPARISONS:
            raise DrawingError("too_tangled", ("tracks",), limit=MAX_COMPARISONS)

    def _add(self, segment: Segment, track: int) -> None:
        if segment in self.track_of:
            raise DrawingError("track_overlaps", ("tracks", track), at=as_written(segment[0]))
        if len(self.track_of) == MAX_SEGMENTS:
            raise DrawingError("too_much_track", ("tracks",), limit=MAX_SEGMENTS)
        self.track_of[segment] = track
        self.neighbours[segment[0]].append(segment[1])
        self.neighbours[segment[1]].append(segment[0])

    def check_meetings(self, junctions: Container[XY], bridges: list[XY]) -> None:
        """Tracks may touch or cross only where the file says what is there."""
        for spot, others in self.neighbours.items():
            if len(others) > 2 and spot not in junctions:
                track = max(self.track_of[segment_between(spot, other)] for other in others)
                raise DrawingError("tracks_meet", ("tracks", track), at=as_written(spot))
        segments = sorted(self.track_of)
        spans = [(*heights(segment), segment) for segment in segments]
        for index, (top, bottom, segment) in enumerate(spans):
            beside = spans[index + 1 : bisect.bisect_right(segments, (segment[1], segment[1]))]
            self._count(len(beside))
            for other in [other for above, below, other in beside if above <= bottom and top <= below]:
                meeting = crossing_point(segment, other)
                self._count(len(bridges) if meeting else 0)
                if meeting and not any(math.dist(meeting, bridge) < 0.01 for bridge in bridges):
                    track = max(self.track_of[segment], self.track_of[other])
                    raise DrawingError("tracks_meet", ("tracks", track), at=as_written(meeting))


def _joints(file: StationFile) -> Iterator[tuple[KeyPath, XY]]:
    """Signals, nodal points and station limits are joints without being listed as such."""
    yield from ((("joints", i), spot) for i, spot in enumerate(file.joints))
    yield from ((("signals", i), signal.at) for i, signal in enumerate(file.signals))
    yield from ((("nodal_points", i), nodal.at) for i, nodal in enumerate(file.nodal_points) if not nodal.sas)
    yield from ((("lines", i), line.limit) for i, line in enumerate(file.lines))


def _junctions(file: StationFile) -> Iterator[tuple[KeyPath, XY]]:
    for table in ("points", "slips", "crossings"):
        yield from (((table, i), entry.at) for i, entry in enumerate(getattr(file, table)))


def _name_of(file: StationFile, entry: KeyPath) -> str:
    """A joint has no id, so it goes by the name of its list."""
    table = str(entry[0])
    item = getattr(file, table)[entry[1]]
    return "/".join(item.ids) if table == "slips" else getattr(item, "id", table)
