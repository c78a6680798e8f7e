"""The JSON Schema of the station file, in all its forms, made from the models that read it."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from app.frames.end_levers import controls as descubes
from app.frames.key_table import grid
from app.frames.lever_manette import controls
from app.frames.route_dial import directory
from app.frames.tower import controls as tower
from app.layout.drawn.schema import StationFile
from app.layout.joining.schema import JoinedFile
from app.layout.network.schema import NetworkFile

_CONTROLS: dict[str, type[BaseModel]] = {
    "end_levers": descubes.ControlsEntry,
    "key_table": grid.ControlsEntry,
    "lever_manette": controls.ControlsEntry,
    "route_dial": directory.ControlsEntry,
    "tower": tower.ControlsEntry,
}
# Many validators do not know Unicode's classes, so this refuses less than the loader does.
_NO_CONTROL_CHARACTERS = r"^[^\u0000-\u001f\u007f-\u009f]*$"


class _AsAuthorsWrite(GenerateJsonSchema):
    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        """A text may be written as a bare number, as in `id = 12`."""
        text = super().str_schema(schema) | {"type": ["string", "number"]}
        return text | ({"pattern": _NO_CONTROL_CHARACTERS} if "pattern" in text else {})

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        """TOML has no null: a key is left out instead."""
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        described = super().default_schema(schema)
        return {key: value for key, value in described.items() if (key, value) != ("default", None)}

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def station_schema(meaning_of: Callable[[str], str]) -> dict[str, Any]:
    """`meaning_of` describes a top-level key."""
    models: list[type[BaseModel]] = [StationFile, NetworkFile, JoinedFile, *_CONTROLS.values()]
    references, schema = models_json_schema(
        [(model, "validation") for model in models], schema_generator=_AsAuthorsWrite
    )
    drawn, network = (schema["$defs"][model.__name__] for model in (StationFile, NetworkFile))
    for key, described in drawn["properties"].items():
        described["description"] = meaning_of(key)
    for key in network["properties"].keys() & {"format", "id", "name", "about", "speed_kmh", "rules"}:
        network["properties"][key]["description"] = meaning_of(key)
    drawn["allOf"] = [
        {
            "if": {"properties": {"frame": {"const": frame}}},
            "then": {"properties": {"controls": references[model, "validation"]}},
        }
        for frame, model in _CONTROLS.items()
    ]
    return {
        "$schema": _AsAuthorsWrite.schema_dialect,
        "title": "Cabine station file",
        "type": "object",
        "if": {"required": ["nodes"]},
        "then": references[NetworkFile, "validation"],
        "else": {
            "if": {"required": ["cabins"]},
            "then": references[JoinedFile, "validation"],
            "else": references[StationFile, "validation"],
        },
        **schema,
    }
