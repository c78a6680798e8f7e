import re
from pathlib import Path

import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import built_in_station
from app.training.timetables.timetable import read_timetable
from app.words import LANGUAGES, explain
from tests.support.hump import STATION

HEAD = "train,time,cut,road,wagons,runner\n"


def read(text):
    return read_timetable(text, built_in_station(STATION))


def test_the_manuals_example_is_a_train_and_a_light_engine():
    manual = (Path(__file__).parents[3] / "docs" / "altoona.md").read_text(encoding="utf-8")
    train, engine = read(re.search(r"```csv\n(.*?)```", manual, re.DOTALL)[1])
    assert [(cut.number, cut.road, cut.wagons) for cut in train.cuts] == [
        (1, "5", 3),
        (2, "7", 2),
        (3, "2", 5),
    ]
    assert (train.length_m, engine.cuts, engine.destination) == (140, (), "11")


def test_a_french_spreadsheet_with_its_rows_out_of_order_reads_like_a_clean_one():
    saved = "Feuille du lundi;;\r\n\r\nTrain;Heure;Rame;Voie;Wagons;Rouleur\r\n"
    saved += "A;7h05;2;07;2,0;Mauvais\r\nA;07:05;1;5;3;\r\n"
    assert read(saved) == read(HEAD + "A,7:05,,5,3,\n,,,7,2,bad\n")


@pytest.mark.parametrize("text", ["", HEAD, "train,time,from,to\nA,7:00,Hump,5"])
def test_another_kind_of_sheet_is_told_which_headings_a_hump_needs(text):
    with pytest.raises(InputError, match="not_a_cut_list"):
        read(text)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (",7:00,1,5,1,", "empty_cell"),
        ("A,7:00,1,5,1,\nB,,1,5,1,", "empty_cell"),
        ("A,7:00,1,,1,", "empty_cell"),
        ("A,7.05,1,5,1,", "bad_time"),
        ("A,7:00,1,16,1,", "unknown_place"),
        ("A,7:00,1,5,6,", "bad_count"),
        ("A,7:00,1,5,1.5,", "bad_count"),
        ("A,7:00,first,5,1,", "bad_count"),
        ("A,7:00,1,5,1,swift", "bad_runner"),
        ("A,7:00,1,#REF!,1,", "formula_error"),
        ("A,7:00,1,5,1,\n,,1,6,1,", "cut_twice"),
        ("A,7:00,1,5,0,\n,,2,6,1,", "engine_with_cuts"),
        ("A,7:00,,5,1," + "\n,,,5,1," * 60, "too_many_cuts"),
    ],
)
def test_a_mistake_is_named_with_its_row(rows, code):
    with pytest.raises(InputError) as refused:
        read(HEAD + rows)
    assert (refused.value.code, refused.value.line) == (code, 2 + rows.count("\n"))
    assert all(str(refused.value.line) in explain(refused.value, language) for language in LANGUAGES)
