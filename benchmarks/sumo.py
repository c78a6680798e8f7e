"""SUMO on a railway as busy as Paris-Nord, read once a second as a panel would read it.

Six lines of 8 km have a signal every 800 m, and a platform with a loop half way. Each of the twelve
platforms takes a train every 288 s, which makes 150 an hour.
"""

import subprocess
from itertools import pairwise
from pathlib import Path
from time import process_time
from xml.etree.ElementTree import Element, ElementTree, SubElement

import libsumo
import sumo

LINES, BLOCKS, BLOCK_M, APART_M = 6, 10, 800, 200
HEADWAY_S, DWELL_S, RUN_S = 288, 45, 4 * 3600


def _nodes() -> Element:
    nodes = Element("nodes")
    for line in range(LINES):
        spots = {str(post): (post * BLOCK_M, 0, "rail_signal") for post in range(BLOCKS + 1)}
        spots |= {"0": (0, 0, "dead_end"), str(BLOCKS): (BLOCKS * BLOCK_M, 0, "dead_end")}
        spots |= {
            "in": (3400, 0, "priority"),
            "loop": (4000, 30, "rail_signal"),
            "out": (4200, 0, "priority"),
        }
        for name, (x, y, kind) in spots.items():
            SubElement(nodes, "node", id=f"{line}.{name}", x=str(x), y=str(line * APART_M + y), type=kind)
    return nodes


def _way(line: int, starter: str) -> dict[str, tuple[str, str]]:
    """The edges from end to end of a line, through the platform that has this starting signal."""
    names = [*"01234", "in", starter, "out", *map(str, range(6, BLOCKS + 1))]
    return {f"{line}.{a}_{b}": (f"{line}.{a}", f"{line}.{b}") for a, b in pairwise(names)}


def _edges_and_trains() -> tuple[Element, Element]:
    edges, trains = Element("edges"), Element("routes")
    ends: dict[str, tuple[str, str]] = {}
    unit = {
        "vClass": "rail",
        "carFollowModel": "Rail",
        "trainType": "RB425",
        "length": "135",
        "speedDev": "0",
    }
    SubElement(trains, "vType", unit, id="unit")
    platforms = [(line, starter) for starter in ("5", "loop") for line in range(LINES)]
    for turn, (line, starter) in enumerate(platforms):
        way = _way(line, starter)
        ends |= way
        timing = {"begin": str(turn * HEADWAY_S // len(platforms)), "end": "86400", "period": str(HEADWAY_S)}
        flow = SubElement(trains, "flow", timing, id=str(turn), type="unit", departSpeed="max")
        SubElement(flow, "route", edges=" ".join(way))
        SubElement(flow, "stop", lane=f"{line}.in_{starter}_0", endPos="-20", duration=str(DWELL_S))
    for id, (start, end) in ends.items():
        SubElement(edges, "edge", {"from": start, "to": end}, id=id, allow="rail", speed="27.8")
    return edges, trains


def lay_out(folder: Path) -> None:
    for part in (_nodes(), *_edges_and_trains()):
        ElementTree(part).write(folder / f"{part.tag}.xml")
    converter = str(Path(sumo.SUMO_HOME) / "bin" / "netconvert")
    options = "--node-files nodes.xml --edge-files edges.xml --output-file net.xml --xml-validation never"
    subprocess.run([converter, *options.split()], cwd=folder, check=True, capture_output=True)


def simulated_s_per_cpu_s(folder: Path) -> float:
    files = ["--net-file", str(folder / "net.xml"), "--route-files", str(folder / "routes.xml")]
    unchecked = [word for kind in ("", ".net", ".routes") for word in (f"--xml-validation{kind}", "never")]
    libsumo.start(["sumo", *files, *unchecked, "--no-step-log"])
    trains, signals = libsumo.vehicle, libsumo.trafficlight
    signal_ids, began_s = signals.getIDList(), process_time()
    for _ in range(RUN_S):
        libsumo.simulationStep()
        for id in trains.getIDList():
            _ = trains.getRoadID(id), trains.getLanePosition(id), trains.getSpeed(id)
        for id in signal_ids:
            signals.getRedYellowGreenState(id)
    cpu_s = process_time() - began_s
    libsumo.close()
    return RUN_S / cpu_s
