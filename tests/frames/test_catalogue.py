"""Whatever "Adding a frame" in `docs/architecture.md` asks for, every frame has."""

from pathlib import Path
from typing import get_args

import pytest

import app
from app.frames.catalogue import FRAMES, AnyFrameCommand, AnyFrameState
from app.frames.frame import Frame
from app.layout.drawn.schema import StationFile
from app.layout.drawn.schemes import SCHEMES
from app.layout.network.schema import NetworkFile
from app.words import LANGUAGES, sentences

SOURCE = Path(app.__file__).parent
DRAWN, IMPORTED = (get_args(file.model_fields["frame"].annotation) for file in (StationFile, NetworkFile))


def test_a_station_file_can_name_every_frame_and_no_other():
    assert {*DRAWN, *IMPORTED} == FRAMES.keys()


def test_every_frame_of_a_drawn_station_says_how_it_is_cut_into_levers():
    assert SCHEMES.keys() == {*DRAWN}


def test_a_snapshot_can_hold_the_state_of_every_frame():
    assert {state().frame for state in get_args(AnyFrameState)} == FRAMES.keys()


def test_the_api_takes_the_commands_that_the_frames_list():
    assert {command for frame in FRAMES.values() for command in frame.commands} == {
        *get_args(AnyFrameCommand)
    }


@pytest.mark.parametrize("name", FRAMES)
def test_a_frame_takes_the_common_commands_and_has_its_page(name):
    assert {*FRAMES[name].commands} >= {*Frame.commands}
    for path in (
        "templates/panel/frames/{}.html",
        "static/css/panel/frames/{}.css",
        "static/js/panel/frames/{}.js",
    ):
        assert (SOURCE / path.format(name)).is_file()


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_station_editor_offers_every_frame_of_a_drawn_station(language):
    assert [name for name in DRAWN if f'"{name}"' not in sentences(language)["pages.station.key.frame"]] == []


def test_every_dialect_is_a_frames():
    assert {path.stem for path in SOURCE.glob("words/dialects/*.toml")} <= FRAMES.keys()
