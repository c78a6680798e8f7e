"""A finished plan as the text of a station file."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from app.kernel.tomlwriting import toml
from app.layout.model import KMH
from app.layout.network.schema import JOINT, LINE, MAX_EDGE_M
from app.workshop.importing.plan import Node, Plan, Platform, Port, Signal
from app.workshop.importing.report import Report
from app.workshop.importing.source import visible
from app.world.trains.train import SERVICE_BRAKE

MAX_NAME = 40
SLOWEST_KMH, FASTEST_KMH = 5, 350
NEAREST_SIGHT_M, FURTHEST_SIGHT_M = 300, 2000

_ABOUT = {
    "en": "Imported from {source}. A reconstruction for training, never for a real railway.",
    "fr": "Importé de {source}. Une reconstitution pour la formation, jamais pour un vrai chemin de fer.",
}


class Names:
    """Ids that are short enough, are all different, and that no spreadsheet takes for a formula."""

    def __init__(self, report: Report | None = None) -> None:
        self._taken: set[str] = set()
        self._report = report

    def give(self, wanted: str) -> str:
        plain = unicodedata.normalize("NFC", visible(wanted)).lstrip("=+-@# ") or "_"
        name, copies = plain[:MAX_NAME].strip(), 1
        while name in self._taken:
            copies += 1
            name = f"{plain[: MAX_NAME - 6].strip()} {copies}"
        self._taken.add(name)
        if self._report and name != wanted:
            self._report.note("renamed", f"{wanted} → {name}")
        return name


class Writer:
    def __init__(self, plan: Plan, report: Report) -> None:
        self._plan = plan
        self._platforms = {edge.platform: edge.ends[0] for edge in plan.edges if edge.platform}
        signals = [signal for node in plan.nodes for signal in node.signals.values()]
        # Signals, platforms and lines share their names, and a line is also a node.
        names, nodes = Names(report), Names()
        self.names: dict[Node | Platform | Signal, str] = {each: names.give(each.id) for each in signals}
        self.names.update({node: nodes.give(names.give(node.name or node.id)) for node in plan.of_kind(LINE)})
        self.names.update({platform: names.give(platform.id) for platform in self._platforms})
        ranked = sorted(plan.nodes, key=lambda node: (not node.is_junction, not node.id))
        for number, node in enumerate(ranked, start=1):
            if node not in self.names:
                self.names[node] = nodes.give(node.id or f"n{number}")
                if node.is_junction and self.names[node] != node.id:
                    report.note("renamed", f"{node.id} → {self.names[node]}")
        self._crossings = {nodes.give(f"X{pair[0].name}"): pair for pair in plan.crossings}

    def text(self, source: str, name: str) -> str:
        plan, names = self._plan, self.names
        title = (plan.name or visible(name))[:200] or source
        used = {node.kind for node in plan.nodes}
        head = {
            "format": 1,
            "id": _slug(title) or "imported",
            "name": title,
            **{f"about.{language}": about.format(source=source) for language, about in _ABOUT.items()},
            "frame": "route_buttons",
            "speed_kmh": _speed(plan.speed_kmh),
            "kinds": {id: kind for id, kind in plan.kinds.items() if id in used},
        }
        lists: dict[str, Iterable[dict[str, Any]]] = {
            "nodes": map(self._node, plan.nodes),
            "edges": (
                {
                    "ends": [self._port(port) for port in edge.ends],
                    "length_m": min(max(round(edge.length_m, 2), 1), MAX_EDGE_M),
                    "speed_kmh": edge.speed_kmh and _speed(edge.speed_kmh),
                    "bends": edge.bends or None,
                }
                for edge in plan.edges
            ),
            "crossings": (
                {"id": id, "nodes": [names[n] for n in pair]} for id, pair in self._crossings.items()
            ),
            "signals": self._signals(),
            "platforms": (
                {"id": names[platform], "on": self._port(port), "group": Names().give(platform.group)}
                for platform, port in self._platforms.items()
            ),
            "routes": (
                {
                    "start": self._port(route.start),
                    "end": names[route.end],
                    "points": {names[node]: lie for node, lie in route.points.items() if node in names},
                    "listed": None if route.listed else False,
                }
                for route in plan.routes
            ),
        }
        lines = [f"{key} = {toml(value)}" for key, value in head.items()]
        for key, rows in lists.items():
            lines += ["", f"{key} = [", *(f"  {toml(row)}," for row in rows), "]"]
        return "\n".join(lines) + "\n"

    def _port(self, port: Port) -> tuple[str, str]:
        return self.names[port.node], port.side

    def _node(self, node: Node) -> dict[str, Any]:
        return {
            "id": self.names[node],
            "at": node.at,
            "kind": None if node.kind == JOINT else node.kind,
            "known_as": node.id if node.id not in ("", self.names[node]) else None,
            "paired": node.paired and self.names[node.paired],
        }

    def _signals(self) -> Iterable[dict[str, Any]]:
        """Drivers have no distant signals, so they see each signal from as far as they need to stop."""
        plan = self._plan
        top_mps = max(_speed(edge.speed_kmh or plan.speed_kmh) for edge in plan.edges) * KMH
        sight_m = min(
            max(round(top_mps**2 / (2 * SERVICE_BRAKE), -2) + 100, NEAREST_SIGHT_M), FURTHEST_SIGHT_M
        )
        for node in plan.nodes:
            for side, signal in node.signals.items():
                guards, kind = self._port(Port(node, side)), "block" if signal.block else None
                yield {"id": self.names[signal], "guards": guards, "kind": kind, "sight_m": sight_m}


def _slug(title: str) -> str:
    letters = unicodedata.normalize("NFKD", title.lower()).encode("ascii", "ignore").decode()
    return re.sub(r"[^a-z0-9]+", "-", letters)[:MAX_NAME].strip("-")


def _speed(kmh: float) -> int:
    return min(max(round(kmh), SLOWEST_KMH), FASTEST_KMH)
