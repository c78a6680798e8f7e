"""The log as a spreadsheet opens it."""

import codecs
import csv
import io

from app.shifts.past.log import COLUMNS, time_of_day

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\uff1d1+1", 'a";=1+1;"', "a,=1+1"]


def test_the_log_has_a_row_per_event_with_who_did_it(server):
    shift = server.new_shift()
    shift.join("all", "Zoé")
    shift.do("lever", "Zoé", id="5", sense="odd", notch="A")
    answer = shift.request("GET", "log.csv?lang=fr", "observer")
    assert answer.headers["content-type"] == "text/csv; charset=utf-8"
    assert answer.content.startswith(codecs.BOM_UTF8)
    rows = csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig")))
    [moved] = [row for row in rows if row["kind"] == "lever_moved"]
    assert tuple(moved) == COLUMNS
    assert (moved["time"], moved["subject"], moved["by"]) == ("12:00:00", "5", "Zoé")
    assert "Levier 5" in moved["message"]


def test_refusals_and_calls_are_plain_sentences_and_typed_words_stay_as_typed(server):
    shift = server.new_shift()
    shift.do("lever", id="5", sense="odd", notch="A")
    why = shift.send("lever", id="6", sense="odd", notch="A").json()["message"]
    shift.do("lineman", kind="points", id="3")
    shift.do("say", to="depot", text="please_attend thing=points id=4")
    messages = [row["message"] for row in csv.DictReader(io.StringIO(shift.log()))]
    assert f"Refused, 6: {why}" in messages
    assert "Telephone, signaller: Please go and look at points 3." in messages
    assert "Telephone, signaller: please_attend thing=points id=4" in messages


def test_nothing_that_someone_types_becomes_a_formula(server):
    shift = server.new_shift()
    for formula in FORMULAS:
        shift.join("all", formula)
        shift.do("collar", formula, id="1", note=formula)
        shift.do("say", formula, to="depot", text=formula)
        shift.do("release", formula, kind="section", id="z1", reason=formula)
        shift.do("reseal", formula, kind="section", id="z1")
        shift.do("train", id=formula, at="Lille")
    cells = [cell for row in csv.reader(io.StringIO(shift.log())) for cell in row]
    assert [cell for cell in cells if cell.lstrip()[:1] in tuple("=+-@\uff1d")] == []
    assert {formula.lstrip() for formula in FORMULAS} <= {cell.removeprefix("'") for cell in cells}


def test_the_time_of_day_starts_again_at_midnight():
    assert [time_of_day(ms) for ms in (86_399_999, 86_400_000, 90_061_000)] == [
        "23:59:59",
        "00:00:00",
        "01:01:01",
    ]
