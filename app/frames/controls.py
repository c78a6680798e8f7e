"""Reading a station file's `[controls]`, which the loader leaves to the frame."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar

from pydantic import ConfigDict, create_model

from app.kernel.tomlfile import Table, line_of, parse_toml
from app.layout.schema import FORMAT, DrawingError
from app.layout.station import Station

Entry = TypeVar("Entry", bound=Table)


class _File(Table):
    model_config = ConfigDict(extra="ignore")  # the loader has read the rest

    controls: Any = None


@cache
def _file_with(model: type[Table]) -> type[_File]:
    optional: Any = model | None
    return create_model("StationControls", __base__=_File, controls=(optional, None))


def read_controls(station: Station, model: type[Entry]) -> Entry | None:
    """None if the file has none. Raises `InputError`, with the line."""
    entry: Entry | None = parse_toml(station.source, _file_with(model), FORMAT).controls
    return entry


@contextmanager
def with_lines(station: Station) -> Iterator[None]:
    """Gives a `DrawingError` the line of the entry that it names."""
    try:
        yield
    except DrawingError as error:
        error.line = line_of(station.source, error.entry)
        raise
