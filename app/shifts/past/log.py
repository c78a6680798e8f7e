"""A shift's log as CSV, from its recorded events. The speed of the clock leaves no trace in it."""

import codecs
import csv
import io
from collections.abc import AsyncIterator, Iterable, Mapping

from app.kernel.events import Happened
from app.shifts.entries import Json, visible_events
from app.shifts.storage import journal
from app.shifts.storage.database import Database
from app.words import say, sentences

COLUMNS = ("time_ms", "time", "kind", "subject", "detail", "by", "message")

_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # with their full-width twins


async def log_csv(
    database: Database, shift_id: str, last_seq: int, sees_all: bool, language: str, dialect: str = ""
) -> AsyncIterator[bytes]:
    # The mark is how a spreadsheet knows that the accents are UTF-8.
    yield codecs.BOM_UTF8 + csv_lines([COLUMNS])
    for first, last in journal.pages(1, last_seq):
        page = await database.read(journal.events_between, shift_id, first, last)
        yield csv_lines(
            _row(time_ms, event, language, dialect)
            for time_ms, events in page
            for event in visible_events(events, sees_all)
        )


def time_of_day(time_ms: int) -> str:
    minutes, seconds = divmod(time_ms // 1000, 60)
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}:{seconds:02}"


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running what someone typed."""
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell


def plain_detail(kind: str, detail: str, facts: Mapping[str, str], language: str, dialect: str) -> str:
    """The detail of a refusal or of a call in a set form is a code. This is its sentence."""
    key = f"refusal.{detail}" if kind == Happened.REFUSED else f"call.{facts.get('code')}"
    return say(key, language, facts, dialect) if facts and key in sentences(language, dialect) else detail


def _row(time_ms: int, event: Json, language: str, dialect: str) -> tuple[str, ...]:
    kind = event["kind"]
    # An event recorded by another release may have no sentence in this one.
    key = next((key for key in (f"event.{kind}", f"server.event.{kind}") if key in sentences(language)), None)
    detail = plain_detail(kind, event["detail"], event.get("facts", {}), language, dialect)
    message = say(key, language, event | {"detail": detail}, dialect) if key else ""
    return str(time_ms), time_of_day(time_ms), kind, event["subject"], event["detail"], event["by"], message


def csv_lines(rows: Iterable[Iterable[str]]) -> bytes:
    text = io.StringIO()
    # Quoting every cell keeps a semicolon from starting a new one where that is the separator.
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([as_text(cell) for cell in row] for row in rows)
    return text.getvalue().encode()
