from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.kernel.textfile import decode
from app.layout.catalogue import built_in_station
from app.layout.model import PlaceKind
from app.training.setup import built_in_setup
from app.training.timetables.clocktime import DAY_MS, HOUR_MS, parse_time
from app.training.timetables.timetable import read_timetable
from app.words import explain

STATION = built_in_station("paris-nord-1")
HEADINGS = "train,time,from,to,length_m,kind,label,stock,joins\n"
CLEAN = HEADINGS + (
    "1538,07:05:00,Ouest retour,VIII,200.5,suburban,Épinay,,\n"
    "1543,07:12:00,VIII,Ouest départ,100,suburban,Pontoise,1538,\n"
)


def read(text):
    return read_timetable(text, STATION)


def test_a_clean_file_gives_its_movements_and_links_them():
    arrival, departure = read(CLEAN)
    assert (arrival.train, arrival.time_ms, arrival.origin) == ("1538", 25_500_000, "Ouest retour")
    assert (arrival.length_m, arrival.label, arrival.serves) == (200.5, "Épinay", "1543")
    assert (departure.stock, departure.after, departure.leaves_m) == ("1538", (0,), 100.5)


def test_the_manuals_example_is_a_timetable():
    manual = (Path(__file__).parents[3] / "docs" / "timetables.md").read_text(encoding="utf-8")
    bookings = read(manual.partition("```csv\n")[2].partition("```")[0])
    assert [(b.train, b.length_m, b.leaves_m) for b in bookings if b.stock] == [
        ("1543", 200, 0),
        ("79", 262, 18),
        ("V79", 18, 0),
    ]


SAVED = {
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace("200.5", "200,5").encode(),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "separator hint": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "title and blank rows": ("Tuesday, second class,,\n\n" + CLEAN.replace("\n", "\n,,,,\n")).encode(),
    "case and spaces": CLEAN.replace("train,time", " Train , TIME").replace("VIII", "viii ").encode(),
    "no accents": CLEAN.replace("Ouest départ", "OUEST DEPART").encode(),
    "French": CLEAN.replace(HEADINGS, "N°,Heure,De,Vers,Longueur (m),Nature,Libellé,Rame,Accroche\n")
    .replace("suburban", "Banlieue")
    .replace("07:05:00", "7h05")
    .encode(),
    "numbers with a point": CLEAN.replace("1538", "1538.0").encode(),
    "twelve-hour clock": CLEAN.replace("07:05:00", "7:05:00 AM").encode(),
    "a column of notes": CLEAN.replace("joins\n", "joins,notes\n")
    .replace("1538,\n", "1538,,late\n")
    .encode(),
    "rows out of order": "\n".join(CLEAN.splitlines()[i] for i in (0, 2, 1)).encode(),
    "headings repeated": (CLEAN + HEADINGS).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_a_spreadsheet_saves_it_reads_like_a_clean_one(way):
    assert read(decode(SAVED[way])) == read(CLEAN)


@pytest.mark.parametrize(
    ("text", "hours"),
    [("7:30", 7.5), ("07:30:00", 7.5), ("7h30", 7.5), ("7:30 pm", 19.5), ("12:30 AM", 0.5), ("24:30", 24.5)],
)
def test_times(text, hours):
    assert parse_time(text) == hours * HOUR_MS


@pytest.mark.parametrize("text", ["7", "7:60", "13:00 pm", "7.30", "half past", "0,3125", "-1:00"])
def test_what_is_not_plainly_a_time_is_not_guessed(text):
    assert parse_time(text) is None


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_a_stop_across_midnight_keeps_its_order(order):
    rows = ["1,23:55,Nord retour,X,,,,,\n", "2,00:10,X,Nord départ,,,,1,\n"]
    if order == (1, 0):
        rows = [rows[1], rows[0], "3,23:50,IX,Nord départ,,,,,\n"]
    arrival, departure = read(HEADINGS + "".join(rows))[-2:]
    assert (arrival.train, departure.train) == ("1", "2")
    assert departure.time_ms == DAY_MS + 10 * 60_000


ARRIVAL = "1,07:00,Nord retour,X,200,,,,\n"
MISTAKES = {
    "empty_cell": "2,07:10,,GL 1,,,,,",
    "bad_cell": "2,07:10,Z,GL 1,,," + "x" * 41 + ",,",
    "formula_error": "#DIV/0!,07:10,Z,GL 1,,,,,",
    "bad_time": "2,7.10,Z,GL 1,,,,,",
    "bad_length": "2,07:10,Z,GL 1,-5,,,,",
    "bad_kind": "2,07:10,Z,GL 1,,goods,,,",
    "unknown_place": "2,07:10,XIV,GL 1,,,,,",
    "no_such_move": "2,07:10,XIII,GL 1,,,,,",
    "number_in_use": "1,07:10,Nord retour,XI,,,,,",
    "no_such_stock": "2,07:10,X,Nord départ,,,,9,",
    "stock_elsewhere": "2,07:10,XI,Nord départ,,,,1,",
    "longer_than_stock": "2,07:10,X,Nord départ,240,,,1,",
    "split_needs_number": "1,07:10,X,Nord départ,100,,,,",
    "too_long_for_sas": "1,07:10,X,IX,,,,,",
    "too_long_to_join": "2,07:10,Nord retour,X,140,,,,1",
    "too_long_for_platform": "2,07:10,Nord retour,X,100,,,,1",
}


@pytest.mark.parametrize("code", MISTAKES)
def test_a_mistake_names_its_row(code):
    with pytest.raises(InputError) as raised:
        read("A title\n" + HEADINGS + ARRIVAL + "\n" + MISTAKES[code])
    assert raised.value.code == code
    assert explain(raised.value).startswith("row 5: ")
    assert explain(raised.value, "fr").startswith("ligne 5\xa0: ")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("", "empty_sheet"),
        (HEADINGS, "empty_sheet"),
        ("train,time,from\n1,07:00,Z", "missing_column"),
        ("train,time,heure,from,to\n", "column_twice"),
        (HEADINGS + '1,07:00,Z,GL 1,,,"' + "x" * 200_000, "bad_csv"),
        (HEADINGS + "1,07:00,Z,GL 1\n" * 20_001, "too_many_rows"),
    ],
    ids=lambda value: value[:20],
)
def test_a_sheet_that_is_no_timetable_says_why(text, code):
    with pytest.raises(InputError) as raised:
        read(text)
    assert raised.value.code == code


def test_the_peak_has_half_the_stations_150_movements_within_an_hour():
    bookings = read(built_in_setup("paris-nord-1", "peak-hour").timetable_text)
    assert len(bookings) >= 75
    assert bookings[-1].time_ms - bookings[0].time_ms <= HOUR_MS


def test_the_full_day_has_450_trains_besides_engines_and_crosses_midnight():
    bookings = read(built_in_setup("paris-nord-1", "full-day").timetable_text)
    assert sum(booking.kind != "engine" for booking in bookings) >= 450
    assert bookings[0].time_ms < DAY_MS < bookings[-1].time_ms


@pytest.mark.parametrize("exercise", ["peak-hour", "full-day"])
def test_every_kind_of_working_is_in_it(exercise):
    bookings = read(built_in_setup("paris-nord-1", exercise).timetable_text)
    platforms = {place.id for place in STATION.places_of(PlaceKind.PLATFORM)}
    assert any(b.origin == "Landy" and b.kind == "empty" for b in bookings)
    assert any(b.origin == "Cx" and b.joins for b in bookings)
    assert any(b.destination == "Cx" and b.stock for b in bookings)
    assert any({b.origin, b.destination} <= platforms for b in bookings)
    assert any(b.kind == "suburban" and b.leaves_m for b in bookings)
    assert any(b.kind == "suburban" and b.joins for b in bookings)
