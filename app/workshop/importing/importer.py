"""From the bytes of a RailJSON or TS2 file to a station, its timetable, and a report."""

from typing import NamedTuple

from app.kernel.errors import InputError
from app.kernel.textfile import MAX_FILE_BYTES
from app.kernel.tomlwriting import toml
from app.layout.loader import load_station
from app.layout.station import Station
from app.workshop.importing import railjson, schematic, ts2
from app.workshop.importing.fitting import fit_out
from app.workshop.importing.geometry import tidy_drawing
from app.workshop.importing.plan import Node, Plan
from app.workshop.importing.railjson_routes import read_railjson
from app.workshop.importing.report import Remark, Report
from app.workshop.importing.source import read_json, validated
from app.workshop.importing.timetabling import Sheet, make_up_traffic
from app.workshop.importing.ts2_places import Places
from app.workshop.importing.ts2_services import Services
from app.workshop.importing.ts2_track import Layout
from app.workshop.importing.writing import Writer

MAX_NODES = 6000


class Imported(NamedTuple):
    station_text: str
    timetable_text: str  # empty if no train can run
    report: tuple[Remark, ...]


def import_layout(raw: bytes, name: str = "") -> Imported:
    """Raises `InputError`. What it returns has been loaded, and so is known to be a station.

    `name` is for a layout that gives itself none.
    """
    document, report = read_json(raw), Report()
    keys = document.keys() if isinstance(document, dict) else ()
    source: railjson.Infrastructure | ts2.Simulation
    if "track_sections" in keys:
        source = validated(railjson.Infrastructure, document)
        sheet = _from_railjson(source, name, report)
    elif "trackItems" in keys:
        source = validated(ts2.Simulation, document)
        sheet = _from_ts2(source, name, report)
    else:
        raise InputError("import_unknown_format")
    report.note("routes_added", *_unlisted_routes(sheet.station))
    if not sheet.text():
        make_up_traffic(sheet)
        report.note("traffic_made_up" if sheet.text() else "no_traffic", sheet.station.name["en"])
    report.note("keys_left_out", *sorted(source.unread()))
    return Imported(sheet.station.source, sheet.text(), report.remarks)


def exercise_text(timetable_text: str) -> str:
    """An exercise file that holds the timetable."""
    head = {"format": 1, "name": {"en": "Imported timetable", "fr": "Horaire importé"}}
    rows = timetable_text.replace("\\", "\\\\").replace('"', '\\"')
    return (
        "".join(f"{key} = {toml(value)}\n" for key, value in head.items())
        + f'timetable_csv = """\n{rows}"""\n'
    )


def _from_railjson(infra: railjson.Infrastructure, name: str, report: Report) -> Sheet:
    writer = _finish(read_railjson(infra, report), [], report)
    return Sheet(_load(writer.text("RailJSON", name)), report)


def _from_ts2(simulation: ts2.Simulation, name: str, report: Report) -> Sheet:
    layout = Layout(simulation, report)
    places = Places(simulation, layout, report)
    writer = _finish(layout.plan, [start for start in places.starts if isinstance(start, Node)], report)
    sheet = Sheet(_load(writer.text("TS2", name)), report)
    Services(simulation, places, writer.names, sheet, report).book()
    return sheet


def _unlisted_routes(station: Station) -> list[str]:
    listed = {leg for route in station.routes for leg in route.legs}
    return [
        f"{leg.signal.id} → {(leg.next_signal or leg.destination).id}"
        for leg in station.legs.values()
        if leg.signal and leg not in listed
    ]


def _finish(plan: Plan, entered: list[Node], report: Report) -> Writer:
    if not plan.routes:
        raise InputError("no_signalled_routes")
    fit_out(plan, report, entered)
    if len(plan.nodes) > MAX_NODES:
        raise InputError("import_too_many", where="nodes", limit=MAX_NODES)
    if not tidy_drawing(plan):
        schematic.draw(plan)
        report.note("redrawn", plan.name or "RailJSON")
    return Writer(plan, report)


def _load(text: str) -> Station:
    if len(text.encode()) > MAX_FILE_BYTES:
        raise InputError("import_result_too_large", limit=MAX_FILE_BYTES // 1000)
    try:
        return load_station(text)
    except InputError as error:
        error.line = None  # that would be a line of a file which nobody has seen
        raise
