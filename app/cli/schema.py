"""`cabine schema`."""

from app.cli.terminal import language, print_json
from app.words import say
from app.workshop.drafting.json_schema import station_schema


def print_schema() -> None:
    print_json(station_schema(lambda key: say(f"pages.station.key.{key}", language())))
