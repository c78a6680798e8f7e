"""A TS2 simulation, version 0.7: the parts of it that a signal box has a use for."""

from typing import Annotated, Any

from pydantic import BeforeValidator, ConfigDict, Field
from pydantic.alias_generators import to_camel

from app.layout.network.schema import MAX_EDGE_M
from app.workshop.importing.source import MAX_OBJECTS, Foreign, Number, SourceId, visible

VERSIONS = ("0.7",)
MAX_STOPS = 200


def _or_nothing(value: Any) -> Any:
    return None if value == "" else value


def _or_zero(value: Any) -> Any:
    return 0 if value in (None, "") else value


def _as_words(value: Any) -> Any:
    return "" if value is None else visible(value) if isinstance(value, str) else value


Link = Annotated[SourceId | None, BeforeValidator(_or_nothing)]
Figure = Annotated[Number, BeforeValidator(_or_zero)]
Words = Annotated[str, BeforeValidator(_as_words)]


class Part(Foreign):
    model_config = ConfigDict(alias_generator=to_camel)


class Item(Part):
    type: SourceId = Field(alias="__type__")
    previous_ti_id: Link = None
    next_ti_id: Link = None
    reverse_ti_id: Link = None
    paired_ti_id: Link = None
    conflict_ti_id: Link = None
    x: Figure = 0
    y: Figure = 0
    xf: Figure = 0
    yf: Figure = 0
    reverse: bool | None = False
    real_length: Annotated[Figure, Field(ge=0, le=MAX_EDGE_M)] = 0
    max_speed: Figure = 0
    signal_type: Words = ""
    place_code: Words = ""
    track_code: Words = ""


class ListedRoute(Part):
    begin_signal: SourceId
    end_signal: SourceId
    directions: dict[SourceId, Annotated[int, Field(ge=0, le=1)]] | None = None
    initial_state: Figure = 0


class Call(Part):
    place_code: Words = ""
    track_code: Words = ""
    must_stop: bool | None = False
    scheduled_arrival_time: Words = ""
    scheduled_departure_time: Words = ""


class Action(Part):
    action_code: Words = ""
    action_param: Words = ""


class Service(Part):
    description: Words = ""
    lines: list[Call] = Field([], max_length=MAX_STOPS)
    post_actions: list[Action] | None = Field(default=None, max_length=20)


class TrainType(Part):
    length: Figure = 0


class Position(Part):
    track_item: Link = None
    previous: Link = Field(default=None, alias="previousTI")


class Train(Part):
    service_code: Words = ""
    train_type_code: Words = ""
    appear_time: Words = ""
    train_head: Position | None = None


class Options(Part):
    version: SourceId
    title: Words = ""
    current_time: Words = ""
    default_max_speed: Figure = 0


class Simulation(Part):
    options: Options
    track_items: dict[SourceId, Item] = Field(max_length=MAX_OBJECTS)
    routes: dict[SourceId, ListedRoute] = Field({}, max_length=MAX_OBJECTS)
    services: dict[str, Service] = Field({}, max_length=MAX_OBJECTS)
    train_types: dict[str, TrainType] = Field({}, max_length=MAX_OBJECTS)
    trains: list[Train] = Field([], max_length=MAX_OBJECTS)
