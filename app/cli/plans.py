"""`cabine stations` and `cabine routes`."""

from app.cli.terminal import language, phrase, print_json, print_line, print_table
from app.frames.catalogue import FRAMES
from app.layout.catalogue import built_in_ids, built_in_name, open_station
from app.layout.model import Route
from app.layout.station import Station


def print_stations(as_json: bool) -> None:
    names = {id: built_in_name(id) for id in built_in_ids()}
    if as_json:
        print_json([{"id": id, "name": name["en"]} for id, name in names.items()])
    else:
        headings = phrase("column.id"), phrase("column.name")
        print_table(headings, [(id, name[language()]) for id, name in names.items()])


def print_routes(id_or_path: str, as_json: bool) -> None:
    station = open_station(id_or_path)
    FRAMES[station.frame].at_rest(station)  # it checks the frame's own part of the file
    if as_json:
        print_json([_route_as_json(station, route) for route in station.routes])
        return
    headings = [phrase(f"column.{name}") for name in ("from", "to", "levers", "points")]
    lies = {lie for points in station.points.values() for lie in points.lies}
    letters = {lie: phrase(f"lie.{lie}") if lie in ("left", "right") else lie for lie in lies}
    print_table(headings, [_route_as_row(station, route, letters) for route in station.routes])
    counts = {"routes": len(station.routes), "levers": len(station.end_levers or station.fitted_levers)}
    print_line("")
    total = phrase("routes_total", station=station.name[language()], **counts)
    print_line(f"{total} {phrase('lies')}" if lies & {"left", "right"} else total)


def _route_as_json(station: Station, route: Route) -> dict[str, object]:
    listed = route.as_listed
    return {
        "from": listed.origin,
        "to": listed.destination,
        "levers": station.handles_on(route),
        "points": listed.points,
        "length_m": round(route.length_m, 1),
    }


def _route_as_row(station: Station, route: Route, letters: dict[str, str]) -> tuple[str, ...]:
    listed = route.as_listed
    points = " ".join(f"{id}:{letters.get(lie, lie)}" for id, lie in listed.points.items())
    return listed.origin, listed.destination, " ".join(station.handles_on(route)), points
