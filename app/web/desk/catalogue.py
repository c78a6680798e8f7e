"""What can go wrong at a station, and to which of its objects."""

from functools import lru_cache
from typing import Any

from app.kernel.faults import Fault, Thing
from app.layout.station import Station
from app.web.panel.artwork import CACHED_STATIONS
from app.world.mischief import victims


@lru_cache(CACHED_STATIONS)
def catalogue_of(station: Station) -> dict[str, dict[str, Any]]:
    """By fault. `victims` is None where any train will do."""
    return {
        fault.value: {
            "strikes": fault.strikes.value,
            "fails_safe": fault.fails_safe,
            "victims": None if fault.strikes is Thing.TRAIN else victims(station, fault),
        }
        for fault in Fault
        if station.rules.fuses or not fault.needs_fuses
    }
