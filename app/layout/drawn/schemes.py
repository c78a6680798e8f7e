"""How each frame cuts a drawing into levers. The builders go by this, never by a frame's name."""

from enum import Enum, auto


class Scheme(Enum):
    FRACTIONS = auto()  # a lever for each length between two nodal points
    ROUTES = auto()  # a lever for each whole route, or for each fraction if the file lists `positions`
    KEYS = auto()  # as ROUTES, named by row and column
    HUMP = auto()  # as ROUTES, down a fan of roads
    ENDS = auto()  # a lever for each end of a road


SCHEMES = {
    "fractional": Scheme.FRACTIONS,
    "key_table": Scheme.KEYS,
    "lever_manette": Scheme.ROUTES,
    "end_levers": Scheme.ENDS,
    "push_buttons": Scheme.HUMP,
    "route_dial": Scheme.ROUTES,
    "tower": Scheme.ROUTES,
}
