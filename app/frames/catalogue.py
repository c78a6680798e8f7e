"""The systems that there are. `tests/frames/test_catalogue.py` checks the other places that name one."""

from app.frames.end_levers.commands import EndLeversCommand
from app.frames.end_levers.frame import EndLevers, EndLeversState
from app.frames.fractional import Fractional, FractionalState
from app.frames.frame import AnyFrame, Collar, MoveLever
from app.frames.key_table.commands import KeyTableCommand
from app.frames.key_table.frame import KeyTable
from app.frames.key_table.state import KeyTableState
from app.frames.lever_manette.commands import LeverManetteCommand
from app.frames.lever_manette.frame import LeverManette
from app.frames.lever_manette.table import LeverManetteState
from app.frames.push_buttons.commands import PushButtonsCommand
from app.frames.push_buttons.frame import PushButtons, PushButtonsState
from app.frames.route_buttons import RouteButtons, RouteButtonsState
from app.frames.route_dial.commands import RouteDialCommand
from app.frames.route_dial.frame import RouteDial
from app.frames.route_dial.state import RouteDialState
from app.frames.tower.commands import TowerCommand
from app.frames.tower.frame import Tower
from app.frames.tower.state import TowerState

FRAMES: dict[str, type[AnyFrame]] = {
    "end_levers": EndLevers,
    "fractional": Fractional,
    "key_table": KeyTable,
    "lever_manette": LeverManette,
    "push_buttons": PushButtons,
    "route_buttons": RouteButtons,
    "route_dial": RouteDial,
    "tower": Tower,
}

AnyFrameState = (
    EndLeversState
    | FractionalState
    | KeyTableState
    | LeverManetteState
    | PushButtonsState
    | RouteButtonsState
    | RouteDialState
    | TowerState
)
AnyFrameCommand = (
    MoveLever
    | Collar
    | EndLeversCommand
    | KeyTableCommand
    | LeverManetteCommand
    | PushButtonsCommand
    | TowerCommand
    | RouteDialCommand
)
