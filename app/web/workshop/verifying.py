"""The worker behind `/workshop/verify`."""

from time import monotonic

from app.kernel.textfile import decode
from app.layout.catalogue import built_in_text
from app.layout.loader import load_station
from app.web.edge.rendering import templates
from app.web.workshop.verdicts import Wording, tell_progress
from app.web.workshop.worker import tell, work
from app.workshop.verifying.verifier import Progress, verify

PROGRESS_EVERY_S = 0.2


def work_on_station(raw: bytes, options: dict[str, str]) -> object:
    language, told_at = options["language"], 0.0

    def report(progress: Progress) -> None:
        nonlocal told_at
        if monotonic() - told_at > PROGRESS_EVERY_S:
            told_at = monotonic()
            text = tell_progress(progress, language)
            tell(progress={"text": text, "done": progress.done, "total": progress.total})

    station = load_station(built_in_text(options["station"]) if "station" in options else decode(raw))
    verdict = verify(station, report)
    wording = Wording(verdict, language)
    template = templates.get_template("workshop/verify_report.html")
    drawn = template.render(language=language, station=station, verdict=verdict, wording=wording)
    document = wording.document(with_table=True)
    return {"id": station.id, "summary": wording.summary, "report": drawn, "document": document}


if __name__ == "__main__":
    work(work_on_station)
