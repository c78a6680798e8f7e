"""The worker behind `/workshop/verify`."""

from time import monotonic

from app.kernel.textfile import decode
from app.layout.catalogue import built_in_text, made_whole
from app.layout.loader import load_station
from app.web.workshop.parts import fill
from app.web.workshop.verdict_wording import Wording, progress_in_words
from app.web.workshop.worker import tell_progress, work
from app.workshop.verifying.verifier import Progress, verify

PROGRESS_EVERY_S = 0.2


def work_on_station(raw: bytes, options: dict[str, str]) -> object:
    language, told_at = options["language"], 0.0

    def report(progress: Progress) -> None:
        nonlocal told_at
        if monotonic() - told_at > PROGRESS_EVERY_S:
            told_at = monotonic()
            tell_progress(progress_in_words(progress, language), progress.done, progress.total)

    text = built_in_text(options["station"]) if "station" in options else made_whole(decode(raw))
    station = load_station(text)
    verdict = verify(station, report)
    wording = Wording(verdict, language)
    drawn = fill("verify_report", language, station=station, verdict=verdict, wording=wording)
    document = wording.document(with_table=True)
    return {"id": station.id, "summary": wording.summary, "report": drawn, "document": document}


if __name__ == "__main__":
    work(work_on_station)
