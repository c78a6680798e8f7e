"""The worker behind `/workshop/import`."""

from app.layout.loader import load_station
from app.web.workshop.drafting import portray
from app.web.workshop.parts import fill
from app.web.workshop.worker import work
from app.workshop.importing import import_layout

MAX_UNFOLDED_IDS = 8


def work_on_layout(raw: bytes, options: dict[str, str]) -> object:
    language, imported = options["language"], import_layout(raw, options["name"])
    return portray(load_station(imported.station_text), language) | {
        "text": imported.station_text,
        "timetable": imported.timetable_text,
        "report": fill("import_report", language, remarks=imported.report, most=MAX_UNFOLDED_IDS),
    }


if __name__ == "__main__":
    work(work_on_layout)
