import pytest

from app.kernel.errors import InputError
from app.layout.catalogue import (
    STATIONS_FOLDER,
    built_in_ids,
    built_in_name,
    built_in_station,
    example_ids,
    open_station,
)


def test_every_station_folder_is_in_the_gallery_or_is_an_example():
    assert sorted(built_in_ids() + example_ids()) == sorted(
        path.parent.name for path in STATIONS_FOLDER.glob("*/station.toml")
    )


@pytest.mark.parametrize("station_id", built_in_ids())
def test_the_quick_name_is_the_stations_name(station_id):
    assert built_in_name(station_id) == built_in_station(station_id).name


@pytest.mark.parametrize("station_id", ["", "School", "../stations/school", "school/", "x" * 5000])
def test_a_built_in_id_is_never_taken_as_a_path(station_id):
    with pytest.raises(InputError) as refused:
        built_in_station(station_id)
    assert refused.value.code == "unknown_station"


def test_a_file_needs_no_suffix_but_cannot_hide_a_built_in_station(tmp_path, monkeypatch, halt):
    monkeypatch.chdir(tmp_path)
    for name in ("mine", "school"):
        (tmp_path / name).write_text(halt, encoding="utf-8")
    assert [open_station(name).id for name in ("mine", "school", "./school")] == ["halt", "school", "halt"]
